// One experiment in full. Nothing is simulated here: the page does that, on a thread of its own.
import { type HardwareScore, deviceLabel } from '../campaign/hardware/jobs.js';
import type { FrozenPlan, RecordedTrial } from '../campaign/rung.js';
import { addCounts } from '../circuit/circuit.js';
import { mapValues } from '../common/collections.js';
import { InputError } from '../common/errors.js';
import type { Device } from '../devices/device.js';
import { frozenFilesIn } from '../experiment/frozen-files.js';
import type { EvaluationDetails } from '../experiment/metrics.js';
import { noiseBackendOf } from '../experiment/recipe.js';
import { transferVariants } from '../ratchet/transfer.js';
import { getBlob } from '../store/blobs.js';
import type { Queryable } from '../store/database.js';
import { findDetails } from '../store/evaluations.js';
import { findStep, readPlanOfTrial } from '../store/overview.js';
import { findTrial } from '../store/queries.js';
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
      score: trial.cheap?.per_backend_scores?.[target] ?? 0,
    });
  }
  return runs.sort((a, b) => a.score - b.score).map(({ score, ...run }) => run);
}

async function readHardwareRuns(database: Queryable, { expensive }: RecordedTrial): Promise<RunView[]> {
  const run = (expensive as Partial<HardwareScore> | null)?.run;
  if (!run) return [];
  const circuits = circuitViews(await getBlob<EvaluationDetails>(database, run.details_hash));
  const label = `Hardware tier: ${deviceLabel(run.backend)}`;
  return [{ label, device: run.calibration_hash, ...circuits, comparison: run.comparison, simulation: null }];
}

export async function readExperiment(database: Queryable, campaign: string, id: string): Promise<ExperimentView> {
  const trial = await findTrial(database, campaign, id);
  if (!trial) throw new InputError(`Campaign "${campaign}" has no experiment "${id}".`);
  const [plan, step] = await Promise.all([
    readPlanOfTrial(database, campaign, id),
    findStep(database, campaign, trial.rung, trial.step),
  ]);
  const rival = trial.parent_id === null ? undefined : await findTrial(database, campaign, trial.parent_id);
  return {
    trial,
    outcome: outcomeOf(rowOf(trial), outcomesIn(step ? [step] : [])),
    verdict: step?.verdicts[id] ?? null,
    rival: rival ? { id: rival.experiment_id, spec: rival.spec, cheap: rival.cheap } : null,
    runs: [
      ...(plan ? await readSimulatedRuns(database, trial, plan) : []),
      ...(await readHardwareRuns(database, trial)),
    ],
  };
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
