// What 0.1.0's `evaluate` gave for 120 recipes, drawn across every field and live device.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { differences } from '../../src/common/difference.js';
import { packagePath } from '../../src/config/files/package.js';
import { evaluate } from '../../src/index.js';
import { jsonLines } from '../support/home.js';

test("t_422's placements, metrics and reasons are those of 0.1.0", () => {
  const recorded = jsonLines(readFileSync(packagePath('tests/fixtures/released/0.1.0/results.jsonl'), 'utf8'));
  expect(recorded).toHaveLength(120);
  for (const { recipe, ...expected } of recorded) {
    const result = evaluate(recipe);
    const actual = result.feasible
      ? { placement: result.details.placement, metrics: result.metrics }
      : { reason: result.reason };
    expect([...differences(expected, actual, 1e-9)], JSON.stringify(recipe)).toEqual([]);
  }
});
