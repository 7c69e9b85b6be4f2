// A rotation of each qubit about one axis that makes a magic state from a stabilizer state of the same code, such as
// T on each qubit of [[15,1,3]]. A bit string's phase is linear in the angles, so they solve equations modulo 2 pi.
import type { Gate } from '../../circuit/circuit.js';
import { AXIS, type Axis, rotationAbout } from '../../circuit/pauli-gates.js';
import { anticommute, axesOf } from '../../circuit/pauli.js';
import { normalisedState } from '../../circuit/state-vector.js';
import { type Complex, argument, polar, times } from '../../circuit/unitary.js';
import { sum } from '../../common/statistics.js';
import { bitAt, dependencies, vectorOfBits } from '../../experiment/code/binary.js';
import { EncodedState, MAX_AMPLITUDE_QUBITS } from '../../experiment/code/encoded-state.js';
import { type Codeword, codewordsOf } from './codewords.js';
import { solveModulo } from './modular.js';

const { PI } = Math;

/** An angle is a whole turn over one of these, times a whole number: 8 gives powers of T. */
const MODULI = [8, 16, 32];

/** Amplitudes are often typed to four digits. */
const TOLERANCE = 2e-4;

export interface TransversalRotation {
  /** The stabilizer state that it starts from. */
  input: EncodedState;
  gates: Gate[];
}

/** Each bit string's phase, if all that the state holds have the same size. */
function phasesOf(state: EncodedState, words: readonly Codeword[]): Map<bigint, number> | null {
  const { re, im } = normalisedState(state.amplitudes);
  const amplitudes = new Map<bigint, Complex>();
  words.forEach((word, index) => {
    for (const [bits, power] of word) {
      const own = times([re[index], im[index]], polar(1, (power * PI) / 2));
      const soFar = amplitudes.get(bits) ?? [0, 0];
      amplitudes.set(bits, [soFar[0] + own[0], soFar[1] + own[1]]);
    }
  });
  const held = [...amplitudes].filter(([, amplitude]) => Math.hypot(...amplitude) > TOLERANCE);
  const size = Math.hypot(...held[0][1]);
  if (held.some(([, amplitude]) => Math.abs(Math.hypot(...amplitude) - size) > TOLERANCE)) return null;
  return new Map(held.map(([bits, amplitude]) => [bits, argument(amplitude)]));
}

/** Vectors whose sums lead from the first string to every other, with the first `known` ones first; null if there are none. */
function directionsOf(strings: readonly bigint[], known: readonly bigint[]): bigint[] | null {
  const vectors = [...known, ...strings.map((bits) => bits ^ strings[0])];
  const sources = dependencies(vectors);
  const directions = vectors.filter((_, place) => sources[place] === null);
  return strings.length === 2 ** directions.length ? directions : null;
}

const spanOf = (directions: readonly bigint[]): bigint[] =>
  directions.reduce((span, each) => [...span, ...span.map((bits) => bits ^ each)], [0n]);

/**
 * The angles, by qubit. A stabilizer must change no string's share of them. Between logical strings they must give the
 * state's phases, but for those that a stabilizer state can have: a power of i for each direction, and a sign for each two.
 */
function solveAngles(
  phases: Map<bigint, number>,
  flips: readonly bigint[],
  qubits: readonly number[],
): number[] | null {
  const strings = [...phases.keys()];
  const stabilizerCount = dependencies(flips).filter((sources) => sources === null).length;
  const directions = directionsOf(strings, flips);
  if (!directions) return null;
  const logical = directions.slice(stabilizerCount);
  const shifts = spanOf(directions.slice(0, stabilizerCount));
  const difference = (a: bigint, b: bigint): number[] => qubits.map((qubit) => bitAt(a, qubit) - bitAt(b, qubit));
  const products = logical.flatMap((_, high) => [...Array(high + 1).keys()].map((low) => (1 << high) | (1 << low)));
  const leaders = spanOf(logical).map((shift) => strings[0] ^ shift);
  for (const modulus of MODULI) {
    const steps = leaders.map((bits) => ((phases.get(bits)! - phases.get(strings[0])!) * modulus) / (2 * PI));
    if (steps.some((step) => Math.abs(step - Math.round(step)) > TOLERANCE * modulus)) continue;
    // Signs alone come first, since they keep a CSS state one.
    for (const { single, double } of [
      { single: modulus / 2, double: 0 },
      { single: modulus / 4, double: modulus / 2 },
    ]) {
      const equations = leaders.flatMap((leader, index) => [
        [
          ...difference(leader, strings[0]),
          ...products.map((mask) => ((index & mask) !== mask ? 0 : mask & (mask - 1) ? double : single)),
          Math.round(steps[index]),
        ],
        ...shifts.map((shift) => [...difference(leader ^ shift, leader), ...products.map(() => 0), 0]),
      ]);
      const solution = solveModulo(equations, modulus);
      if (solution) return qubits.map((qubit) => (2 * PI * solution[qubit]) / modulus);
    }
  }
  return null;
}

/** The logical amplitudes of the state with the rotations undone, in exact powers of i. */
function undone(phases: Map<bigint, number>, words: readonly Codeword[], angles: readonly number[]): Complex[] {
  const before = [...phases].map(([bits, phase]) => phase - sum(angles.filter((_, qubit) => bitAt(bits, qubit))));
  const powers = new Map([...phases.keys()].map((bits, at) => [bits, Math.round((before[at] - before[0]) / (PI / 2))]));
  return words.map((word) => {
    const counts = [0, 0, 0, 0];
    for (const [bits, power] of word) if (powers.has(bits)) counts[(powers.get(bits)! - power) & 3]++;
    return [counts[0] - counts[2], counts[1] - counts[3]];
  });
}

function findAbout(axis: Axis, state: EncodedState): TransversalRotation | null {
  const { code } = state;
  const words = codewordsOf(code, axis);
  const phases = words && phasesOf(state, words);
  if (!phases) return null;
  const flips = code.checks.map((each) => vectorOfBits(axesOf(each).map((own) => anticommute(own, axis))));
  const angles = solveAngles(phases, flips, code.dataQubits);
  if (!angles) return null;
  const gates = angles.flatMap((angle, qubit) =>
    angle === 0 ? [] : rotationAbout(axis, qubit, angle - (angle > PI ? 2 * PI : 0)),
  );
  return { input: new EncodedState(code, undone(phases, words, angles)), gates };
}

export function findTransversalRotation(state: EncodedState): TransversalRotation | null {
  if (state.code.logicalQubitCount > MAX_AMPLITUDE_QUBITS) return null;
  return [AXIS.Z, AXIS.X, AXIS.Y].reduce<TransversalRotation | null>(
    (found, axis) => found ?? findAbout(axis, state),
    null,
  );
}
