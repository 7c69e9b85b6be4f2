import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { packagePath } from '../../src/config/files/package.js';
import { loadConfig } from '../../src/config/files/rung-files.js';
import { parseChanges } from '../../src/config/recipe.js';
import { T_422 } from '../../src/protocols/t-422/index.js';
import { scoreMetrics } from '../../src/ratchet/scores/scoring.js';

const REFERENCE = packagePath('../shared/reference');

describe.each([1, 2, 3, 4, 5])("the original's rung %i", (rung) => {
  const config = loadConfig(join(REFERENCE, `original-configs/rung${rung}.yaml`));

  test('has the weights of ours, but for that of shots', () => {
    const { name, target_error, ...weights } = loadConfig(`rung${rung}`).score;
    const { shot_count, ...cost_weights } = weights.cost_weights;
    expect(config).toMatchObject({ rung, score: { ...weights, cost_weights } });
    // Or a recipe could win by taking fewer.
    expect(shot_count).toBe(0);
  });

  test('scores its metrics as it did', () => {
    const folder = join(REFERENCE, `original-store/rung_${rung}/experiments`);
    const records = readdirSync(folder).map((name) => JSON.parse(readFileSync(join(folder, name), 'utf8')));
    expect(records.length).toBeGreaterThan(10);
    for (const { spec, cheap_result: theirs } of records) {
      const ours = scoreMetrics(config, 'cheap', { metrics: theirs.metrics, standard_errors: {} });
      expect(ours.score).toBeCloseTo(theirs.score, 12);
      expect(ours.quality).toBeCloseTo(theirs.quality_estimate, 12);
      expect(ours.cost).toBeCloseTo(theirs.metrics.total_cost, 9);
      const extra = Object.entries(theirs.metrics.extra.factory_metrics ?? {});
      expect(ours.extra).toEqual(Object.fromEntries(extra.map(([key, value]) => [key, expect.closeTo(value, 9)])));
      expect({ ...parseChanges(T_422, spec), rung: spec.rung }).toEqual(spec);
    }
  });
});
