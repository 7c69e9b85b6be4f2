// What 0.2.0's `evaluate` gave across protocols, circuits and noise models. scripts/record-results.ts recorded it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { mapValues } from '../../src/common/collections.js';
import { differences } from '../../src/common/difference.js';
import { packagePath } from '../../src/config/files/package.js';
import { NO_FITTED_EFFECTS } from '../../src/devices/assumptions.js';
import { evaluate } from '../../src/index.js';
import { jsonLines } from '../support/home.js';

const FOLDER = packagePath('tests/fixtures/released/0.2.0');
const recorded = jsonLines(readFileSync(join(FOLDER, 'results.jsonl'), 'utf8'));

const withPaths = (recipe) =>
  mapValues(recipe, (value) => (/\.(yaml|qasm)$/.test(value) ? join(FOLDER, value) : value));

test.for(['aer', 'scheduled', 'realistic'])('placements and metrics under %s are those of 0.2.0', (model) => {
  const own = recorded.filter(({ recipe }) => recipe.noise_model === model);
  expect(own.length).toBeGreaterThanOrEqual(10);
  for (const { recipe, ...expected } of own) {
    // 0.2.0 let this exceed 1.
    if (expected.metrics.corrected_fidelity > 1) expected.metrics.corrected_fidelity = 1;
    const { details, metrics } = evaluate({ ...withPaths(recipe), ...(model === 'realistic' && NO_FITTED_EFFECTS) });
    expect([...differences(expected, { placement: details.placement, metrics }, 1e-9)], JSON.stringify(recipe)).toEqual(
      [],
    );
  }
});
