import { bitsOfMask } from '../../circuit/circuit.js';
import type { PauliVector } from '../../circuit/pauli.js';
import { mapValues } from '../../common/collections.js';
import { countBits, sum } from '../../common/statistics.js';
import type { Device } from '../../devices/device.js';
import { type Evolution, acceptedState, evolve } from '../../sim/fast/evolve.js';
import type { Channel } from '../../sim/noise.js';
import { shotStatistics } from '../measurement/shot-statistics.js';
import { type CompiledPreparation, circuitsOf } from '../preparation/compiled.js';
import { restrictNoiseDevice } from '../preparation/feasibility.js';
import { postselectionMask } from '../preparation/preparation-of.js';
import type { Protocol } from '../protocol.js';
import type { Recipe } from '../recipe.js';
import { type Fault, enumerateSingleFaults } from './faults.js';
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
  /**
   * Only where no single fault does harm, so that all logical error comes from faults together. Each source has its own
   * part and an equal share of what it does with others: half, for a pair. With `approximation` they add up to the total.
   */
  logical_infidelity_shares?: Record<ErrorSource, number>;
}

export type Loss = Exclude<keyof ErrorBudget, 'logical_infidelity_shares'>;

/** Below this, a difference of exact figures is rounding. */
const ROUNDING = 1e-13;

const WAITING = 1 << ERROR_SOURCES.indexOf('waiting');

const tidy = (value: number): number => (Math.abs(value) < ROUNDING ? 0 : value);

function bySource(valueOf: (index: number) => number): Record<ErrorSource, number> {
  return Object.fromEntries(ERROR_SOURCES.map((source, i) => [source, valueOf(i)])) as Record<ErrorSource, number>;
}

/** A recipe's circuits, simulated with only some sources of noise. A set of sources is a mask over `ERROR_SOURCES`. */
class PartialNoise {
  private readonly circuits: Record<string, { body: TracedChannel[]; ending: TracedChannel[]; waits: string }>;
  private readonly postselected: number[];
  /** The accepted state that each body leaves, by its sources and its `waits`, in which alone bodies differ. */
  private readonly bodies = new Map<string, PauliVector>();

  constructor(
    private readonly protocol: Protocol,
    private readonly compiled: CompiledPreparation,
    recipe: Recipe,
    device: Device,
  ) {
    this.postselected = bitsOfMask(postselectionMask(protocol, recipe));
    this.circuits = mapValues(circuitsOf(compiled), ({ operations }) => {
      const traced = traceChannels(operations, device, recipe.noise_model);
      const body = traced.filter(({ operation }) => operation < compiled.body.length);
      const waits = JSON.stringify(body.filter(({ source, channel }) => source === 'waiting' && channel.kind !== 'if'));
      return { body, ending: traced.slice(body.length), waits };
    });
  }

  logicalInfidelity(sources: number): number {
    const { start, ending } = this.runBody('acceptance', sources);
    const beforeReadout = ending.filter(({ kind }) => kind !== 'measure');
    return this.protocol.state.qualityOf(evolve(beforeReadout, start.qubits, start).states).logical_infidelity;
  }

  losses(sources: number): Record<Loss, number> {
    // These hold the accepted shots alone, by their readout, so no bit is left to postselect.
    const tallies = mapValues(this.circuits, (_, name) => {
      const { start, ending } = this.runBody(name, sources);
      return evolve(ending, [], start).states;
    });
    return {
      logical_infidelity: this.logicalInfidelity(sources),
      witness_loss: 1 - shotStatistics(this.protocol, tallies, 0, 1).estimates.logical_magic_witness.value,
      rejection: 1 - sum([...tallies.acceptance]),
    };
  }

  private runBody(name: string, sources: number): { start: Evolution; ending: Channel[] } {
    const kept = ERROR_SOURCES.filter((_, i) => (sources >> i) & 1);
    const { body, waits } = this.circuits[name];
    const qubits = this.compiled.dataQubits;
    const key = `${sources} ${sources & WAITING ? waits : ''}`;
    let states = this.bodies.get(key);
    if (!states) this.bodies.set(key, (states = acceptedState(withOnly(body, kept), qubits, this.postselected)));
    return { start: { bits: [], qubits, states }, ending: withOnly(this.circuits[name].ending, kept) };
  }
}

/** Shapley values: what each set of sources adds beyond its subsets is split equally among its members. */
function shareAmongSources(lossWith: (sources: number) => number): Record<ErrorSource, number> {
  const added: number[] = [];
  for (let set = 0; set < 2 ** ERROR_SOURCES.length; set++) {
    added.push(lossWith(set) - sum(added.filter((_, subset) => (subset & set) === subset)));
  }
  return bySource((i) => tidy(sum(added.map((loss, set) => ((set >> i) & 1 ? loss / countBits(set) : 0)))));
}

/** Where a compiled recipe's errors come from, by exact simulation under its noise model, with no drift. */
export function computeErrorBudget(
  protocol: Protocol,
  compiled: CompiledPreparation,
  recipe: Recipe,
  noiseDevice: Device,
  faults: readonly Fault[] = enumerateSingleFaults(protocol, compiled, recipe, noiseDevice),
): ErrorBudget {
  const noise = new PartialNoise(protocol, compiled, recipe, restrictNoiseDevice(compiled, noiseDevice));
  const noiseless = noise.losses(0);
  const alone = ERROR_SOURCES.map((_, i) => noise.losses(1 << i));
  const all = noise.losses(2 ** ERROR_SOURCES.length - 1);
  const line = (loss: Loss): BudgetLine => {
    const parts = alone.map((losses) => tidy(losses[loss] - noiseless[loss]));
    return {
      ...bySource((i) => parts[i]),
      approximation: tidy(noiseless[loss]),
      interaction: tidy(all[loss] - noiseless[loss] - sum(parts)),
      total: tidy(all[loss]),
    };
  };
  const isSecondOrder = faults.length > 0 && faults.every(({ harm }) => harm === 0);
  return {
    logical_infidelity: line('logical_infidelity'),
    witness_loss: line('witness_loss'),
    rejection: line('rejection'),
    ...(isSecondOrder && { logical_infidelity_shares: shareAmongSources((set) => noise.logicalInfidelity(set)) }),
  };
}
