// A short circuit for a state of a few qubits on a line, found by fitting the angles of ever larger templates.
import { type Gate, gate } from '../../circuit/circuit.js';
import { gateMatrix } from '../../circuit/gates.js';
import { toPauliVector } from '../../circuit/pauli.js';
import { type StateVector, applyMatrix, basisState, fidelity } from '../../circuit/state-vector.js';
import { adjoint, eulerAngles, matrixFrom } from '../../circuit/unitary.js';
import { Random } from '../../common/random.js';
import { sum } from '../../common/statistics.js';

/** Far below any device's error. */
const TOLERANCE = 1e-8;
const MAX_SWEEPS = 4000;
/** A fit is given up when a sweep closes less than this share of what is left. */
const STALL = 5e-4;
/** Enough for any state of four qubits, and many of five. */
const MAX_ENTANGLERS = 14;
const ATTEMPTS = 12;

/** A pulse, a `cz`, or an `rz` whose angle is fitted. */
type Slot = { name: 'sx' | 'rz' | 'cz'; qubit: number; angle: number };

/** In place, and backwards with `sign` -1. A `cz` is between `qubit` and the next. */
function apply({ re, im }: StateVector, { name, qubit, angle }: Slot, sign: 1 | -1): void {
  const bit = 1 << qubit;
  const [cos, sin] = name === 'rz' ? [Math.cos(angle), sign * Math.sin(angle)] : [Math.SQRT1_2, sign * Math.SQRT1_2];
  for (let one = bit; one < re.length; one = (one + 1) | bit) {
    const zero = one ^ bit;
    const r = re[one];
    const i = im[one];
    if (name === 'sx') {
      [re[one], im[one]] = [cos * r + sin * im[zero], cos * i - sin * re[zero]];
      [re[zero], im[zero]] = [cos * re[zero] + sin * i, cos * im[zero] - sin * r];
    } else if (name === 'rz') [re[one], im[one]] = [cos * r - sin * i, cos * i + sin * r];
    else if (one & (bit << 1)) [re[one], im[one]] = [-r, -i];
  }
}

/** Sets each angle in turn to its best value given the others, and returns the infidelity that is left. */
function sweep(slots: Slot[], target: StateVector): number {
  const wanted = { re: target.re.slice(), im: target.im.slice() };
  const made = basisState(Math.log2(target.re.length));
  for (const slot of slots.toReversed()) apply(wanted, slot, -1);
  for (const slot of slots) {
    apply(wanted, slot, 1);
    if (slot.name === 'rz') {
      // The overlap is a + b e^(i angle), from the amplitudes with the qubit in 0 and in 1.
      const a = [0, 0];
      const b = [0, 0];
      for (let index = 0; index < made.re.length; index++) {
        const part = (index >> slot.qubit) & 1 ? b : a;
        part[0] += wanted.re[index] * made.re[index] + wanted.im[index] * made.im[index];
        part[1] += wanted.re[index] * made.im[index] - wanted.im[index] * made.re[index];
      }
      slot.angle = Math.atan2(a[1], a[0]) - Math.atan2(b[1], b[0]);
    }
    apply(made, slot, 1);
  }
  return 1 - fidelity(made, target);
}

function fit(slots: Slot[], target: StateVector): boolean {
  for (let turn = 0, before = 1; turn < MAX_SWEEPS; turn++) {
    const left = sweep(slots, target);
    if (left < TOLERANCE) return true;
    if (turn > 20 && before - left < STALL * left) return false;
    before = left;
  }
  return false;
}

/** Each qubit is turned at the start and after each of its `cz`; `pulses` says by how many `sx`, turn by turn. */
function template(width: number, entanglers: number[], pulses: (turn: number) => number, random: Random): Slot[] {
  const slot = (name: Slot['name'], qubit: number): Slot => ({ name, qubit, angle: 2 * Math.PI * random.uniform() });
  let turns = 0;
  const turn = (qubit: number): Slot[] => [
    slot('rz', qubit),
    ...Array.from({ length: pulses(turns++) }, () => [slot('sx', qubit), slot('rz', qubit)]).flat(),
  ];
  return [
    ...[...Array(width).keys()].flatMap(turn),
    ...entanglers.flatMap((qubit) => [slot('cz', qubit), ...turn(qubit), ...turn(qubit + 1)]),
  ];
}

function toGates(slots: readonly Slot[]): Gate[] {
  return slots.map(({ name, qubit, angle }) =>
    gate(name, name === 'cz' ? [qubit, qubit + 1] : [qubit], name === 'rz' ? [angle] : []),
  );
}

/** One `cz` makes any pair. These are the ways to do it with the fewest pulses. */
function synthesizePair(target: StateVector, random: Random): Gate[][] {
  const choices = Array.from({ length: 81 }, (_, index) => [1, 3, 9, 27].map((unit) => Math.floor(index / unit) % 3));
  for (let total = 2; total <= 8; total++) {
    const found = choices
      .filter((pulses) => sum(pulses) === total && pulses[0] > 0 && pulses[1] > 0)
      .flatMap((pulses) => {
        const tries = Array.from({ length: ATTEMPTS }, () => template(2, [0], (turn) => pulses[turn], random));
        const fitted = tries.find((slots) => fit(slots, target));
        return fitted ? [toGates(fitted)] : [];
      });
    if (found.length > 0) return found;
  }
  return [];
}

/** An entangled pair by its Schmidt form: one turn, a `cx`, and a turn of each. It has the fewest gates, not pulses. */
export function schmidtCircuit(target: StateVector): Gate[] {
  const [, x, y, z] = toPauliVector(target);
  const first = gate('u', [0], [Math.atan2(Math.hypot(x, y), z), Math.atan2(y, x), 0]);
  const { re, im } = applyMatrix(target, adjoint(gateMatrix('u', first.params)), [0]);
  const sizes = [0, 1].map((bit) => Math.hypot(re[bit], im[bit], re[bit + 2], im[bit + 2]));
  const second = matrixFrom(2, (row, column) => [
    re[2 * row + column] / sizes[column],
    im[2 * row + column] / sizes[column],
  ]);
  return [
    gate('ry', [0], [2 * Math.atan2(sizes[1], sizes[0])]),
    gate('cx', [0, 1]),
    first,
    gate('u', [1], eulerAngles(second).angles),
  ];
}

/** Circuits that make an entangled state from |0...0> with few `cz` between neighbours. None if no template fits. */
export function synthesizeState(target: StateVector): Gate[][] {
  const width = Math.log2(target.re.length);
  const random = new Random('state synthesis');
  if (width === 2) return synthesizePair(target, random);
  for (let count = width - 1; count <= MAX_ENTANGLERS; count++) {
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      // Every link once, and the rest at random, in any order.
      const links = Array.from({ length: count }, (_, index) => (index < width - 1 ? index : random.below(width - 1)));
      const slots = template(width, random.shuffled(links), () => 2, random);
      if (fit(slots, target)) return [toGates(slots)];
    }
  }
  return [];
}
