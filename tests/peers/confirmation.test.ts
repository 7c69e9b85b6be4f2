// A confirmation's circuits in Qiskit, which refuses any instruction that the device's target lacks.
import { expect, test } from 'vitest';
import { runPeer } from '../../bench/python.js';
import type { Outcomes } from '../../src/circuit/circuit.js';
import { toQasm } from '../../src/circuit/qasm/write.js';
import { tallyEvent } from '../../src/experiment/confirmation/events.js';
import { planFor } from '../confirmation/plans.js';

test("every circuit for the CZ state passes Qiskit's check for its device", () => {
  const { circuits } = planFor('cz_422', 'fake_kingston').plan.design;
  const texts = Object.values(circuits).map((circuit) => toQasm(circuit));
  const withSwap = texts[0].replace(/^cz .*/m, 'cz $0, $100;');
  const problems = runPeer<string[]>('check_isa.py', { device: 'fake_kingston', texts: [...texts, withSwap] });
  expect(problems).toEqual([...texts.map(() => ''), expect.stringContaining('cz')]);
});

test('the oracle gives the chances that the forecast rests on', () => {
  const { circuits, events, model } = planFor('t_422', 'fake_boston').plan.design;
  const asked = [events.reference, ...events.wrong].map((event) => ({
    ...event,
    circuits: event.circuits.slice(0, 1),
  }));
  const questions = asked.map(({ circuits: [name] }) => ({
    ask: 'probabilities',
    qasm: toQasm(circuits[name]),
    device: 'fake_boston',
    noise: 'scheduled',
  }));
  runPeer<Outcomes[]>('ask_state_oracle.py', questions).forEach((shares, index) => {
    const chance = [model.chances.reference, ...model.chances.wrong][index];
    expect(tallyEvent(asked[index], { [asked[index].circuits[0]]: shares }).hits / chance).toBeCloseTo(1, 3);
  });
});
