// Runs the tutorial as written, Qiskit's part included, and holds the output that it quotes to the real one.
import { execFileSync } from 'node:child_process';
import { afterAll, expect, test } from 'vitest';
import { pythonWithQiskit } from '../../bench/python.js';
import { Home } from '../support/home.js';
import { followPage } from '../support/manual.js';

const home = new Home();
afterAll(() => home.close());

test('the tutorial runs, and prints what it says', async () => {
  const python = (args) => execFileSync(pythonWithQiskit(), args, { cwd: home.folder });
  const [, improved, found, , forecast, scored] = await followPage('tutorial', home, python);
  expect(improved).toMatch(/The winner has [\d.]+ times less logical error/);
  expect(Number(/beats bare qubits: its lead is ([\d.]+),/.exec(found)![1])).toBeGreaterThan(2);
  expect(forecast).toMatch(/QPU seconds/);
  expect(scored).toMatch(/clears the magic bound/);
}, 600_000);
