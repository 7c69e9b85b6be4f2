// What each check of a circuit measures.
import { AXES, AXIS, type Axis } from '../circuit/pauli-gates.js';
import { anticommute, axesOf } from '../circuit/pauli.js';
import { groupBy } from '../common/collections.js';
import { cancellingSets, parityOf, solve, vectorOfBits } from '../experiment/code/binary.js';
import type { EncodedState } from '../experiment/code/encoded-state.js';
import { type DataRotation, type Product, rotatedSymmetry } from './operators.js';
import { type Columns, type Segment, type Trace, columnsOfPauli, has, only, pauliOfColumns } from './trace.js';

export type Meaning =
  /** In the shots that pass, `product` is +1 on the data, whatever the angles of the rotations before the check. */
  | { kind: 'magic'; product: Product }
  /** It measures what the check `of` does twice, and gives 0 if the two agree. */
  | { kind: 'repeat'; of: number }
  /** An earlier error trips it if it flips `pauli`, which has an axis for each data qubit. */
  | { kind: 'pauli'; pauli: Axis[]; isBetweenRotations: boolean }
  /** It is certain at any angles, and a fault that would spread to several data qubits trips it. `of` lists checks. */
  | { kind: 'flag'; of: number[] }
  /** It is certain at any angles, and no such fault trips it. */
  | { kind: 'ancilla' }
  /** It is not certain, and reads no one operator on the data. */
  | { kind: 'other'; isTurned: boolean };

/** An error of X flips the operator Z, and the other way round. */
const FLIPPED = [0, AXIS.Z, AXIS.Y, AXIS.X];

/** The rows that anticommute with a product of tracked operators, as a vector. */
const disturbance = (rows: readonly Columns[], columns: Columns): bigint =>
  vectorOfBits(rows.map((row) => parityOf(row & columns)));

const everyCheck = (width: number): Columns => -only(2 * width);

/** The Pauli that a check has on a segment. */
function letterOf({ flips }: Segment, check: Columns): Axis {
  return (flips[AXIS.X] | flips[AXIS.Z]) & check ? flips.findLastIndex((each) => !(each & check)) : 0;
}

/** The Pauli on the data that does what a fault does, to the operators of the data. */
const errorOf = (flips: Columns, width: number): Axis[] => pauliOfColumns(flips, width).map((axis) => FLIPPED[axis]);

/** Splits the rotations into those that `checks` do not depend on and that could as well end one data qubit, and the rest. */
function splitRotations(
  { rotations }: Trace,
  checks: Columns,
  { code }: EncodedState,
): { last: DataRotation[]; inner: Trace['rotations'] } {
  const { stabilizers, logical_x, logical_z } = code.operators;
  const generators = [...stabilizers, ...logical_x, ...logical_z].map((each) => columnsOfPauli(axesOf(each)));
  const singles = code.dataQubits.flatMap((data) =>
    AXES.map((axis) => ({ data, axis, flips: columnsOfPauli([FLIPPED[axis]]) << BigInt(2 * data) })),
  );
  const last: DataRotation[] = [];
  const inner = rotations.filter(({ flips, angle }) => {
    const error = errorOf(flips, code.dataQubits.length);
    if (flips & checks || last.some(({ data, axis }) => anticommute(error[data], axis))) return true;
    const same = singles.find((single) => !disturbance(generators, flips ^ single.flips));
    if (same) last.unshift({ ...same, angle });
    return !same;
  });
  return { last, inner };
}

/** A check's last Pauli on each data qubit while a wire holds that qubit, and the place of the last of those. */
function seenOnData({ segments, width }: Trace, check: Columns): { pauli: Axis[]; place: number } {
  const held = segments.filter((each) => each.data >= 0 && letterOf(each, check));
  const pauli = Array.from({ length: width }, (_, data) => {
    const segment = held.find((each) => each.data === data);
    return segment ? errorOf(segment.flips[letterOf(segment, check)], width)[data] : 0;
  });
  return { pauli, place: held[0]?.place };
}

/**
 * A Pauli on the data that is certain once the check has passed, as the last rotations turn it. A searched circuit may do
 * anything to the shots that fail. So where only one operator is checked, it need not equal the result in those.
 */
function productFixedBy(trace: Trace, check: Columns, state: EncodedState, isTheOnlyOne: boolean): Product | null {
  const { width, randomised, rotations } = trace;
  const isTurned = rotations.some(({ flips }) => flips & check);
  const { last, inner } = splitRotations(trace, isTurned ? check : everyCheck(width), state);
  const rows = [...randomised, ...inner.map(({ flips }) => flips)];
  const own = disturbance(rows, check);
  const columns = [check, ...[0, 1].flatMap((part) => state.code.dataQubits.map((data) => only(2 * data + part)))];
  const solutions = cancellingSets(columns.map((each) => disturbance(rows, each))).map((set) =>
    pauliOfColumns(
      set.reduce((all, place) => all ^ columns[place], 0n),
      width,
    ),
  );
  // Of Paulis that serve alike, the one that its gates show comes first, and then the plainest.
  const uniform = [AXIS.X, AXIS.Z].map((axis) => Array<Axis>(width).fill(axis));
  for (const pauli of [seenOnData(trace, check).pauli, ...(isTurned ? [...uniform, ...solutions] : [])]) {
    const its = disturbance(rows, columnsOfPauli(pauli));
    if (its ? !isTurned || its !== own : !isTheOnlyOne) continue;
    const turning = last.filter(({ data, axis }) => anticommute(pauli[data], axis));
    const product = turning.length > 0 && rotatedSymmetry(state, pauli, turning);
    if (product) return product;
  }
  return null;
}

/**
 * A check that moves the data, or corrects them as it goes, hides them from `seenOnData`. This gives the Paulis that it is
 * at each earlier time when it lies on the data's own qubits alone, the heaviest first and of those the latest.
 */
function slicesOnData({ segments, width }: Trace, check: Columns): Axis[][] {
  /** By qubit, once it is in use. */
  const letters = new Map<number, Axis>();
  const slices = [...groupBy(segments.toReversed(), ({ place }) => place).values()].flatMap((after) => {
    for (const segment of after) letters.set(segment.qubit, letterOf(segment, check));
    const elsewhere = [...letters].flatMap(([qubit, letter]) => (qubit >= width && letter ? letter : []));
    const own = Array.from({ length: width }, (_, qubit) => letters.get(qubit));
    // If just one of those qubits is not yet in use, its data qubit may still be on another.
    const slice = own.map((letter) => letter ?? elsewhere[0] ?? 0);
    const mayBeElsewhere = Number(own.filter((letter) => letter === undefined).length === 1);
    return elsewhere.length <= mayBeElsewhere && slice.some(Boolean) ? [slice] : [];
  });
  return slices.reverse().sort((a, b) => b.filter(Boolean).length - a.filter(Boolean).length);
}

/** Data qubit i starts on qubit i. */
export function meaningsOf(trace: Trace, checkCount: number, state: EncodedState): Meaning[] {
  const { segments, randomised, width } = trace;
  const checks = Array.from({ length: checkCount }, (_, index) => only(2 * width + index));
  const { inner } = splitRotations(trace, everyCheck(width), state);
  const turnsOf = (columns: Columns): bigint =>
    disturbance(
      inner.map(({ flips }) => flips),
      columns,
    );
  const turns = checks.map(turnsOf);
  const isOneOperator = new Set(turns.filter(Boolean)).size === 1;
  const { code, logicalStabilizers } = state;
  const stabilizers = [...code.checks, ...logicalStabilizers.map((each) => code.logicalOperator(each))].map((each) =>
    columnsOfPauli(axesOf(each)),
  );
  const isStabilizer = (pauli: Axis[]): boolean => solve(stabilizers, columnsOfPauli(pauli)) !== null;

  const meanings = checks.map((check, index): Meaning => {
    const product = productFixedBy(trace, check, state, isOneOperator);
    if (product) return { kind: 'magic', product };
    const isTurned = turns[index] > 0n;
    const { pauli, place } = seenOnData(trace, check);
    const seen = columnsOfPauli(pauli);
    const isSeen = seen > 0n && !disturbance(randomised, check ^ seen);
    const between = inner.filter((_, row) => has(turnsOf(check ^ seen), row));
    if (isTurned && isSeen && between.every((rotation) => rotation.place > place))
      return { kind: 'pauli', pauli, isBetweenRotations: between.length > 0 };
    if (!isTurned) {
      const repeated = isSeen && turnsOf(seen) ? turns.indexOf(turnsOf(seen)) : -1;
      if (repeated >= 0) return { kind: 'repeat', of: repeated };
      // What is seen may be only a part of the stabilizer, and yet a stabilizer itself.
      const own = isSeen && isStabilizer(pauli) ? pauli : undefined;
      const holdsOwn = (slice: Axis[]): boolean => !own?.some((axis, data) => axis && axis !== slice[data]);
      const stabilizer = slicesOnData(trace, check).find((slice) => holdsOwn(slice) && isStabilizer(slice)) ?? own;
      if (stabilizer) return { kind: 'pauli', pauli: stabilizer, isBetweenRotations: false };
    }
    if (isTurned || disturbance(randomised, check)) return { kind: 'other', isTurned };
    const spreads = (flips: Columns): boolean =>
      (flips & check) > 0n && errorOf(flips, width).filter(Boolean).length > 1;
    return segments.some(({ flips }) => flips.some(spreads)) ? { kind: 'flag', of: [] } : { kind: 'ancilla' };
  });

  // A flag belongs to the checks whose own Paulis, as faults on the ancillas, trip it most often.
  return meanings.map((meaning, flag) => {
    if (meaning.kind !== 'flag') return meaning;
    const watched = segments.filter((each) => each.data < 0 && letterOf(each, checks[flag]));
    const overlaps = checks.map((check, index) =>
      ['flag', 'ancilla'].includes(meanings[index].kind)
        ? 0
        : watched.filter((each) => anticommute(letterOf(each, check), letterOf(each, checks[flag]))).length,
    );
    const most = Math.max(...overlaps);
    return { kind: 'flag', of: [...overlaps.keys()].filter((index) => 2 * overlaps[index] > most) };
  });
}
