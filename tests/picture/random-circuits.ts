import { expect } from 'vitest';
import { type GateName, type Operation, conditional, gate, measure, reset } from '../../src/circuit/circuit.js';
import { GATE_SHAPES } from '../../src/circuit/gates.js';
import { Random } from '../../src/common/random.js';
import { readableForm } from '../../src/picture/readable.js';
import { distanceBetween, spelledOut } from '../support/pictures.js';

function randomCircuit(random: Random): Operation[] {
  const angle = () => (random.below(4) > 0 ? (Math.PI / 4) * (random.below(16) - 8) : 4 * random.normal());
  const randomGate = () => {
    const name = random.pick([...Object.keys(GATE_SHAPES), 'cx', 'cz']) as GateName;
    const [width, angles] = GATE_SHAPES[name];
    return gate(name, random.shuffled([0, 1, 2, 3]).slice(0, width), Array.from({ length: angles }, angle));
  };
  return Array.from({ length: 30 }, () => {
    const kind = random.below(20);
    if (kind < 2) return measure(random.below(4), random.below(2));
    if (kind === 2) return reset(random.below(4));
    if (kind === 3) return conditional([random.below(2)], 1, [gate(random.pick(['x', 'y', 'z']), [random.below(4)])]);
    return kind === 4
      ? conditional([0, 1], random.below(4), [randomGate(), randomGate()], [randomGate()])
      : randomGate();
  });
}

/** Holds the readable form of one random circuit, with every kind of operation, to a plain simulation. */
export function expectReadable(seed: number): void {
  const random = new Random('picture', seed);
  const circuit = randomCircuit(random);
  const kept = random.shuffled([0, 1, 2, 3]).slice(random.below(3));
  const form = readableForm(circuit, kept);
  expect(distanceBetween(circuit, spelledOut(form), kept), `seed ${seed}`).toBeLessThan(1e-9);
  for (const each of form.filter((operation) => operation.kind === 'gate')) {
    expect(each.name).toMatch(/^(h|s|sdg|t|tdg|x|y|z|cx|cz|rz)$/);
    if (each.name === 'rz') expect(Math.abs(Math.sin(4 * each.params[0]))).toBeGreaterThan(1e-9);
  }
}
