import { mapValues } from '../../common/collections.js';
import { sum } from '../../common/statistics.js';
import type { Device } from '../../devices/device.js';
import { type Evolution, evolve, stateWhere } from '../../sim/fast/evolve.js';
import { type ExactSimulation, simulateExactly } from '../measurement/exact-run.js';
import { shotStatistics } from '../measurement/shot-statistics.js';
import { type CompiledPreparation, circuitsOf } from '../preparation/compiled.js';
import { restrictNoiseDevice } from '../preparation/feasibility.js';
import { type Protocol, postselectionMask } from '../protocol.js';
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
type TracedCircuits = Record<string, { body: TracedChannel[]; ending: TracedChannel[] }>;

/** Below this, a difference of exact figures is rounding. */
const ROUNDING = 1e-13;

function lossesOf(protocol: Protocol, postselected: number, { probabilities, acceptedState }: ExactSimulation): Losses {
  const { acceptance, estimates } = shotStatistics(protocol, probabilities, postselected, 1);
  return {
    logical_infidelity: protocol.state.qualityOf(acceptedState).logical_infidelity,
    witness_loss: 1 - estimates.logical_magic_witness.value,
    rejection: 1 - acceptance.value,
  };
}

function simulateWithOnly(
  source: ErrorSource | null,
  circuits: TracedCircuits,
  dataQubits: readonly number[],
  postselected: number,
): ExactSimulation {
  const evolveBody = (name: string): Evolution => evolve(withOnly(circuits[name].body, source), dataQubits);
  const shared = evolveBody('acceptance');
  // The bodies differ only in their waits.
  const hasOwnBody = (name: string): boolean =>
    source === 'waiting' && name !== 'acceptance' && circuits[name].body.some((each) => each.source === source);
  const beforeReadout = withOnly(circuits.acceptance.ending, source).filter(({ kind }) => kind !== 'measure');
  return {
    probabilities: mapValues(
      circuits,
      ({ ending }, name) => evolve(withOnly(ending, source), [], hasOwnBody(name) ? evolveBody(name) : shared).states,
    ),
    acceptedState: stateWhere(evolve(beforeReadout, dataQubits, shared), (bits) => !(bits & postselected)),
  };
}

/** Where a compiled recipe's errors come from, by exact simulation under its noise model, with no drift. */
export function computeErrorBudget(
  protocol: Protocol,
  compiled: CompiledPreparation,
  recipe: Recipe,
  noiseDevice: Device,
): ErrorBudget {
  const device = restrictNoiseDevice(compiled, noiseDevice);
  const postselected = postselectionMask(protocol, recipe);
  const circuits = mapValues(circuitsOf(compiled), ({ operations }) => {
    const traced = traceChannels(operations, device, recipe.noise_model);
    const body = traced.filter(({ operation }) => operation < compiled.body.length);
    return { body, ending: traced.slice(body.length) };
  });
  const [noiseless, ...alone] = [null, ...ERROR_SOURCES].map((source) =>
    lossesOf(protocol, postselected, simulateWithOnly(source, circuits, compiled.dataQubits, postselected)),
  );
  const all = lossesOf(protocol, postselected, simulateExactly(compiled, postselected, device, recipe.noise_model));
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
