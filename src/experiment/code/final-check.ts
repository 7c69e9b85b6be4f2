// The noiseless check that ends a preparation, and decides whether the state that it delivered is right.
import { type Gate, gate, measure, remapQubits } from '../../circuit/circuit.js';
import { commutes, pauliOf, toPauliVector } from '../../circuit/pauli.js';
import type { StateVector } from '../../circuit/state-vector.js';
import { getOrAdd, memoised } from '../../common/collections.js';
import { InputError } from '../../common/errors.js';
import { type Channel, idealChannels, measuredBits } from '../../sim/channels.js';
import type { DetectorCircuit, Parity } from '../../sim/detector-circuit.js';
import type { FinalCheck } from '../recipe.js';
import { vectorOfBits } from './binary.js';
import { codeDistance, correctionsOf } from './corrections.js';
import { synthesiseDecoder } from './decoder.js';
import type { EncodedState } from './encoded-state.js';
import { productState } from './factors.js';

export type { FinalCheck };

/** A noisy preparation, with any Pauli frame applied. */
export interface Prepared {
  channels: readonly Channel[];
  detectors: readonly Parity[];
  /** The qubit that each data qubit ends on. */
  dataQubits: readonly number[];
}

/** An output's target has 4^n entries. */
const MAX_OUTPUT_QUBITS = 8;

const decodingOf = memoised(({ code, logicalStabilizers, magicFactors }: EncodedState) => {
  const magicQubits = magicFactors.flatMap(({ qubits }) => qubits);
  const decoder = synthesiseDecoder(
    [...code.checks, ...logicalStabilizers.map((each) => code.logicalOperator(each))],
    magicQubits.map((qubit) => ({ x: code.operators.logical_x[qubit], z: code.operators.logical_z[qubit] })),
  );
  return { ...decoder, magicQubits };
});

const targetOf = memoised(({ magicFactors }: EncodedState) =>
  toPauliVector(productState(magicFactors.map(({ state }) => state))),
);

/** Observable i is check i, and after the checks come the logical stabilizers. */
const correctorOf = memoised((state: EncodedState): ((observables: bigint) => number | null) => {
  const { code, logicalStabilizers } = state;
  const logicalErrorOf = correctionsOf(code);
  const outcomeOf = (error: bigint): { flipped: bigint; pauli: number } => {
    const digitOn = (qubit: number): number => Number((error >> BigInt(2 * qubit)) & 3n);
    const letters = pauliOf(code.operators.logical_x.map((_, qubit) => digitOn(qubit)));
    return {
      flipped: vectorOfBits(logicalStabilizers.map((each) => !commutes(each, letters))),
      pauli: decodingOf(state).magicQubits.reduce((index, qubit, place) => index + digitOn(qubit) * 4 ** place, 0),
    };
  };
  const outcomes = new Map<bigint, ReturnType<typeof outcomeOf>>();
  const checkCount = BigInt(code.checks.length);
  return (observables) => {
    const error = logicalErrorOf(observables);
    if (error === null) return null;
    const outcome = getOrAdd(outcomes, error, () => outcomeOf(error));
    return observables >> checkCount === outcome.flipped ? outcome.pauli : null;
  };
});

/** Gates that take a state of one qubit to |0>. */
function undoState({ re, im }: StateVector, qubit: number): Gate[] {
  const phase = Math.atan2(im[1], re[1]) - Math.atan2(im[0], re[0]);
  const tilt = 2 * Math.atan2(Math.hypot(re[1], im[1]), Math.hypot(re[0], im[0]));
  return [gate('rz', [qubit], [-phase]), gate('ry', [qubit], [-tilt])];
}

/** Why this check cannot be made on this state, or null. */
export function whyNoFinalCheck({ code, magicFactors }: EncodedState, check: FinalCheck): string | null {
  const magic = magicFactors.flatMap(({ qubits }) => qubits).length;
  if (magic > MAX_OUTPUT_QUBITS && check === 'correct')
    return `final_check=correct takes magic on up to ${MAX_OUTPUT_QUBITS} logical qubits, and this state has it on ${magic}`;
  if (check === 'detect' || codeDistance(code).isExact) return null;
  return `this code's distance is at least ${codeDistance(code).value}, and the errors that final_check=correct would mend are too many to list`;
}

/**
 * The preparation, then a noiseless circuit that decodes the code and measures its stabilizers: as further detectors
 * under `detect`, and as observables under `correct`. Logical qubits with no magic are measured as observables, and
 * those with magic are the output. More than eight of those, if not entangled, are turned back to |0> and measured.
 * Throws InputError for the reason that `whyNoFinalCheck` gives.
 */
export function withFinalCheck(state: EncodedState, prepared: Prepared, check: FinalCheck): DetectorCircuit {
  const { gates, fixedQubits, pairQubits } = decodingOf(state);
  const { magicFactors, code } = state;
  const isUndone = pairQubits.length > MAX_OUTPUT_QUBITS && magicFactors.length === pairQubits.length;
  const reason = whyNoFinalCheck(state, check);
  if (reason !== null) throw new InputError(`${reason}.`);
  const undoing = isUndone ? magicFactors.flatMap((factor, place) => undoState(factor.state, pairQubits[place])) : [];
  const measured = isUndone ? [...fixedQubits, ...pairQubits] : fixedQubits;
  const usedBits = [...measuredBits(prepared.channels), ...prepared.detectors.flatMap(({ bits }) => bits)];
  const firstBit = usedBits.reduce((highest, bit) => Math.max(highest, bit), -1) + 1;
  const operations = [...gates, ...undoing, ...measured.map((qubit, place) => measure(qubit, firstBit + place))];
  const results = measured.map((_, place): Parity => ({ bits: [firstBit + place] }));
  const detected = check === 'detect' ? code.checks.length : 0;
  const outputQubits = isUndone ? [] : pairQubits.map((qubit) => prepared.dataQubits[qubit]);
  return {
    channels: [
      ...prepared.channels,
      ...idealChannels(operations.map((each) => remapQubits(each, prepared.dataQubits))),
    ],
    detectors: [...prepared.detectors, ...results.slice(0, detected)],
    observables: results.slice(detected),
    ...(outputQubits.length > 0 && { output: { qubits: outputQubits, target: targetOf(state) } }),
    ...(check === 'correct' && { correct: correctorOf(state) }),
  };
}
