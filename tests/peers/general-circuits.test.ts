// `compile` on circuits that Qiskit made, against its level 3 and its state vectors; and the cases of ../shared.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { generalCircuits } from '../../bench/general-circuits.js';
import { runPeer } from '../../bench/python.js';
import { measure } from '../../src/circuit/circuit.js';
import { parseQasm } from '../../src/circuit/qasm/parse.js';
import { compileCircuit } from '../../src/client/circuits/compile.js';
import { packagePath } from '../../src/config/files/package.js';
import { simulateNoiseless } from '../../src/sim/noiseless.js';
import { expectOutcomes } from '../sim/helpers.js';

describe('random and common circuits', () => {
  const circuits = generalCircuits(2, 16, [6]);

  test('take no more two-qubit gates than at level 3 in nine cases of ten, and never over a fifth more', () => {
    const counts = circuits.map(({ name, qasm, device, gates }) => ({
      name,
      ours: compileCircuit({ qasm, source: name, device }).two_qubit_count,
      theirs: gates,
    }));
    expect(counts.filter(({ ours, theirs }) => ours > 1.2 * theirs)).toEqual([]);
    expect(counts.filter(({ ours, theirs }) => ours > theirs).length).toBeLessThanOrEqual(0.1 * counts.length);
  });

  test("leave Qiskit's state on the qubits of final_layout", () => {
    const jobs = circuits.map(({ name, qasm, device }) => {
      const source = qasm.replace(/^(measure|creg) .*$/gm, '');
      const { qasm: compiled, final_layout } = compileCircuit({ qasm: source, source: name, device });
      return { source, compiled, final_layout };
    });
    expect(Math.min(...runPeer<number[]>('same_state.py', jobs))).toBeCloseTo(1, 10);
  });
});

describe('the reference cases', () => {
  const read = (file: string) => readFileSync(packagePath('../shared/reference/more-files', file), 'utf8');
  const cases = JSON.parse(read('cases.json'));
  const compiled = (name: string) => compileCircuit({ qasm: read(`${name}.qasm`), source: name, device: 'fake_fez' });

  test.each(['last-swaps-a', 'pair-blocks-a'])('%s', (name) => {
    const { qasm, two_qubit_count } = compiled(name);
    expect(two_qubit_count).toBeLessThanOrEqual(cases[name].two_qubit_count_at_most);
    const [ours, theirs] = [qasm, read(`${name}.qasm`)].map((text) => simulateNoiseless(parseQasm(text, name)));
    expectOutcomes(ours, theirs, 1e-9);
  });

  test('final-layout-a', () => {
    const { qasm, final_layout } = compiled('final-layout-a');
    const readout = [0, 1, 2].map((qubit) => measure(final_layout[qubit], qubit));
    const operations = [...parseQasm(qasm, 'compiled').operations, ...readout];
    const outcomes = simulateNoiseless({ registers: [{ name: 'c', size: 3 }], operations });
    expectOutcomes(outcomes, cases['final-layout-a'].probabilities_read_through_it, 1e-9);
  });
});
