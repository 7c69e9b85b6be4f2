// A protocol from a file. All that the file does not state is derived.
import { memoised } from '../common/collections.js';
import { InputError } from '../common/errors.js';
import { EncodedState } from '../experiment/code/encoded-state.js';
import { StabilizerCode } from '../experiment/code/stabilizer-code.js';
import type { ProtocolDefinition } from '../experiment/frozen-files.js';
import { chooseSettings } from '../experiment/measurement/settings.js';
import type { Protocol } from '../experiment/protocol.js';

const settingsOf = memoised(chooseSettings);

/** `name` is the value of a recipe's `protocol` field. Its recipes have no fields of their own: `circuit` chooses. */
export function defineProtocol(name: string, definition: ProtocolDefinition): Protocol {
  const state = new EncodedState(new StabilizerCode(definition), definition.state);
  return {
    name,
    state,
    fields: {},
    circuits: Object.fromEntries(definition.circuits),
    prepare() {
      throw new InputError(
        `${definition.name} lists no circuits. Give the recipe one, as in "circuit: mine.qasm", or let "qratchet discover" build one.`,
      );
    },
    get settings() {
      return settingsOf(state);
    },
    metrics: { corrected_fidelity: { label: 'Fidelity, readout error undone (held to 1)' } },
  };
}
