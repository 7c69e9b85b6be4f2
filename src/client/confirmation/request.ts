// What `confirm` is asked to measure, as a rung config, and its plan with no server.
import { join } from 'node:path';
import { EARLIER_CALIBRATION, type ConfirmationPlan, planConfirmation } from '../../campaign/confirmation/plan.js';
import type { LostLead } from '../../campaign/confirmation/result.js';
import type { Target } from '../../campaign/hardware/packing.js';
import { InputError } from '../../common/errors.js';
import { hashOf } from '../../common/hash.js';
import { readManifest } from '../../config/files/circuit-folder.js';
import { readTextFile } from '../../config/files/text.js';
import { parseChoice } from '../../config/input/scalars.js';
import { applyOverride, parseOverride, pathOf } from '../../config/overrides.js';
import { parseRungConfig } from '../../config/rung.js';
import { isAbstractDevice } from '../../devices/abstract.js';
import type { Device } from '../../devices/device.js';
import { canonicalDeviceName } from '../../devices/shipped.js';
import { withCircuitReference } from '../../experiment/frozen-files.js';
import { MAX_CIRCUIT_CHARACTERS } from '../../experiment/recipe-schema.js';
import { type Recipe, finalCheckOf, recipeAssumptions } from '../../experiment/recipe.js';
import { protocolFieldsOf } from '../../protocols/index.js';
import { rungProtocol } from '../../ratchet/rung/config.js';
import { worstBackendIndex } from '../../ratchet/transfer.js';
import type { Queryable } from '../../store/database.js';
import { confirmationNameOf, readExecutions } from '../../store/queries.js';
import { findWinner } from '../export-winner.js';
import { loadTarget } from '../hardware/dry-run.js';
import { type StartRequest, buildStartRequest } from '../start-request.js';
import { readScoredCircuits } from '../trial-files.js';

/** A placed circuit, as it was last judged. */
export interface JudgedSource {
  /** The config's name. */
  name: string;
  recipe: Partial<Recipe>;
  device: Device;
}

export function readFolderSource(folder: string): JudgedSource {
  const manifest = readManifest(folder);
  if (!manifest)
    throw new InputError(`${folder} does not say what its circuits are for. Write it with "qratchet evaluate --out".`);
  const { protocol, noise_model, assumptions, device } = manifest;
  const circuit = readTextFile(join(folder, 'acceptance.qasm'), MAX_CIRCUIT_CHARACTERS);
  return {
    name: 'A confirmation',
    recipe: withCircuitReference({ protocol, circuit, noise_model, ...assumptions }),
    device,
  };
}

export async function readWinnerSource(database: Queryable, campaign: string): Promise<JudgedSource> {
  if ((await readExecutions(database, campaign)).length === 0)
    throw new InputError(`"${campaign}" is neither a folder nor a campaign. "qratchet list" gives the campaigns.`);
  const { plan, trial } = await findWinner(database, campaign);
  const { texts, spec, device } = await readScoredCircuits(
    database,
    plan,
    trial,
    worstBackendIndex(plan.backends, trial.cheap),
  );
  const recipe = {
    protocol: protocolFieldsOf(spec).name,
    circuit: texts.acceptance,
    noise_model: spec.noise_model,
    final_check: finalCheckOf(spec),
    ...recipeAssumptions(spec),
  };
  return { name: confirmationNameOf(campaign), recipe: withCircuitReference(recipe), device };
}

export interface ConfirmOptions {
  device: string;
  maxQpuSeconds: number;
  noise?: string;
  /** Keys of a rung file's `hardware`, and the recipe's `assumed_*` fields. */
  set?: readonly string[];
  seed?: number;
  campaign?: string;
}

const MOST_JOBS = 1000;
const SETTABLE = /^(hardware\.(?!backend_name|max_qpu_seconds)|bootstrap_incumbent\.assumed_)/;

/** With no campaign given it is named by what it asks, so that the same command finds its jobs again. */
export function buildConfirmation(
  { name, recipe, device: earlier }: JudgedSource,
  options: ConfirmOptions,
): StartRequest {
  const target_backend = canonicalDeviceName(options.device);
  if (isAbstractDevice(target_backend))
    throw new InputError(
      `--device: ${target_backend} is abstract, and runs no circuit. Name one of IBM's, such as ibm_fez, or fake_fez to rehearse.`,
    );
  const noise_model =
    options.noise === undefined
      ? recipe.noise_model === 'realistic' || earlier.lattice
        ? 'realistic'
        : 'scheduled'
      : parseChoice('--noise', options.noise, ['scheduled', 'realistic'] as const);
  let content: object = {
    name,
    bootstrap_incumbent: { ...recipe, target_backend, noise_model, optimization_level: 3 },
    tier_policy: { enable_hardware: true },
    hardware: { max_qpu_seconds: options.maxQpuSeconds, max_jobs: MOST_JOBS },
  };
  for (const override of (options.set ?? []).map(parseOverride)) {
    const config = parseRungConfig(content, 'confirm');
    if (!SETTABLE.test(pathOf(rungProtocol(config), override)?.join('.') ?? ''))
      throw new InputError(`--set ${override.key}: give a key of hardware, such as instance, or an assumed_* field.`);
    content = applyOverride(content, config, override);
  }
  const input = { configs: [{ ...parseRungConfig(content, 'confirm') }], hardware: true, seed: options.seed };
  const { request, devices } = buildStartRequest('confirm', input);
  const campaign = options.campaign ?? `confirm-${hashOf([request, [...devices]]).slice(0, 8)}`;
  const start = buildStartRequest('confirm', { ...input, campaign });
  if (!earlier.lattice) start.devices.set(EARLIER_CALIBRATION, earlier);
  return start;
}

export interface Preview {
  plan: ConfirmationPlan | LostLead;
  target: Target;
  warnings: string[];
}

/** The plan that a worker would make now. It only reads from IBM. */
export async function previewConfirmation({ request, devices }: StartRequest): Promise<Preview> {
  const [config] = request.configs;
  const warnings = new Set<string>();
  const target = await loadTarget(config, config.bootstrap_incumbent.target_backend, warnings);
  const plan = planConfirmation({ config, target, earlier: devices.get(EARLIER_CALIBRATION), seed: request.seed });
  if ('refusal' in plan) throw new InputError(plan.refusal);
  return { plan, target, warnings: [...warnings] };
}
