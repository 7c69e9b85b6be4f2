// What --hardware would send, worked out with no server and no job.
import type { ExecutionRequest } from '../../campaign/execution.js';
import { costCapOf, leastCostCapOf } from '../../campaign/hardware/budget.js';
import { type CompiledFinalist, compileForHardware, interleaveCircuits } from '../../campaign/hardware/finalists.js';
import { judgeFinalist, shotsToTellApart } from '../../campaign/hardware/finalist-mirrors.js';
import { hardwareBackendOf, usesHardware } from '../../campaign/hardware/jobs.js';
import { type Target, packCircuits } from '../../campaign/hardware/packing.js';
import { toQasm } from '../../circuit/qasm/write.js';
import { InfeasibleError } from '../../common/errors.js';
import { sum } from '../../common/statistics.js';
import { loadDevice } from '../../config/files/devices.js';
import type { Device } from '../../devices/device.js';
import { SHIPPED_DEVICES, isLiveDevice } from '../../devices/shipped.js';
import { circuitSize, circuitsOf } from '../../experiment/preparation/compiled.js';
import type { Recipe } from '../../experiment/recipe.js';
import { NoAccountError } from '../../ibm/account.js';
import { pullCalibration } from '../../ibm/backends.js';
import { connectToIbm } from '../../ibm/client.js';
import { type RungConfig, backendsOf, rungProtocol } from '../../ratchet/rung/config.js';
import { runRungInMemory, scoreRecipe } from '../../ratchet/rung/in-memory.js';
import { describeShotsToConfirm, shotsToConfirm } from '../../ratchet/rung/shots-needed.js';
import { findFeasibleStart } from '../../ratchet/rung/start.js';
import { usableBackends, whyAnyVariantInfeasible } from '../../ratchet/transfer.js';
import { isScored } from '../../ratchet/trial.js';

export interface RungPreview {
  rung: number;
  backend: string;
  simulated: boolean;
  /** The device whose calibration was used, and its date. */
  calibration: string;
  calibrated_at: string;
  /** The starting recipe as it would run. Challengers are not known yet, and are reckoned to cost the same. */
  spec: Recipe;
  circuits: {
    name: string;
    shots: number;
    repeats: number;
    depth: number;
    two_qubit_count: number;
    qasm: string;
  }[];
  /** The most that one step sends. */
  step: {
    recipes: number;
    jobs: number;
    circuits: number;
    shots: number;
    estimated_qpu_seconds: number;
    cost_cap: number;
  };
  steps: number;
  /** The first step's best challenger, if one would be sent, and the `expensive_shots` that would confirm it. */
  best_lead: { mutation: string; shots_needed: number | null; advice: string } | null;
  max_jobs: number;
  max_qpu_seconds: number;
}

export interface DryRun {
  dry_run: true;
  rungs: RungPreview[];
  /** If every step sent all that it may, and the budget stopped none. */
  jobs: number;
  shots: number;
  estimated_qpu_seconds: number;
  warnings: string[];
}

export async function loadTarget(config: RungConfig, backend: string, warnings: Set<string>): Promise<Target> {
  if (!isLiveDevice(backend)) return { backend, device: loadDevice(backend) };
  try {
    return { backend, device: (await pullCalibration(await connectToIbm(config.hardware), backend)).device };
  } catch (error) {
    const snapshot = backend.replace('ibm_', 'fake_');
    if (!(error instanceof NoAccountError && SHIPPED_DEVICES.includes(snapshot))) throw error;
    warnings.add(`The figures come from the snapshot ${snapshot}, and IBM was not asked. ${error.message}`);
    return { backend, device: loadDevice(snapshot) };
  }
}

type CompiledStart = Omit<CompiledFinalist, 'id'> & { target: Target };

/** As a step does before it sends a recipe. */
function judged(
  config: RungConfig,
  spec: Recipe,
  start: CompiledStart,
  seed: number,
  warnings: Set<string>,
): CompiledStart {
  const isSame = isLiveDevice(spec.target_backend) || spec.target_backend === start.target.backend;
  const earlier = isSame ? undefined : loadDevice(spec.target_backend);
  const {
    failure,
    mirror,
    warnings: found,
  } = judgeFinalist(config, start, { today: start.target.device, earlier }, seed);
  for (const text of [...found, ...(failure ? [`${spec.circuit} would be ${failure}.`] : [])]) warnings.add(text);
  return { ...start, mirror };
}

/** As in a campaign, an infeasible starting recipe gives way to the nearest that can run, on whichever device that names. */
async function compileStart(
  { type, seed, customised }: ExecutionRequest,
  config: RungConfig,
  warnings: Set<string>,
): Promise<CompiledStart> {
  // A single experiment never gives way for the hardware tier's sake, nor when the user set its fields.
  const isFixed = type === 'experiment' && (customised || config.hardware.backend_name !== null);
  const targets = new Map<string, Target>();
  const attempt = async (spec: Recipe): Promise<CompiledStart> => {
    const backend = hardwareBackendOf(config, spec);
    const target = targets.get(backend) ?? (await loadTarget(config, backend, warnings));
    targets.set(backend, target);
    return judged(config, spec, { target, ...compileForHardware(config, spec, target, seed) }, seed, warnings);
  };
  const dimensions = isFixed ? {} : config.search_space.dimensions;
  const { found, reason } = await findFeasibleStart(config.bootstrap_incumbent, dimensions, () => true, attempt);
  if (!found) throw new InfeasibleError(reason!);
  return found.result;
}

function recipesAStep({ type }: ExecutionRequest, { tier_policy: policy }: RungConfig): number {
  if (type === 'experiment') return 1;
  const rivals = Math.min(policy.promote_top_k, policy.hardware_budget || Infinity);
  return rivals + Number(policy.confirm_incumbent_on_hardware);
}

/** Simulates the rung's first step from its own starting recipe, as if the hardware tier were off. */
async function findBestLead(
  { type, seed }: ExecutionRequest,
  config: RungConfig,
  start: CompiledStart,
  { estimated_qpu_seconds }: RungPreview['step'],
  warnings: Set<string>,
): Promise<RungPreview['best_lead']> {
  if (type === 'experiment' || config.step_budget === 0) return null;
  const loaded = new Map<string, Device>();
  for (const name of backendsOf(config)) loaded.set(name, (await loadTarget(config, name, warnings)).device);
  const devices = (name: string): Device => loaded.get(name)!;
  const { backends } = usableBackends(rungProtocol(config), config.transfer_backends, devices);
  const options = { seed, calibration_drift: config.tier_policy.calibration_drift, evaluation: 'exact' } as const;
  const { trials, winner } = await runRungInMemory({
    config,
    seed,
    score: (recipe) => scoreRecipe(config, backends, recipe, devices, options),
    mayRun: (recipe) => whyAnyVariantInfeasible(recipe, backends, devices) === null,
    until: () => true,
  });
  if (winner.step === 0) return null;
  const { target, mirror } = start;
  const rival =
    mirror &&
    judged(config, winner.spec, { target, ...compileForHardware(config, winner.spec, target, seed) }, seed, warnings)
      .mirror;
  const shots_needed =
    mirror === undefined
      ? shotsToConfirm(config, trials.find(isScored)!, winner)
      : mirror && rival
        ? shotsToTellApart(mirror, rival)
        : null;
  const secondsWith = (shots: number): number => (estimated_qpu_seconds * shots) / config.tier_policy.expensive_shots;
  const cost = shots_needed
    ? ` A step of ${shots_needed} shots takes about ${Math.ceil(secondsWith(shots_needed))} QPU seconds.`
    : '';
  return {
    mutation: winner.mutation,
    shots_needed,
    advice: describeShotsToConfirm(config, winner.mutation, shots_needed) + cost,
  };
}

function previewRung(
  request: ExecutionRequest,
  config: RungConfig,
  { recipe, compiled, mirror, target }: CompiledStart,
): Omit<RungPreview, 'best_lead'> {
  const finalists = Array.from({ length: recipesAStep(request, config) }, (_, id) => ({
    id: `${id}`,
    recipe,
    compiled,
    mirror,
  }));
  const jobs = packCircuits(
    interleaveCircuits(finalists, new Map([[target.backend, target]])),
    config.hardware.rep_delay,
  );
  const circuits = Object.entries({ ...circuitsOf(compiled), ...mirror?.circuits }).map(([name, circuit]) => {
    const { depth, two_qubit_count } = circuitSize(circuit);
    const repeats = name in compiled.endings ? recipe.repeats : 1;
    return { name, shots: recipe.shots, repeats, depth, two_qubit_count, qasm: toQasm(circuit) };
  });
  return {
    rung: config.rung,
    backend: target.backend,
    simulated: !isLiveDevice(target.backend),
    calibration: target.device.name,
    calibrated_at: target.device.calibratedAt,
    spec: recipe,
    circuits,
    step: {
      recipes: finalists.length,
      jobs: jobs.length,
      circuits: sum(jobs.map(({ pubs }) => pubs.length)),
      shots: sum(jobs.map(({ shots }) => shots)),
      estimated_qpu_seconds: sum(jobs.map(({ seconds }) => seconds)),
      cost_cap: sum(jobs.map(({ seconds }) => costCapOf(seconds))),
    },
    steps: request.type === 'rung' || request.type === 'ratchet' ? config.step_budget : 1,
    max_jobs: config.hardware.max_jobs,
    max_qpu_seconds: config.hardware.max_qpu_seconds,
  };
}

/** It only reads from IBM: the list of devices, and a calibration. */
export async function dryRun(request: ExecutionRequest): Promise<DryRun> {
  const warnings = new Set<string>();
  const rungs: RungPreview[] = [];
  const total = (figure: keyof RungPreview['step']): number =>
    sum(rungs.map(({ step, steps }) => step[figure] * steps));
  for (const config of request.configs.filter((each) => usesHardware(request, each))) {
    const start = await compileStart(request, config, warnings);
    const preview = previewRung(request, config, start);
    rungs.push({ ...preview, best_lead: await findBestLead(request, config, start, preview.step, warnings) });
    const { max_jobs, max_qpu_seconds } = config.hardware;
    // The last job needs room beyond its estimate.
    const last = preview.step.estimated_qpu_seconds;
    const needed = total('estimated_qpu_seconds') + leastCostCapOf(last) - last;
    if (total('jobs') > max_jobs || needed > max_qpu_seconds) {
      warnings.add(
        `Rung ${config.rung} may run out of budget: max_jobs is ${max_jobs}, max_qpu_seconds ${max_qpu_seconds}.`,
      );
    }
  }
  const totals = { jobs: total('jobs'), shots: total('shots'), estimated_qpu_seconds: total('estimated_qpu_seconds') };
  return { dry_run: true, rungs, ...totals, warnings: [...warnings] };
}
