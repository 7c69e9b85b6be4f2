// What --hardware would send, worked out with no server and no job.
import { type Target, packCircuits } from '../../activities/hardware/pack.js';
import { circuitsOf, compileForHardware } from '../../activities/hardware/recipes.js';
import { costCapOf } from '../../campaign/hardware-budget.js';
import { hardwareBackendOf, isLiveDevice, usesHardware } from '../../campaign/hardware.js';
import type { JobRequest } from '../../campaign/job.js';
import { InfeasibleError } from '../../common/errors.js';
import { sum } from '../../common/statistics.js';
import { SHIPPED_DEVICES } from '../../devices/shipped.js';
import { circuitOf } from '../../experiment/compiled-recipe.js';
import { CIRCUIT_NAMES, type CircuitName } from '../../experiment/metrics.js';
import type { Recipe } from '../../experiment/recipe.js';
import { loadDevice } from '../../files/devices.js';
import { NoAccountError } from '../../ibm/account.js';
import { pullCalibration } from '../../ibm/backends.js';
import { connectToIbm } from '../../ibm/client.js';
import type { RungConfig } from '../../ratchet/config.js';
import { startingAlternatives } from '../../ratchet/strategies/starting.js';
import { costOf } from '../../sim/cost.js';
import { toQasm } from '../../sim/qasm/write.js';

const MOST_STAND_INS = 1000;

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
    name: CircuitName;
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

async function targetOf(config: RungConfig, warnings: Set<string>): Promise<Target> {
  const backend = hardwareBackendOf(config, config.bootstrap_incumbent);
  if (!isLiveDevice(backend)) return { backend, device: loadDevice(backend) };
  try {
    return { backend, device: (await pullCalibration(await connectToIbm(config.hardware), backend)).device };
  } catch (error) {
    const twin = backend.replace('ibm_', 'fake_');
    if (!(error instanceof NoAccountError && SHIPPED_DEVICES.includes(twin))) throw error;
    warnings.add(`The figures come from the snapshot ${twin}, and IBM was not asked. ${error.message}`);
    return { backend, device: loadDevice(twin) };
  }
}

/** As in a rung, an infeasible starting recipe gives way to the nearest that can run. */
function compileStart(request: JobRequest, config: RungConfig, target: Target): ReturnType<typeof compileForHardware> {
  const start = config.bootstrap_incumbent;
  const alternatives = startingAlternatives(start, config.search_space.dimensions);
  let first: InfeasibleError | undefined;
  for (let spec: Recipe | undefined = start, tries = 0; spec && tries < MOST_STAND_INS; tries++) {
    try {
      return compileForHardware(config, spec, target, request.seed);
    } catch (error) {
      if (!(error instanceof InfeasibleError) || request.type === 'experiment') throw error;
      first ??= error;
    }
    spec = alternatives.next().value?.spec;
  }
  throw first;
}

function recipesAStep({ type }: JobRequest, { tier_policy: policy }: RungConfig): number {
  if (type === 'experiment') return 1;
  const rivals = Math.min(policy.promote_top_k, policy.hardware_budget || Infinity);
  return rivals + Number(policy.confirm_incumbent_on_hardware);
}

function previewOf(request: JobRequest, config: RungConfig, target: Target): RungPreview {
  const { recipe, compiled } = compileStart(request, config, target);
  const entrants = Array.from({ length: recipesAStep(request, config) }, (_, id) => ({
    id: `${id}`,
    recipe,
    compiled,
  }));
  const parcels = packCircuits(circuitsOf(entrants, new Map([[target.backend, target]])));
  const circuits = CIRCUIT_NAMES.map((name) => {
    const circuit = circuitOf(compiled, name);
    const { depth, twoQubitGates } = costOf(circuit.operations);
    const { shots, repeats } = recipe;
    return { name, shots, repeats, depth, two_qubit_count: twoQubitGates, qasm: toQasm(circuit) };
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
      recipes: entrants.length,
      jobs: parcels.length,
      circuits: sum(parcels.map(({ pubs }) => pubs.length)),
      shots: sum(parcels.map(({ shots }) => shots)),
      estimated_qpu_seconds: sum(parcels.map(({ seconds }) => seconds)),
      cost_cap: sum(parcels.map(({ seconds }) => costCapOf(seconds))),
    },
    steps: request.type === 'rung' || request.type === 'ratchet' ? config.step_budget : 1,
    max_jobs: config.hardware.max_jobs,
    max_qpu_seconds: config.hardware.max_qpu_seconds,
  };
}

/** It only reads from IBM: the list of devices, and a calibration. */
export async function dryRun(request: JobRequest): Promise<DryRun> {
  const warnings = new Set<string>();
  const rungs: RungPreview[] = [];
  const total = (figure: keyof RungPreview['step']): number =>
    sum(rungs.map(({ step, steps }) => step[figure] * steps));
  for (const config of request.configs.filter((each) => usesHardware(request, each))) {
    rungs.push(previewOf(request, config, await targetOf(config, warnings)));
    const { max_jobs, max_qpu_seconds } = config.hardware;
    if (total('jobs') > max_jobs || total('estimated_qpu_seconds') > max_qpu_seconds) {
      warnings.add(
        `Rung ${config.rung} may run out of budget: max_jobs is ${max_jobs}, max_qpu_seconds ${max_qpu_seconds}.`,
      );
    }
  }
  const totals = { jobs: total('jobs'), shots: total('shots'), estimated_qpu_seconds: total('estimated_qpu_seconds') };
  return { dry_run: true, rungs, ...totals, warnings: [...warnings] };
}
