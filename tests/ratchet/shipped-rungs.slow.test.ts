// The shipped rungs, really compiled and simulated. `npm run bench -- rungs` does the same for 20 seeds.
import { expect, test } from 'vitest';
import { GRID_RUNGS, runRatchetInMemory } from '../../bench/rungs.js';
import { checkSentences, rowsOf } from './true-sentences.js';

test.each([0, 1, 2])(
  "with seed %i each winner is within a hundredth of its space's best, and each sentence is true",
  async (seed) => {
    for (const outcome of await runRatchetInMemory(GRID_RUNGS, seed)) {
      const { winner, best, trials, rules, summary, lesson } = outcome;
      expect(winner.cheap.score / best, `rung ${lesson.rung}`).toBeGreaterThan(0.99);
      expect(summary.caveats).toEqual([]);
      expect(checkSentences(rowsOf(trials), outcome, rules, winner.spec)).toBeGreaterThan(5);
      expect(lesson.narrative).not.toMatch(/Change seed_style alone/);
    }
  },
);
