import type { RungPlan, WinnerAnalysis } from '../campaign/rung.js';
import { witnessVerdict } from '../experiment/analysis/witness.js';
import { frontOf } from '../ratchet/front.js';
import type { ScoredTrial, Trial } from '../ratchet/trial.js';
import { tasksOf } from './assess.js';
import type { Resources } from './resources.js';

/** Under transfer it is of the worst backend, as the winner's score and metrics are. */
export async function analyseWinner(
  resources: Resources,
  plan: RungPlan,
  winner: ScoredTrial,
  trials: readonly Trial[],
): Promise<WinnerAnalysis> {
  const { cheap, expensive } = winner;
  const tasks = await tasksOf(resources.frozen, plan, winner.spec);
  const scores = plan.backends.map((name) => cheap.per_backend_scores![name]);
  const worst = scores.length > 0 ? scores.indexOf(Math.min(...scores)) : 0;
  return {
    witness: witnessVerdict(cheap),
    expensive_witness: expensive && { ...witnessVerdict(expensive), simulated: expensive.run?.simulated ?? false },
    ...(await resources.analyse(tasks[worst])),
    front: frontOf(trials, winner),
  };
}
