// The rung loop with no servers and no hardware tier, for the course, the benchmarks and the tests.
import type { Recipe } from '../../experiment/recipe.js';
import type { LessonInput } from '../lessons/parts.js';
import {
  type Candidate,
  type Lineage,
  type SimulatedScore,
  type StepRecord,
  type Trial,
  createTrial,
} from '../trial.js';
import { chooseChallengers } from './challengers.js';
import type { RungConfig } from './config.js';
import { type EndReason, type RungEnvironment, initialState, runRung } from './loop.js';
import { type Inheritance, NO_INHERITANCE, planRung } from './plan.js';
import { type MayRun, STARTING_LINEAGE, evaluateStart } from './start.js';

export interface InMemoryRung {
  config: RungConfig;
  /** Evaluates and scores one recipe. */
  score: (recipe: Recipe) => SimulatedScore;
  seed?: number;
  inheritance?: Inheritance;
  mayRun?: MayRun;
  /** Stops the rung after a step whose challengers satisfy it. */
  until?: (challengers: Trial[]) => boolean;
}

/** All that `extractLesson` needs, and why the rung ended. */
export interface InMemoryResult extends LessonInput {
  ended_by: EndReason;
  warnings: string[];
}

export async function runRungInMemory(rung: InMemoryRung): Promise<InMemoryResult> {
  const { config, score, seed = 0, inheritance = NO_INHERITANCE, mayRun = () => true, until } = rung;
  const plan = planRung(config, seed, inheritance, config.transfer_backends);
  const evaluate = (candidate: Candidate, lineage: Lineage): Trial =>
    createTrial(config.rung, candidate, lineage, score(candidate.spec));
  const start = await evaluateStart(plan, mayRun, (candidate) => evaluate(candidate, STARTING_LINEAGE));
  const [trials, warnings] = [[...start.trials], [...start.warnings]];
  const steps: StepRecord[] = [];
  let isSatisfied = false;

  const environment: RungEnvironment<Trial> = {
    config,
    chooseRound: async (round) => chooseChallengers(plan, trials, round, mayRun),
    evaluate: async (candidates, lineage) => candidates.map((candidate) => evaluate(candidate, lineage)),
    runOnHardware: async (_step, incumbent, challengers) => ({ incumbent, challengers, hardware: null }),
    recordStep(decided) {
      trials.push(...decided.challengers);
      steps.push(decided.step);
      warnings.push(...decided.warnings);
      isSatisfied = until?.(decided.challengers) ?? false;
    },
    recordWarnings: async (more) => void warnings.push(...more),
  };
  const { incumbent, ended_by } = await runRung(environment, initialState(start), {
    beforeStep: async () => (isSatisfied ? 'stop' : []),
  });
  return { config, dimensions: plan.dimensions, trials, steps, winner: incumbent, ended_by, warnings };
}
