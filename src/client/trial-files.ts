// A trial as the text of files: its circuits exactly as they were scored, and a rung file that gives its result again.
import { stringify } from 'yaml';
import type { FrozenPlan, Incumbent, RecordedTrial } from '../campaign/rung.js';
import { mapValues } from '../common/collections.js';
import { InputError } from '../common/errors.js';
import { FROZEN_CALIBRATION } from '../config/files/calibration-files.js';
import { type JudgedCircuits, folderFiles, protocolInPlace } from '../config/files/circuit-folder.js';
import { loadDevice } from '../config/files/devices.js';
import type { Device } from '../devices/device.js';
import { BUILT_IN_DEVICES } from '../devices/shipped.js';
import { isReference, qasmOf } from '../experiment/frozen-files.js';
import type { EvaluationDetails } from '../experiment/metrics.js';
import { noiseBackendOf } from '../experiment/recipe.js';
import { describeScore } from '../ratchet/scores/index.js';
import { transferVariants, worstBackendIndex } from '../ratchet/transfer.js';
import { toBlob } from '../store/blob-codec.js';
import { getBlob } from '../store/blobs.js';
import type { Queryable } from '../store/database.js';
import { findDetails } from '../store/evaluations.js';

export const RECIPE_HEADER = '# Written by qratchet export.';

export type ScoringPlan = Pick<FrozenPlan, 'config' | 'seed' | 'backends' | 'calibrations'>;

/** Texts by their paths within one folder. */
export type Files = Record<string, string>;

/** One of a trial's evaluations: that on the rung's `index`th backend, where it has several. */
export async function readScoredCircuits(
  database: Queryable,
  { backends, calibrations }: Pick<FrozenPlan, 'backends' | 'calibrations'>,
  trial: RecordedTrial,
  index: number,
): Promise<JudgedCircuits & { details: EvaluationDetails }> {
  if (trial.imported) throw new InputError(`${trial.experiment_id} was imported, and the original kept no circuits.`);
  const details = await findDetails(database, trial.evaluations[index]);
  if (!details) throw new Error(`The database lacks the circuits of ${trial.experiment_id}.`);
  const spec = transferVariants(trial.spec, backends)[index];
  return {
    details,
    texts: mapValues(details.circuits, ({ qasm }) => qasm),
    spec,
    device: await getBlob<Device>(database, calibrations[noiseBackendOf(spec)]),
    target: await getBlob<Device>(database, calibrations[spec.target_backend]),
  };
}

/** Under transfer, the folder for the circuits of a device that is not the worst. */
export function deviceFolder(name: string): string {
  return name.replace(/\W+/g, '_');
}

/**
 * The rung file, under `fileName`, and a folder for each frozen calibration that is not today's shipped one.
 * `locate` turns such a folder's path into the name that the rung file gives it.
 */
export async function readRecipeFiles(
  database: Queryable,
  { config, seed, backends, calibrations }: ScoringPlan,
  trial: Incumbent,
  fileName: string,
  locate: (path: string) => string,
): Promise<Files> {
  const files: Files = {};
  async function keep(name: string): Promise<string> {
    const hash = calibrations[name];
    if (BUILT_IN_DEVICES.includes(name) && toBlob(loadDevice(name)).hash === hash) return name;
    const folder = `device-${hash.slice(0, 8)}`;
    files[`${folder}/${FROZEN_CALIBRATION}`] = JSON.stringify(await getBlob(database, hash));
    return locate(folder);
  }
  const spec = transferVariants(trial.spec, backends)[worstBackendIndex(backends, trial.cheap)];
  const { rung, name, tier_policy, score } = config;
  const target_backend = await keep(spec.target_backend);
  const noise_backend = await keep(noiseBackendOf(spec));
  const file = {
    rung,
    name,
    seed,
    bootstrap_incumbent: {
      ...spec,
      ...(spec.protocol && { protocol: protocolInPlace(spec.protocol) }),
      ...(isReference(spec.circuit) && { circuit: qasmOf(spec.circuit) }),
      target_backend,
      noise_backend: noise_backend === target_backend ? null : noise_backend,
    },
    transfer_backends: await Promise.all(backends.map(keep)),
    step_budget: 0,
    tier_policy: { ...tier_policy, enable_hardware: false },
    score,
  };
  const about = `${trial.experiment_id} scored ${describeScore(score.name, trial.cheap.score)}`;
  const header = `${RECIPE_HEADER} ${about}.\n# To score it again: qratchet run-experiment --config ${fileName}\n`;
  return { ...files, [fileName]: header + stringify(file) };
}

/** The folder that `export --format qasm` writes, for any trial, and with no path of this machine in it. */
export async function readTrialFiles(database: Queryable, plan: ScoringPlan, trial: Incumbent): Promise<Files> {
  const files: Files = {};
  const worst = worstBackendIndex(plan.backends, trial.cheap);
  for (const index of trial.evaluations.keys()) {
    const scored = await readScoredCircuits(database, plan, trial, index);
    const folder = index === worst ? '' : `${deviceFolder(scored.spec.target_backend)}/`;
    for (const [name, text] of Object.entries(folderFiles(scored).files)) files[folder + name] = text;
  }
  return { ...files, ...(await readRecipeFiles(database, plan, trial, 'recipe.yaml', (path) => `./${path}`)) };
}
