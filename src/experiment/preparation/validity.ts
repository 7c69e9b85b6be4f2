// A circuit's text, in OpenQASM or Stim, to a valid preparation: with the checks and the frame that it leaves unsaid.
import { remapQubits } from '../../circuit/circuit.js';
import { isStim } from '../../circuit/language.js';
import { bitName } from '../../circuit/qasm/write.js';
import { InputError } from '../../common/errors.js';
import { listedWithAnd } from '../../common/format.js';
import type { EncodedState } from '../code/encoded-state.js';
import { freezeFile } from '../frozen-files.js';
import type { Preparation, Protocol } from '../protocol.js';
import { draftOfQasm } from './from-qasm.js';
import { draftOfStim } from './from-stim.js';
import { checkValidity } from './noiseless-check.js';
import { findFixedParities, findFrame, frameToldBy, withNoiselessSigns } from './noiseless-results.js';
import { describeValidOrder } from './other-orders.js';
import { withSyndromeRegister } from './syndrome-register.js';
import { bitsMeasuredIn } from './tracking.js';
import { type Draft, type WrittenCircuit, detectorsOf, placementOf } from './written.js';

const MOST_RESULTS_NAMED = 8;

/** What the text itself says, with no simulation. `source` names it in messages. */
export function readDraft(text: string, source: string, dataQubitCount: number): Draft {
  return (isStim(text, source) ? draftOfStim : draftOfQasm)(text, source, dataQubitCount);
}

/** The circuit with the checks that its text leaves unsaid. */
export function withChecks({ written, unsaid }: Draft): WrittenCircuit {
  if (unsaid !== 'checks' && unsaid !== 'signs') return written;
  const fixed = findFixedParities(written);
  const stated = withNoiselessSigns(detectorsOf(written), fixed, bitsMeasuredIn(written.body));
  return { ...written, detectors: unsaid === 'checks' ? [...stated, ...fixed] : stated };
}

function withFrame(state: EncodedState, written: WrittenCircuit, mayBeConstant = false): WrittenCircuit {
  const found = findFrame(state, written, mayBeConstant);
  return found.length > 0 ? { ...written, frame: [...(written.frame ?? []), ...found] } : written;
}

/** The circuit with all that it needs to be valid, or else why it cannot be. */
function completed(state: EncodedState, draft: Draft): WrittenCircuit | string {
  const checked = withChecks(draft);
  let written = checked;
  let validity = checkValidity(state, written);
  if (!validity.isValid) {
    written = withFrame(
      state,
      draft.unsaid === 'checks with a frame' ? withChecks({ ...draft, unsaid: 'checks' }) : checked,
    );
    if (written.frame !== checked.frame) validity = checkValidity(state, written);
    if (!validity.isValid) return validity.whyNot();
  }
  // Where several results would serve, the file's own final check says which to trust.
  const told = draft.tail ? frameToldBy(draft.tail, checked) : [];
  if (told.length === 0) return written;
  const asTold = withFrame(state, { ...checked, frame: [...(checked.frame ?? []), ...told] }, true);
  return checkValidity(state, asTold).isValid ? asTold : written;
}

function isValidFor(state: EncodedState, draft: Draft): boolean {
  try {
    return typeof completed(state, draft) !== 'string';
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

function warnOfUnusedResults(written: WrittenCircuit, text: string, source: string): string[] {
  const { body, registers, frame = [] } = written;
  const readers = [...detectorsOf(written), ...frame, ...body.filter((operation) => operation.kind === 'if')];
  const used = new Set(readers.flatMap(({ bits }) => bits));
  const unused = [...new Set(bitsMeasuredIn(body))].filter((bit) => !used.has(bit));
  if (unused.length === 0) return [];
  const names = unused.map((bit) => (isStim(text, source) ? `record ${bit}` : bitName(registers, bit)));
  const others = names.splice(MOST_RESULTS_NAMED).length;
  const subject = listedWithAnd(others > 0 ? [...names, `${others} more`] : names);
  const [verb, pronoun] = unused.length === 1 ? ['is', 'it'] : ['are', 'them'];
  const fix = isStim(text, source)
    ? 'A check needs a DETECTOR before the final check.'
    : 'A check goes in the register named syndrome.';
  return [
    `${source}: ${subject} ${verb} measured, but no shot is rejected by ${pronoun}, and no "if" or frame reads ${pronoun}. ${fix}`,
  ];
}

/** Throws InputError, which starts with `source`, unless the text is a valid preparation of the protocol's state. */
export function readPreparation(
  protocol: Protocol,
  text: string,
  source: string,
): Preparation & { written: WrittenCircuit } {
  const { dataQubits } = protocol.state.code;
  const draft = readDraft(text, source, dataQubits.length);
  let found: WrittenCircuit | string;
  try {
    found = completed(protocol.state, draft);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${source}: ${error.message}`) : error;
  }
  if (typeof found === 'string') {
    const name = protocol.name.replace(/@.*/, '');
    const otherOrder = describeValidOrder(protocol.state, (other) => isValidFor(other, draft));
    throw new InputError(
      [`${source} is no preparation of ${name}: ${found}.`, ...otherOrder, ...draft.assumed].join(' '),
    );
  }
  const written = withSyndromeRegister(found);
  const places: number[] = [];
  placementOf(written).forEach((qubit, index) => (places[qubit] = index));
  return {
    encoder: [],
    checks: written.body.map((operation) => remapQubits(operation, places)),
    outputQubits: dataQubits,
    written,
    warnings: [...draft.warnings, ...warnOfUnusedResults(found, text, source)],
  };
}

/** The value of a recipe's `circuit` for a text. Throws as `readPreparation` does. */
export function freezePreparation(protocol: Protocol, qasm: string, source: string): string {
  readPreparation(protocol, qasm, source);
  return freezeFile('circuit', { qasm });
}
