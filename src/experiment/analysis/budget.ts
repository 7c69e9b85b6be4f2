import { sum } from '../../common/statistics.js';
import type { Device } from '../../devices/device.js';
import { type Evolution, evolve, stateWhere } from '../../sim/fast/evolve.js';
import { stateQuality } from '../code/encoded-state.js';
import { type ExactRun, simulateExactly } from '../measurement/exact-run.js';
import { rejectionMask, shotStatistics } from '../measurement/shot-statistics.js';
import { type CircuitName, forEachCircuit } from '../metrics.js';
import { type CompiledPreparation, circuitOf } from '../preparation/compiled.js';
import { restrictNoiseDevice } from '../preparation/feasibility.js';
import type { Recipe } from '../recipe.js';
import { ERROR_SOURCES, type ErrorSource, type TracedChannel, traceChannels, withOnly } from './sources.js';

/** Each source's entry is the loss that it causes with the other three switched off. All entries add up to `total`. */
export interface BudgetLine extends Record<ErrorSource, number> {
  /** The loss with no noise at all, which only a compiler that was allowed to approximate leaves. */
  approximation: number;
  /** The rest: what sources do only together, such as a gate error whose syndrome is misread. It may be negative. */
  interaction: number;
  total: number;
}

export interface ErrorBudget {
  /** Of the state before readout, so here `readout` is only that of the syndrome. */
  logical_infidelity: BudgetLine;
  /** 1 - `logical_magic_witness`. */
  witness_loss: BudgetLine;
  /** 1 - `acceptance_rate`. */
  rejection: BudgetLine;
}

type Losses = Record<keyof ErrorBudget, number>;
type TracedCircuits = Record<CircuitName, { body: TracedChannel[]; ending: TracedChannel[] }>;

/** Below this, a difference of exact figures is rounding. */
const ROUNDING = 1e-13;

function lossesOf({ probabilities, delivered }: ExactRun, recipe: Recipe): Losses {
  const { acceptance, witness } = shotStatistics(probabilities, recipe, 1);
  return {
    logical_infidelity: stateQuality(delivered).logical_infidelity,
    witness_loss: 1 - witness.value,
    rejection: 1 - acceptance.value,
  };
}

function runWithOnly(
  source: ErrorSource | null,
  circuits: TracedCircuits,
  dataQubits: readonly number[],
  rejected: number,
): ExactRun {
  const runBody = (name: CircuitName): Evolution => evolve(withOnly(circuits[name].body, source), dataQubits);
  const shared = runBody('acceptance');
  // The four bodies differ only in their waits.
  const hasOwnBody = (name: CircuitName): boolean =>
    source === 'waiting' && name !== 'acceptance' && circuits[name].body.some((each) => each.source === source);
  const beforeReadout = withOnly(circuits.acceptance.ending, source).filter(({ kind }) => kind !== 'measure');
  return {
    probabilities: forEachCircuit(
      (name) => evolve(withOnly(circuits[name].ending, source), [], hasOwnBody(name) ? runBody(name) : shared).states,
    ),
    delivered: stateWhere(evolve(beforeReadout, dataQubits, shared), (bits) => !(bits & rejected)),
  };
}

/** Where a compiled recipe's errors come from, by exact simulation under its noise model, with no drift. */
export function computeErrorBudget(compiled: CompiledPreparation, recipe: Recipe, noiseDevice: Device): ErrorBudget {
  const device = restrictNoiseDevice(compiled, noiseDevice);
  const circuits = forEachCircuit((name) => {
    const traced = traceChannels(circuitOf(compiled, name).operations, device, recipe.noise_model);
    const body = traced.filter(({ operation }) => operation < compiled.body.length);
    return { body, ending: traced.slice(body.length) };
  });
  const [noiseless, ...alone] = [null, ...ERROR_SOURCES].map((source) =>
    lossesOf(runWithOnly(source, circuits, compiled.dataQubits, rejectionMask(recipe)), recipe),
  );
  const all = lossesOf(simulateExactly(compiled, recipe, device, recipe.noise_model), recipe);
  const tidy = (value: number): number => (Math.abs(value) < ROUNDING ? 0 : value);
  const line = (loss: keyof Losses): BudgetLine => {
    const parts = alone.map((losses) => tidy(losses[loss] - noiseless[loss]));
    return {
      ...(Object.fromEntries(ERROR_SOURCES.map((source, i) => [source, parts[i]])) as Record<ErrorSource, number>),
      approximation: tidy(noiseless[loss]),
      interaction: tidy(all[loss] - noiseless[loss] - sum(parts)),
      total: tidy(all[loss]),
    };
  };
  return {
    logical_infidelity: line('logical_infidelity'),
    witness_loss: line('witness_loss'),
    rejection: line('rejection'),
  };
}
