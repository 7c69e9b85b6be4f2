// What a preparation's results say when there is no noise: which parities are fixed, and what Pauli the others leave.
import { type Pauli, type PauliVector, commutationSign } from '../../circuit/pauli.js';
import { type Channel, idealChannels } from '../../sim/channels.js';
import type { DetectorCircuit, Parity } from '../../sim/detector-circuit.js';
import { type NoiselessShot, noiselessShots } from '../../sim/faults/noiseless-shots.js';
import { propagateFaults } from '../../sim/faults/propagate.js';
import { probe, twirled } from '../../sim/faults/twirled.js';
import { addParities, solveDetectors, substituted } from '../../sim/parities.js';
import { bitAt, pauliOfBits, solve, vectorOfBits } from '../code/binary.js';
import type { EncodedState } from '../code/encoded-state.js';
import { withFinalCheck } from '../code/final-check.js';
import { type FrameUpdate, bitsMeasuredIn, frameChannels } from './tracking.js';
import { type Tail, type WrittenCircuit, detectorsOf } from './written.js';

/** A span has stopped growing once this many shots in a row add nothing. One that is not whole is missed in 2^-40. */
const SHOTS_WITHOUT_NEWS = 40;

const lowestBit = (vector: bigint): bigint => vector & -vector;

/** The vectors `origin` plus any sum of `directions`. A direction's lowest bit is in no other, nor in `origin`. */
interface Span {
  origin: bigint;
  directions: bigint[];
}

/** The least span that holds what `read` gives for every shot. Null if there is no shot. */
function spanOf(shots: Iterable<NoiselessShot>, read: (shot: NoiselessShot) => bigint): Span | null {
  let first: bigint | undefined;
  let directions: bigint[] = [];
  let quiet = 0;
  const reduced = (vector: bigint): bigint =>
    directions.reduce((left, direction) => (left & lowestBit(direction) ? left ^ direction : left), vector);
  for (const shot of shots) {
    const vector = read(shot);
    const news = reduced(vector ^ (first ??= vector));
    if (news === 0n && ++quiet > SHOTS_WITHOUT_NEWS) return { origin: reduced(first), directions };
    if (news === 0n) continue;
    directions = [...directions.map((each) => (each & lowestBit(news) ? each ^ news : each)), news];
    quiet = 0;
  }
  return null;
}

export function noiselessChannels({ body, frame = [], dataQubits }: WrittenCircuit): Channel[] {
  return [...idealChannels(body), ...frameChannels(frame, dataQubits)];
}

/** For each result that earlier ones decide, or that is fixed alone, the parity that is then always 0. */
export function findFixedParities(written: WrittenCircuit): Parity[] {
  const bits = [...new Set(bitsMeasuredIn(written.body))];
  const detectors = bits.map((bit) => ({ bits: [bit] }));
  const shots = noiselessShots({ channels: twirled(idealChannels(written.body)), detectors, observables: [] }, false);
  const { origin, directions } = spanOf(shots, (shot) => shot.detectors)!;
  const placeOf = (direction: bigint): number => lowestBit(direction).toString(2).length - 1;
  const free = new Set(directions.map(placeOf));
  return bits.flatMap((bit, place) => {
    if (free.has(place)) return [];
    const deciding = directions.filter((direction) => bitAt(direction, place)).map((each) => bits[placeOf(each)]);
    return addParities({ bits: [bit, ...deciding], isInverted: bitAt(origin, place) === 1 });
  });
}

/** As in Stim, a detector is compared with its value without noise. One that has no fixed value must be 0. */
export function withNoiselessSigns(
  detectors: readonly Parity[],
  fixed: readonly Parity[],
  measured: number[],
): Parity[] {
  const solved = solveDetectors(fixed, measured)!;
  return detectors.map((detector) => {
    const value = substituted(detector, solved);
    return value.bits.length === 0 ? addParities(detector, value) : detector;
  });
}

/** Finds a Pauli on the data that flips just the wanted signs, given those that X and Z flip on each qubit. */
function pauliFinder(flips: readonly (readonly [x: bigint, z: bigint])[]): (wanted: bigint) => Pauli | null {
  return (wanted) => {
    const places = solve(flips.flat(), wanted);
    const part = (offset: number): bigint =>
      vectorOfBits(flips.map((_, qubit) => places!.includes(2 * qubit + offset)));
    return places && pauliOfBits(part(0), part(1), flips.length);
  };
}

/** Independent Paulis whose means in the state are not 0. Their signs tell apart all that a Pauli can do to it. */
function tellingPaulis(target: PauliVector = Float64Array.of()): number[] {
  const byMean = [...target.keys()].filter((index) => Math.abs(target[index]) > 1e-3);
  byMean.sort((a, b) => Math.abs(target[b]) - Math.abs(target[a]));
  const products = new Set([0]);
  return byMean.filter((index) => {
    if (products.has(index)) return false;
    for (const product of [...products]) products.add(product ^ index);
    return true;
  });
}

/**
 * The Pauli that accepted shots leave on the data, beyond the circuit's own frame, as a function of their results. Empty
 * if there is none, or if no frame makes the state right. A Pauli that every shot has is a mistake and no frame, unless
 * `mayBeConstant`.
 */
export function findFrame(state: EncodedState, written: WrittenCircuit, mayBeConstant = false): FrameUpdate[] {
  const { body, dataQubits } = written;
  const detectors = detectorsOf(written);
  const solved = solveDetectors(detectors, bitsMeasuredIn(body));
  const free = [...new Set(bitsMeasuredIn(body))].filter((bit) => !solved?.has(bit));
  if (!solved || free.length === 0) return [];
  const channels = [...twirled(noiselessChannels(written)), probe(dataQubits)];
  const checked = withFinalCheck(state, { channels, detectors, dataQubits }, 'detect');
  const results = [...checked.detectors.slice(detectors.length), ...checked.observables];
  const circuit = { ...checked, detectors, observables: [...free.map((bit) => ({ bits: [bit] })), ...results] };
  const target = checked.output?.target;
  const telling = tellingPaulis(target);
  // A shot is its free results, and above them the signs that are wrong: of the final check, and then of the output.
  const wrongSigns = (isWrong: (pauli: number) => boolean): bigint =>
    vectorOfBits(telling.map(isWrong)) << BigInt(results.length);
  const span = spanOf(
    noiselessShots(circuit, true),
    ({ observables, meanOf }) =>
      observables | (wrongSigns((pauli) => meanOf(pauli) * target![pauli] < 0) << BigInt(free.length)),
  );
  const signsIn = (vector: bigint): bigint => vector >> BigInt(free.length);
  if (!span || span.directions.some((direction) => signsIn(lowestBit(direction)) !== 0n)) return [];

  const { after, columns } = propagateFaults(circuit);
  const signsFlipped = (flips: bigint): bigint =>
    BigInt.asUintN(results.length, flips >> BigInt(columns.observables + free.length)) |
    wrongSigns((pauli) => commutationSign(pauli, Number(flips >> BigInt(columns.output))) < 0);
  const pauliFor = pauliFinder(after[channels.length - 1].map(([x, z]) => [signsFlipped(x), signsFlipped(z)]));
  const directions = span.directions
    .filter((direction) => signsIn(direction) !== 0n)
    .sort((a, b) => Number(lowestBit(a) - lowestBit(b)));
  const inverted = solve(directions.map(signsIn), signsIn(span.origin));
  const updates = directions.map((direction, index) => ({
    pauli: pauliFor(signsIn(direction)),
    bits: free.filter((_, place) => bitAt(lowestBit(direction), place)),
    ...(inverted?.includes(index) && { isInverted: true }),
  }));
  if (!inverted && mayBeConstant) updates.push({ pauli: pauliFor(signsIn(span.origin)), bits: [], isInverted: true });
  return updates.every((update): update is FrameUpdate & typeof update => update.pauli !== null) ? updates : [];
}

/** The frame that a file's final check allows for, where its detectors and observables read results from before it. */
export function frameToldBy({ operations, parities }: Tail, written: WrittenCircuit): FrameUpdate[] {
  const measured = bitsMeasuredIn(written.body);
  const solved = solveDetectors(detectorsOf(written), measured) ?? new Map();
  const detectors = parities.map((parity) => substituted(parity, solved));
  const read = measured.filter((bit) => detectors.some(({ bits }) => bits.includes(bit)));
  if (read.length === 0) return [];
  const channels = [probe(written.dataQubits), ...twirled(idealChannels(operations))];
  const { after, columns } = propagateFaults({ channels, detectors, observables: [] } satisfies DetectorCircuit);
  const pauliFor = pauliFinder(after[0]);
  return read.flatMap((bit) => {
    const pauli = pauliFor(vectorOfBits(detectors.map(({ bits }) => bits.includes(bit))) << BigInt(columns.detectors));
    return pauli === null ? [] : { pauli, bits: [bit] };
  });
}
