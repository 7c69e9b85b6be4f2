import { expect } from 'vitest';
import { type Gate, type GateName, compactQubits, gate, remapQubits } from '../../src/circuit/circuit.js';
import { GATE_SHAPES } from '../../src/circuit/gates.js';
import { applyGates, basisState, fidelity } from '../../src/circuit/state-vector.js';
import type { Random } from '../../src/common/random.js';
import type { Compilation } from '../../src/compile/compile.js';

const CLIFFORD: GateName[] = ['h', 'h', 's', 'sx', 'x', 'y', 'cx', 'cx', 'cz', 'ecr', 'swap'];
const ANY: GateName[] = [...CLIFFORD, 't', 'rz', 'ry', 'u', 'rzz', 'rzz', 'rzz'];

/** Every qubit has a gate. Gates often stay on the pair of the one before, so that blocks form. */
export function randomGates(random: Random, width: number, count: number, isClifford = false): Gate[] {
  const all = [...Array(width).keys()];
  let qubits = all;
  const gates = Array.from({ length: count }, () => {
    const name = random.pick(isClifford ? CLIFFORD : ANY);
    const [qubitCount, angleCount] = GATE_SHAPES[name];
    qubits = random.shuffled(random.below(2) ? all : qubits.slice(0, 2));
    const angle = () => (random.below(3) ? 3 * random.normal() : (random.below(8) * Math.PI) / 4);
    return gate(name, qubits.slice(0, qubitCount), Array.from({ length: angleCount }, angle));
  });
  return [...all.map((qubit) => gate(random.pick(['h', 'sx', 'x', 'id']), [qubit])), ...gates];
}

/** The compilation leaves the source's state on its final placement, and |0> on any other qubit. */
export function expectSameState(
  source: readonly Gate[],
  { operations, finalPlacement }: Pick<Compilation, 'operations' | 'finalPlacement'>,
): void {
  const moved = source.map((each) => remapQubits(each, finalPlacement));
  const both = compactQubits([...moved, ...operations.filter(({ kind }) => kind === 'gate')]);
  const [expected, actual] = [both.operations.slice(0, moved.length), both.operations.slice(moved.length)].map(
    (gates) => applyGates(basisState(both.qubits.length), gates as Gate[]),
  );
  expect(fidelity(expected, actual)).toBeCloseTo(1, 10);
}
