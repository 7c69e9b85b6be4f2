// A short Clifford circuit that decodes a code, by greedy elimination: each gate is the one that lightens the
// operators most, until each acts on one qubit. Signs are left to the caller.
import { type Gate, gate } from '../../circuit/circuit.js';
import { AXES, AXIS, type Axis } from '../../circuit/pauli-gates.js';
import { anticommute } from '../../circuit/pauli.js';
import type { Random } from '../../common/random.js';
import { type Letters, productOf, supportOf, weightOfProduct } from './letters.js';

const { X, Y, Z } = AXIS;

/** A Pauli-controlled gate: `cx` has the axes Z and X. */
interface Entangler {
  first: number;
  second: number;
  axes: readonly [Axis, Axis];
}

type AxisPairs = readonly Entangler['axes'][];

const CX_ONLY: AxisPairs = [
  [Z, X],
  [X, Z],
];
const ANY_AXES: AxisPairs = AXES.flatMap((first) => AXES.map((second) => [first, second] as const));

/** The images of I, X, Y and Z. */
const IMAGES = { h: [0, Z, Y, X], s: [0, Y, X, Z], sx: [0, X, Z, Y] };

/** At 16 x (4 x first axis + second axis) + 4 x first letter + second letter: the change in an operator's weight. */
const CHANGES = Int8Array.from({ length: 256 }, (_, index) => {
  const [firstAxis, secondAxis, first, second] = [6, 4, 2, 0].map((shift) => (index >> shift) & 3);
  const after = [
    anticommute(second, secondAxis) ? first ^ firstAxis : first,
    anticommute(first, firstAxis) ? second ^ secondAxis : second,
  ];
  return after.filter(Boolean).length - [first, second].filter(Boolean).length;
});

export class Elimination {
  readonly gates: Gate[] = [];
  private readonly rows: Letters[];
  private readonly weights: number[];
  /** By qubit: the layers of gates so far. */
  private readonly depths: number[];
  /** By weight: what an operator costs. It is concave, so that light operators are finished first. */
  private readonly costs: number[];
  private readonly depthCost: number;
  private readonly noise: number;

  /** `operators` are `fixedCount` stabilizers, and then logical X and Z in pairs. With `isCss`, `cx` is preferred. */
  constructor(
    operators: readonly Letters[],
    private readonly fixedCount: number,
    private readonly isCss: boolean,
    private readonly random: Random,
  ) {
    const width = operators[0].length;
    this.rows = operators.map((each) => each.slice());
    this.weights = operators.map((each) => supportOf(each).length);
    this.depths = new Array<number>(width).fill(0);
    const power = 0.1 + 0.8 * random.uniform();
    this.costs = Array.from({ length: width + 2 }, (_, weight) => (weight / 3) ** power * (3 / power));
    this.depthCost = 2 * random.uniform() ** 2;
    this.noise = 0.05 + random.uniform() ** 2;
  }

  /** Leaves each stabilizer as Z on a qubit, and each pair as X and Z on one. Returns the pairs' qubits. */
  run(): number[] {
    const { rows, weights, fixedCount } = this;
    for (this.lighten(); weights.some((weight) => weight > 1); this.lighten()) {
      const best = this.bestGate(this.isCss ? CX_ONLY : ANY_AXES);
      if (best) this.entangle(best);
      else this.finish(weights.indexOf(Math.min(...weights.filter((weight) => weight > 1))));
    }
    const qubits = rows.map((row) => supportOf(row)[0]);
    rows.forEach((row, index) => {
      const qubit = qubits[index];
      const isLogicalX = index >= fixedCount && (index - fixedCount) % 2 === 0;
      if (isLogicalX) {
        if (row[qubit] !== X) this.turn(row[qubit] === Y ? 's' : 'h', qubit);
      } else if (row[qubit] !== Z) this.turn(row[qubit] === Y ? 'sx' : 'h', qubit);
    });
    return qubits.slice(fixedCount).filter((_, index) => index % 2 === 0);
  }

  /** Multiplies operators by stabilizers while that lightens them, and at random where it leaves their weight alone. */
  private lighten(): void {
    const { rows, weights, random } = this;
    for (let pass = 0, isChanged = true; isChanged; pass++) {
      isChanged = false;
      for (let fixed = 0; fixed < this.fixedCount; fixed++) {
        for (let index = 0; index < rows.length; index++) {
          const weight = weightOfProduct(rows[index], rows[fixed]);
          if (index === fixed || weight > weights[index]) continue;
          if (weight === weights[index] && (pass > 0 || !this.areAlike(index, fixed) || random.below(2))) continue;
          rows[index] = productOf(rows[index], rows[fixed]);
          weights[index] = weight;
          isChanged = true;
        }
      }
    }
  }

  /** Whether their product keeps a CSS code's X and Z apart. */
  private areAlike(first: number, second: number): boolean {
    return !this.isCss || this.rows[first].find(Boolean) === this.rows[second].find(Boolean);
  }

  /** The way out where no gate lowers the cost. */
  private finish(row: number): void {
    while (this.weights[row] > 1)
      this.entangle((this.isCss && this.bestGate(CX_ONLY, row)) || this.bestGate(ANY_AXES, row)!);
  }

  /** Of the gates that lower the cost, or else the weight of `row`. None may undo a finished operator. */
  private bestGate(choices: AxisPairs, row?: number): Entangler | null {
    const { rows, weights, costs, depths } = this;
    let best: Entangler | null = null;
    let bestScore = -Infinity;
    for (let first = 0; first < depths.length; first++) {
      for (let second = 0; second < first; second++) {
        for (const axes of choices) {
          const from = 16 * (4 * axes[0] + axes[1]);
          if (row !== undefined && CHANGES[from + 4 * rows[row][first] + rows[row][second]] >= 0) continue;
          let gain = 0;
          for (let index = 0; index < rows.length; index++) {
            const change = CHANGES[from + 4 * rows[index][first] + rows[index][second]];
            if (change === 0) continue;
            gain += weights[index] === 1 ? -Infinity : costs[weights[index]] - costs[weights[index] + change];
          }
          if (row === undefined && gain < 1e-9) continue;
          const turns = Number(axes[0] === Y) + Number(axes[1] === Y);
          const depth = Math.max(depths[first], depths[second]) + turns / 2;
          const score = gain - this.depthCost * depth + this.noise * this.random.uniform();
          if (score <= bestScore) continue;
          bestScore = score;
          best = { first, second, axes };
        }
      }
    }
    return best;
  }

  private turn(name: keyof typeof IMAGES, qubit: number): void {
    this.gates.push(gate(name, [qubit]));
    this.depths[qubit]++;
    for (const row of this.rows) row[qubit] = IMAGES[name][row[qubit]];
  }

  /** As `cx` or `cz`, after the one-qubit gates that it needs. */
  private entangle({ first, second, axes }: Entangler): void {
    const turnToZ = (qubit: number, axis: Axis): Axis => {
      this.turn(axis === Y ? 'sx' : 'h', qubit);
      return Z;
    };
    const firstAxis = axes[0] === Y || (axes[0] === X && axes[1] === X) ? turnToZ(first, axes[0]) : axes[0];
    const secondAxis = axes[1] === Y ? turnToZ(second, Y) : axes[1];
    this.gates.push(
      firstAxis === X ? gate('cx', [second, first]) : gate(secondAxis === X ? 'cx' : 'cz', [first, second]),
    );
    this.depths[first] = this.depths[second] = Math.max(this.depths[first], this.depths[second]) + 1;
    this.rows.forEach((row, index) => {
      this.weights[index] += CHANGES[16 * (4 * firstAxis + secondAxis) + 4 * row[first] + row[second]];
      const spreads = anticommute(row[first], firstAxis);
      if (anticommute(row[second], secondAxis)) row[first] ^= firstAxis;
      if (spreads) row[second] ^= secondAxis;
    });
  }
}
