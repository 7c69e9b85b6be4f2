// The rung loop with no servers and no hardware tier, for the course, the benchmarks and the tests.
import type { DeviceLookup } from '../../devices/device.js';
import { whyOutsideLimits } from '../../experiment/analysis/limits.js';
import { evaluateRecipe } from '../../experiment/evaluate.js';
import type { FrozenCircuit } from '../../experiment/frozen-files.js';
import type { Evaluation, EvaluationOptions } from '../../experiment/metrics.js';
import type { Recipe } from '../../experiment/recipe.js';
import type { CircuitSearch } from '../../optimiser/plan.js';
import { protocolOf } from '../../protocols/index.js';
import type { LessonInput } from '../lessons/parts.js';
import { recipeWithCircuit } from '../strategies/circuits.js';
import { scoreOnWorstDevice, transferVariants } from '../transfer.js';
import {
  type Candidate,
  type Lineage,
  type SimulatedScore,
  type StepRecord,
  type Trial,
  createTrial,
} from '../trial.js';
import { chooseChallengers, findDuplicates } from './challengers.js';
import type { RungConfig } from './config.js';
import { type Inheritance, NO_INHERITANCE } from './inheritance.js';
import { limitsOn } from './limits.js';
import { type EndReason, type RungEnvironment, initialState, runRung } from './loop.js';
import { planRung } from './plan.js';
import { type MayRun, STARTING_LINEAGE, evaluateStart } from './start.js';

export interface InMemoryRung {
  config: RungConfig;
  /** Evaluates and scores one recipe. */
  score: (recipe: Recipe) => SimulatedScore;
  seed?: number;
  inheritance?: Inheritance;
  mayRun?: MayRun;
  /** Runs one search. The strategy `circuits` needs it. */
  improve?: (search: CircuitSearch) => Promise<FrozenCircuit | null>;
  /** Stops the rung after a step whose challengers satisfy it. */
  until?: (challengers: Trial[]) => boolean;
}

/** Evaluates a recipe on each of its rung's backends in this thread, and scores it. */
export function scoreRecipe(
  config: RungConfig,
  backends: readonly string[],
  recipe: Recipe,
  devices: DeviceLookup,
  options: EvaluationOptions,
): SimulatedScore {
  const evaluate = (variant: Recipe): Evaluation => evaluateRecipe(protocolOf(variant), variant, devices, options);
  const variants = transferVariants(recipe, backends);
  const score = scoreOnWorstDevice(config, backends, variants.map(evaluate));
  const limits = score.cheap && limitsOn(config, recipe);
  if (!limits) return score;
  const reasons = variants.map((variant) =>
    whyOutsideLimits(protocolOf(variant), variant, devices(variant.target_backend), options.seed, limits),
  );
  return { ...score, outside_limits: reasons.find((reason) => reason !== null) };
}

/** All that `extractLesson` needs, and why the rung ended. */
export interface InMemoryResult extends LessonInput {
  ended_by: EndReason;
  warnings: string[];
}

export async function runRungInMemory(rung: InMemoryRung): Promise<InMemoryResult> {
  const { config, score, seed = 0, inheritance = NO_INHERITANCE, mayRun = () => true, improve, until } = rung;
  const plan = planRung(config, seed, inheritance, config.transfer_backends);
  const evaluate = (candidate: Candidate, lineage: Lineage): Trial =>
    createTrial(config.rung, candidate, lineage, score(candidate.spec));
  const start = await evaluateStart(plan, mayRun, (candidate) => evaluate(candidate, STARTING_LINEAGE));
  const trials = [...start.trials];
  const warnings = [...start.warnings];
  const steps: StepRecord[] = [];
  let isSatisfied = false;

  const environment: RungEnvironment<Trial> = {
    config,
    chooseRound: async (round) => chooseChallengers(plan, trials, round, mayRun),
    async search(search) {
      const found = await improve!(search);
      return found && recipeWithCircuit(search, found);
    },
    evaluate: async (candidates, lineage) => candidates.map((candidate) => evaluate(candidate, lineage)),
    findDuplicates: async ({ earlier }, fresh) => findDuplicates([...trials, ...earlier], fresh),
    triesNeighboursAtEnd: () => true,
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
  return { ...plan, trials, steps, winner: incumbent, ended_by, warnings };
}
