// A rung as a plain loop, with no servers, for the course and for measuring and testing the search.
import type { RungConfig } from '../../config/rung.js';
import type { Recipe } from '../../experiment/recipe.js';
import type { Rule } from '../lessons/narrow.js';
import { runStrategies } from '../strategies/index.js';
import { type Candidate, type ScoredTrial, type StepRecord, type Trial, isScored } from '../trial.js';
import { decideStep } from './verdict.js';

export interface PlainRung {
  config: RungConfig;
  judge: (recipe: Recipe) => Pick<Trial, 'cheap' | 'infeasible_reason'>;
  seed?: number;
  rules?: Rule[];
  canRun?: (recipe: Recipe) => boolean;
  /** Ends the rung early, after a step whose challengers satisfy it. */
  until?: (challengers: Trial[]) => boolean;
}

export function runPlainRung(rung: PlainRung): { trials: Trial[]; steps: StepRecord[]; winner: ScoredTrial } {
  const { config, judge, seed = 0, rules = [], canRun = () => true, until } = rung;
  const { dimensions, max_challengers_per_step: count } = config.search_space;
  const trials: Trial[] = [];
  const steps: StepRecord[] = [];
  const record = (candidate: Candidate, step: number, parent_id: string | null): Trial => {
    const role = step === 0 ? 'incumbent' : 'challenger';
    const place = { experiment_id: `${role}-${trials.length}`, rung: config.rung, step, role, parent_id } as const;
    return trials[trials.push({ ...candidate, ...place, ...judge(candidate.spec), expensive: null }) - 1];
  };

  const start = record({ spec: config.bootstrap_incumbent, mutation: 'start', origin: 'start' }, 0, null);
  if (!isScored(start)) throw new Error(`The starting recipe cannot run: ${start.infeasible_reason}`);
  let incumbent: ScoredTrial = start;
  for (let step = 1, idle = 0; step <= config.step_budget && idle < config.patience; step++) {
    const candidates = runStrategies({ config, dimensions, incumbent, trials, rules, count, seed, step, canRun });
    if (candidates.length === 0) break;
    const challengers = candidates.map((candidate) => record(candidate, step, incumbent.experiment_id));
    const decided = decideStep({
      policy: config.tier_policy,
      rung: config.rung,
      step,
      incumbent,
      challengers,
      hardware: null,
    });
    steps.push(decided);
    const winner = challengers.filter(isScored).find((trial) => trial.experiment_id === decided.winner_id);
    [incumbent, idle] = winner ? [winner, 0] : [incumbent, idle + 1];
    if (until?.(challengers)) break;
  }
  return { trials, steps, winner: incumbent };
}
