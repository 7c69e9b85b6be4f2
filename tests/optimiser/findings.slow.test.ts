// The circuits that the findings link to have the figures that the page gives them.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/config/files/package.js';
import { evaluate } from '../../src/index.js';

const page = readFileSync(packagePath('docs/findings.md'), 'utf8');
const rows = [...page.matchAll(/\]\(\.\.\/(examples\/found\/(\w+)-(\w+)\.qasm)\) *\|[^|]*\| *(\S+)/g)].map((row) =>
  row.slice(1),
);

test('it links to a circuit for each of nine devices, and one in the [[6,2,2]] code', () => {
  expect(rows).toHaveLength(10);
});

test.each(rows)('%s', (path, protocol, target_backend, error) => {
  const circuit = readFileSync(packagePath(path), 'utf8');
  const { metrics } = evaluate({ protocol, circuit, target_backend, noise_model: 'realistic', repeats: 1 });
  expect(metrics.logical_infidelity / Number(error)).toBeCloseTo(1, 1.9);
});
