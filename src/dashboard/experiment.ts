// One experiment in full. Nothing is simulated here: the page does that, on a thread of its own.
import { hardwareRecipe } from '../campaign/hardware/finalists.js';
import { type HardwareScore, deviceLabel } from '../campaign/hardware/jobs.js';
import type { FrozenPlan, RecordedTrial } from '../campaign/rung.js';
import { addCounts } from '../circuit/circuit.js';
import { type Files, readTrialFiles } from '../client/trial-files.js';
import { mapValues } from '../common/collections.js';
import { InputError } from '../common/errors.js';
import type { Device } from '../devices/device.js';
import {
  frozenFilesIn,
  isFoundCircuit,
  isReference,
  originOf,
  withCircuitReference,
} from '../experiment/frozen-files.js';
import type { EvaluationDetails } from '../experiment/metrics.js';
import { JUDGING_FIELDS, fieldValue, noiseBackendOf, withChanges } from '../experiment/recipe.js';
import { fingerprintOf, protocolOf } from '../protocols/index.js';
import { type Ancestor, descentOf } from '../ratchet/descent.js';
import { transferVariants, worstBackendIndex } from '../ratchet/transfer.js';
import { isScored } from '../ratchet/trial.js';
import { getBlob } from '../store/blobs.js';
import type { Queryable } from '../store/database.js';
import { findDetails } from '../store/evaluations.js';
import { loadFrozenFilesIn } from '../store/frozen-files.js';
import { findStep, findWinnerOfRung, readPlanOfTrial, readProposalsOpenAt } from '../store/overview.js';
import { findTrial, readTrials } from '../store/queries.js';
import { outcomeOf, outcomesIn, rowOf } from './rows.js';
import type { Devices, ExperimentView, RunView } from './views.js';

function circuitViews({ placement, circuits }: EvaluationDetails): Pick<RunView, 'placement' | 'circuits'> {
  return {
    placement,
    circuits: mapValues(circuits, ({ qasm, probabilities, counts }) => ({
      qasm,
      probabilities,
      counts: addCounts(counts),
    })),
  };
}

async function readSimulatedRuns(database: Queryable, trial: RecordedTrial, plan: FrozenPlan): Promise<RunView[]> {
  const runs: (RunView & { score: number })[] = [];
  const winner = await findWinnerOfRung(database, plan.campaign, trial.rung);
  const stored = winner?.experiment_id === trial.experiment_id ? winner.analysis : null;
  for (const [index, recipe] of transferVariants(trial.spec, plan.backends).entries()) {
    const details = await findDetails(database, trial.evaluations[index]);
    if (!details) continue;
    const { target_backend: target } = recipe;
    const noise = noiseBackendOf(recipe);
    runs.push({
      label: noise === target ? `Simulated on ${target}` : `Compiled for ${target}, simulated on ${noise}`,
      device: plan.calibrations[noise],
      ...circuitViews(details),
      simulation: { recipe, seed: plan.seed, target: plan.calibrations[target], files: frozenFilesIn(recipe) },
      ...(stored &&
        index === worstBackendIndex(plan.backends, trial.cheap!) && {
          analysis: { error_budget: stored.error_budget, assumptions: stored.assumptions },
        }),
      score: trial.cheap?.per_backend_scores?.[target] ?? 0,
    });
  }
  return runs.sort((a, b) => a.score - b.score).map(({ score, ...run }) => run);
}

async function readHardwareRuns(database: Queryable, trial: RecordedTrial, plan: FrozenPlan): Promise<RunView[]> {
  const run = (trial.expensive as Partial<HardwareScore> | null)?.run;
  if (!run) return [];
  const { backend, calibration_hash: target, comparison } = run;
  const device = await getBlob<Device>(database, target);
  const recipe = hardwareRecipe(plan.config, trial.spec, { backend, device });
  return [
    {
      label: `Hardware tier: ${deviceLabel(backend)}`,
      device: target,
      ...circuitViews(await getBlob<EvaluationDetails>(database, run.details_hash)),
      comparison,
      simulation: null,
      prediction: { recipe, seed: plan.seed, target, files: frozenFilesIn(recipe) },
    },
  ];
}

async function requireTrial(database: Queryable, campaign: string, id: string): Promise<RecordedTrial> {
  const trial = await findTrial(database, campaign, id);
  if (trial) return trial;
  throw new InputError(`Campaign "${campaign}" has no experiment "${id}".`);
}

/** A trial does not name its proposal. It is the oldest that was waiting and turns the incumbent into this recipe. */
async function findProposal(
  database: Queryable,
  campaign: string,
  trial: RecordedTrial,
  rival: RecordedTrial,
): Promise<ExperimentView['proposal']> {
  const proposal = (await readProposalsOpenAt(database, campaign, trial.experiment_id)).find(
    ({ changes }) =>
      fingerprintOf(withChanges(rival.spec, withCircuitReference(changes))) === fingerprintOf(trial.spec),
  );
  return proposal ? { by: proposal.by, reason: proposal.reason } : null;
}

/** An ancestor's error is given only where it was judged as this trial was: on its device, and under its noise. */
async function readDescent(
  database: Queryable,
  { spec }: RecordedTrial,
  readAll: () => Promise<RecordedTrial[]>,
): Promise<Ancestor[]> {
  if (!isFoundCircuit(spec.circuit)) return [];
  // The line may reach back into another campaign.
  for (let circuit = spec.circuit; isReference(circuit); circuit = originOf(circuit)?.parent) {
    await loadFrozenFilesIn(database, circuit);
  }
  const isAlike = (other: RecordedTrial): boolean =>
    ['target_backend', 'heralded', ...JUDGING_FIELDS].every(
      (field) => fieldValue(other.spec, field) === fieldValue(spec, field),
    );
  return descentOf(spec.circuit!, (await readAll()).filter(isAlike));
}

/** `readAll` gives every trial of the campaign, for a caller that has them already. */
export async function readExperiment(
  database: Queryable,
  campaign: string,
  id: string,
  readAll = (): Promise<RecordedTrial[]> => readTrials(database, campaign),
): Promise<ExperimentView> {
  const trial = await requireTrial(database, campaign, id);
  const [plan, step] = await Promise.all([
    readPlanOfTrial(database, campaign, id),
    findStep(database, campaign, trial.rung, trial.step),
  ]);
  const rival = trial.parent_id === null ? undefined : await findTrial(database, campaign, trial.parent_id);
  return {
    trial,
    outcome: outcomeOf(rowOf(trial), outcomesIn(step ? [step] : [])),
    verdict: step?.verdicts[id] ?? null,
    score_name: plan?.config.score.name ?? null,
    magic_bound: protocolOf(trial.spec).state.magicBound,
    margin: plan?.config.tier_policy.cheap_margin ?? null,
    proposal: trial.origin === 'proposed' && rival ? await findProposal(database, campaign, trial, rival) : null,
    descent: plan ? await readDescent(database, trial, readAll) : [],
    rival: rival ? { id: rival.experiment_id, spec: rival.spec, cheap: rival.cheap } : null,
    runs: plan
      ? [...(await readSimulatedRuns(database, trial, plan)), ...(await readHardwareRuns(database, trial, plan))]
      : [],
  };
}

export async function readExperimentFiles(database: Queryable, campaign: string, id: string): Promise<Files> {
  const trial = await requireTrial(database, campaign, id);
  const plan = await readPlanOfTrial(database, campaign, id);
  if (plan && isScored(trial)) return readTrialFiles(database, plan, trial);
  throw new InputError(`${id} has no circuits: it ${plan ? 'is infeasible' : 'was imported'}.`);
}

/** The calibrations that an experiment's runs name, less those in `known`. */
export async function readDevices(
  database: Queryable,
  { runs }: ExperimentView,
  known: Devices = {},
): Promise<Devices> {
  const devices: Devices = {};
  for (const hash of new Set(runs.flatMap(({ device, simulation }) => [device, simulation?.target ?? device]))) {
    if (!(hash in known)) devices[hash] = await getBlob<Device>(database, hash);
  }
  return devices;
}
