// Whether a written circuit makes its protocol's state.
import { bitsOfMask, remapQubits } from '../../circuit/circuit.js';
import { type SignedPauli, signedMean } from '../../circuit/pauli.js';
import { InputError } from '../../common/errors.js';
import { formatNumber, listedWithAnd } from '../../common/format.js';
import { withoutRoundoff } from '../../common/statistics.js';
import { acceptedState } from '../../sim/fast/evolve.js';
import { idealChannels } from '../../sim/noise.js';
import { freezeFile } from '../frozen-files.js';
import type { Preparation, Protocol } from '../protocol.js';
import { type WrittenCircuit, placementOf, readWrittenCircuit, syndromeMask } from './written.js';

/** Angles and amplitudes typed to four digits leave less than this. */
export const VALID_INFIDELITY = 1e-6;

/** Why it is not valid, or null. A valid one is sometimes accepted with no noise, and then always gives the target. */
function whyInvalid({ state }: Protocol, { body, dataQubits, registers }: WrittenCircuit): string | null {
  const held = acceptedState(idealChannels(body), dataQubits, bitsOfMask(syndromeMask(registers)));
  if (held[0] < 1e-9) return 'with no noise it is never accepted, since some bit of syndrome always reads 1';
  const { state_fidelity } = state.qualityOf(held);
  if (state_fidelity > 1 - VALID_INFIDELITY) return null;
  const meanOf = (operator: SignedPauli): number => withoutRoundoff(signedMean(held, operator) / held[0]);
  const failing = state.code.operators.stabilizers.filter((stabilizer) => meanOf(stabilizer) < 1 - VALID_INFIDELITY);
  const means = failing.map((stabilizer) => `${stabilizer} has mean ${formatNumber(meanOf(stabilizer))}`);
  const cause =
    failing.length > 0
      ? `the stabilizer ${listedWithAnd(means)}, where 1 is needed`
      : 'every stabilizer holds, so the logical state is wrong';
  return `it does not make the target: with no noise its fidelity is ${formatNumber(withoutRoundoff(state_fidelity), 6)}, and ${cause}`;
}

/** Throws InputError, which starts with `source`, unless the text is a valid preparation of the protocol's state. */
export function readPreparation(protocol: Protocol, qasm: string, source: string): Preparation {
  const { dataQubits } = protocol.state.code;
  const written = readWrittenCircuit(qasm, source, dataQubits.length);
  const places: number[] = [];
  placementOf(written).forEach((qubit, index) => (places[qubit] = index));
  const checks = written.body.map((operation) => remapQubits(operation, places));
  let invalid: string | null;
  try {
    invalid = whyInvalid(protocol, { ...written, body: checks, dataQubits: [...dataQubits] });
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${source}: ${error.message}`) : error;
  }
  if (invalid) throw new InputError(`${source} is no preparation of ${protocol.name.replace(/@.*/, '')}: ${invalid}.`);
  return { encoder: [], checks, outputQubits: dataQubits, written };
}

/** The value of a recipe's `circuit` for a text. Throws as `readPreparation` does. */
export function freezePreparation(protocol: Protocol, qasm: string, source: string): string {
  readPreparation(protocol, qasm, source);
  return freezeFile('circuit', { qasm });
}
