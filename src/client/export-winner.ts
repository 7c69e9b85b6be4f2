// A winner as files: its circuits exactly as they were scored, and a rung file that gives its result again.
import { join, resolve } from 'node:path';
import type { ExperimentResult } from '../campaign/results.js';
import type { FrozenPlan, Incumbent, RecordedTrial, WinnerAnalysis } from '../campaign/rung.js';
import { mapValues } from '../common/collections.js';
import { InputError } from '../common/errors.js';
import { listedWithAnd } from '../common/format.js';
import { type WrittenStim, writeCircuits } from '../config/files/circuit-folder.js';
import { refuseToReplace, writeAtomically } from '../config/files/write.js';
import type { CircuitSize } from '../experiment/preparation/compiled.js';
import type { Recipe } from '../experiment/recipe.js';
import { transferVariants, worstBackendIndex } from '../ratchet/transfer.js';
import { isScored } from '../ratchet/trial.js';
import type { Queryable } from '../store/database.js';
import { type StoredExecution, findTrial, readExecutions, readRungs } from '../store/queries.js';
import { RECIPE_HEADER, type ScoringPlan, deviceFolder, readRecipeFiles, readScoredCircuits } from './trial-files.js';

const RUNG_FILE = 'winner.yaml';

export interface WrittenCircuits extends WrittenStim {
  placement: number[];
  data_qubits: number[];
  circuits: Record<string, { path: string } & CircuitSize>;
}

/** Writes the circuits of one of a trial's evaluations: that on the rung's `index`th backend, where it has several. */
export async function writeScoredCircuits(
  database: Queryable,
  plan: Pick<FrozenPlan, 'backends' | 'calibrations'>,
  trial: RecordedTrial,
  folder: string,
  index = 0,
): Promise<WrittenCircuits> {
  const { details, ...judged } = await readScoredCircuits(database, plan, trial, index);
  const { paths, ...stim } = writeCircuits(judged, folder);
  const circuits = mapValues(details.circuits, ({ depth, size, two_qubit_count }, name) => {
    return { path: paths[name], depth, size, two_qubit_count };
  });
  return { placement: details.placement, data_qubits: details.data_qubits, circuits, ...stim };
}

interface FoundWinner {
  plan: ScoringPlan;
  trial: Incumbent;
  analysis: WinnerAnalysis | null;
  /** False for the incumbent of a rung that has not ended. */
  is_final: boolean;
}

/** A campaign with no rung has single experiments, and the newest stands as its winner. */
async function findExperiment(database: Queryable, campaign: string, newest: StoredExecution): Promise<FoundWinner> {
  const { execution, outcome } = newest;
  const id = (outcome?.result as Partial<ExperimentResult> | null)?.experiment_id;
  const trial = id === undefined ? undefined : await findTrial(database, campaign, id);
  if (!trial || !isScored(trial))
    throw new InputError(`Campaign "${campaign}" has no winner whose circuits could be written.`);
  return { plan: { ...execution, config: execution.configs[0] }, trial, analysis: null, is_final: true };
}

export async function findWinner(database: Queryable, campaign: string, asked?: number): Promise<FoundWinner> {
  const [newest] = await readExecutions(database, campaign);
  const rungs = new Map((await readRungs(database, campaign)).map((each) => [each.plan.config.rung, each]));
  if (rungs.size === 0 && asked === undefined) return findExperiment(database, campaign, newest);
  const order = [...rungs.keys(), ...newest.execution.configs.map(({ rung }) => rung)];
  const stored = rungs.get(asked ?? order.findLast((rung) => rungs.has(rung))!);
  if (!stored) {
    const known = rungs.size > 0 ? `It has ${listedWithAnd([...rungs.keys()].map(String))}.` : 'Leave --rung out.';
    throw new InputError(`--rung: campaign "${campaign}" has no rung ${asked}. ${known}`);
  }
  const trial = await findTrial(database, campaign, stored.progress.incumbent_id);
  if (!trial || !isScored(trial)) throw new Error('The database lacks the winner. Run "qratchet rebuild".');
  return {
    plan: stored.plan,
    trial,
    analysis: stored.result?.winner.analysis ?? null,
    is_final: stored.result !== null,
  };
}

export interface ExportedWinner extends WrittenCircuits {
  rung: number;
  experiment_id: string;
  is_final: boolean;
  /** Under transfer, its worst. The circuits for each other backend are in a folder of that name. */
  device: string;
  other_devices: Record<string, WrittenCircuits>;
  spec: Recipe;
  score: number;
  /** Of these circuits with no drift. Null where only the figure under drift is known. */
  logical_infidelity: number | null;
  rung_file: string;
}

export async function exportWinner(
  database: Queryable,
  campaign: string,
  folder: string,
  rung?: number,
): Promise<ExportedWinner> {
  const { plan, trial, analysis, is_final } = await findWinner(database, campaign, rung);
  const rung_file = join(folder, RUNG_FILE);
  refuseToReplace(rung_file, '--out', (text) => text.startsWith(RECIPE_HEADER));
  const worst = worstBackendIndex(plan.backends, trial.cheap);
  const spec = transferVariants(trial.spec, plan.backends)[worst];
  const written = await writeScoredCircuits(database, plan, trial, folder, worst);
  const other_devices: ExportedWinner['other_devices'] = {};
  for (const [index, name] of plan.backends.entries()) {
    if (index === worst) continue;
    other_devices[name] = await writeScoredCircuits(database, plan, trial, join(folder, deviceFolder(name)), index);
  }
  const recipeFiles = await readRecipeFiles(database, plan, trial, RUNG_FILE, (path) => resolve(folder, path));
  for (const [path, text] of Object.entries(recipeFiles)) writeAtomically(join(folder, path), text);
  const undrifted = plan.config.tier_policy.calibration_drift === 0 ? trial.cheap.metrics.logical_infidelity : null;
  return {
    rung: trial.rung,
    experiment_id: trial.experiment_id,
    is_final,
    device: spec.target_backend,
    spec,
    score: trial.cheap.score,
    logical_infidelity: undrifted ?? analysis?.error_budget.logical_infidelity.total ?? null,
    ...written,
    other_devices,
    rung_file,
  };
}
