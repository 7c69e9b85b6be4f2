// The judge holds a search's circuits to their start's fault distance, and to a number of qubits.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { discoveryConfig } from '../../src/campaign/discovery.js';
import { readDiscoveryFiles } from '../../src/client/discovery.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { packagePath } from '../../src/config/files/package.js';
import { leastDistanceOf, whyOutsideLimits } from '../../src/experiment/analysis/limits.js';
import { protocolOf } from '../../src/protocols/index.js';
import { runRungInMemory } from '../../src/ratchet/rung/in-memory.js';
import { limitsOn } from '../../src/ratchet/rung/limits.js';
import { scored } from './made-up.js';

const steane = (name) => packagePath('tests/fixtures/steane', name);
const textOf = (design) => readFileSync(steane(`steane_zero-${design}.qasm`), 'utf8');

/** Each search gives `found`, which scores `gain` more than the start. The limits are judged for real. */
async function search(start, found, gain, options = {}) {
  const files = readDiscoveryFiles({
    protocol: steane('steane_zero.yaml'),
    circuit: steane(`steane_zero-${start}.qasm`),
  });
  const set = ['step_budget=1', 'max_challengers_per_step=1', 'optimization_level=0'];
  const config = discoveryConfig({ ...files, device: 'all_to_all', set, ...options });
  const { winner, steps, ended_by } = await runRungInMemory({
    config,
    improve: async ({ recipe }) => ({
      qasm: textOf(found),
      origin: { parent: recipe.circuit, change: '', clifford_rz: '' },
    }),
    score(recipe) {
      const limits = limitsOn(config, recipe);
      return {
        cheap: scored(recipe.circuit === files.circuit ? 3 : 3 + gain),
        infeasible_reason: null,
        outside_limits: limits && whyOutsideLimits(protocolOf(recipe), recipe, loadDevice('all_to_all'), 0, limits),
      };
    },
  });
  return { winner, ended_by, start: config.bootstrap_incumbent, verdict: Object.values(steps[0].verdicts)[0] };
}

test('a better score cannot win with a lower fault distance, unless that is allowed', async () => {
  const { start, verdict } = await search('verified', 'unverified', 1);
  expect(leastDistanceOf(protocolOf(start), [start])).toEqual({ detect: 3, correct: 2 });
  expect(verdict).toBe("Ineligible: its fault distance under final_check=detect is 2, and the start's is 3.");
  expect((await search('verified', 'unverified', 1, { allowLowerDistance: true })).verdict).toMatch(/^Won/);
  expect((await search('unverified', 'verified', 1)).verdict).toMatch(/^Won/);
});

test('searches that find the same circuit again use up the patience, and do not end the rung as if nothing were left', async () => {
  const set = ['step_budget=3', 'patience=3', 'max_challengers_per_step=1', 'optimization_level=0'];
  expect((await search('unverified', 'unverified', -1, { set })).ended_by).toBe('budget');
});

test('a circuit with too many qubits cannot win, and such a start gives way to a worse one that fits', async () => {
  expect((await search('unverified', 'verified', 1, { maxQubits: 7 })).verdict).toBe(
    'Ineligible: it uses 8 qubits, and max_qubits is 7.',
  );
  const { verdict } = await search('verified', 'unverified', -1, { maxQubits: 7, allowLowerDistance: true });
  expect(verdict).toMatch(/^Won: it is within the rung's limits/);
  expect((await search('verified', 'unverified', 1, { maxQubits: 7 })).winner.gives_way).toMatch(/8 qubits/);
});
