import { mapValues } from '../../common/collections.js';
import { countBits, sum } from '../../common/statistics.js';
import type { Device } from '../../devices/device.js';
import type { Evolution } from '../../sim/fast/evolve.js';
import type { Averaging } from '../../sim/fast/offsets.js';
import { type Channel, traceParts } from '../../sim/noise.js';
import { type CommonSource, type ErrorSource, type TracedChannel, sourcesUnder } from '../../sim/trace.js';
import { readoutInFrame, runAccepted, stateInFrame } from '../measurement/accepted-shots.js';
import { shotStatistics } from '../measurement/shot-statistics.js';
import { type CompiledPreparation, circuitsOf, settingOf, trackingOf } from '../preparation/compiled.js';
import { restrictNoiseDevice } from '../preparation/feasibility.js';
import { postselectionMask } from '../preparation/preparation-of.js';
import type { Tracking } from '../preparation/tracking.js';
import type { Protocol } from '../protocol.js';
import { type Recipe, assumedBy } from '../recipe.js';
import { type Fault, enumerateSingleFaults } from './faults.js';
import { withOnly } from './sources.js';

/** The sources that only `realistic` has are absent under the other models. */
export type BySource = Record<CommonSource, number> & Partial<Record<ErrorSource, number>>;

/** Each source's entry is the loss that it causes with the others switched off. All entries add up to `total`. */
export interface BudgetLine extends BySource {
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
  logical_infidelity_shares?: BySource;
}

export type Loss = Exclude<keyof ErrorBudget, 'logical_infidelity_shares'>;

/** Below this, a difference of exact figures is rounding. */
const ROUNDING = 1e-13;

/** The sources whose channels depend on how long qubits wait. */
const TIMED: readonly ErrorSource[] = ['waiting', 'zz', 'frequency_offsets'];

const tidy = (value: number): number => (Math.abs(value) < ROUNDING ? 0 : value);

function bySource(sources: readonly ErrorSource[], valueOf: (index: number) => number): BySource {
  return Object.fromEntries(sources.map((source, i) => [source, valueOf(i)])) as BySource;
}

/** A recipe's circuits, simulated with only some sources of noise. A set of sources is a mask over `sources`. */
class PartialNoise {
  readonly sources: readonly ErrorSource[];
  private readonly circuits: Record<string, { body: TracedChannel[]; ending: TracedChannel[]; waits: string }>;
  private readonly tracking: Tracking;
  /** The accepted state that each body leaves, by its sources and its `waits`, in which alone bodies differ. */
  private readonly bodies = new Map<string, Evolution>();

  constructor(
    private readonly protocol: Protocol,
    private readonly compiled: CompiledPreparation,
    recipe: Recipe,
    device: Device,
  ) {
    this.sources = sourcesUnder(recipe.noise_model);
    this.tracking = trackingOf(compiled, postselectionMask(protocol, recipe));
    this.circuits = mapValues(circuitsOf(compiled), ({ operations }) => {
      const { body, ending } = traceParts(operations, compiled.body.length, device, recipe.noise_model);
      const waits = JSON.stringify(
        body
          .filter(({ source, channel }) => TIMED.includes(source) && channel.kind !== 'if')
          .map(({ channel }) => channel),
      );
      return { body, ending, waits };
    });
  }

  logicalInfidelity(sources: number, averaging: Averaging = 'standard'): number {
    const { start, ending } = this.runBody('acceptance', sources, averaging);
    return this.protocol.state.qualityOf(stateInFrame(start, ending, this.tracking.frame)).logical_infidelity;
  }

  losses(sources: number): Record<Loss, number> {
    // These hold the accepted shots alone, by their readout, so no bit is left to postselect.
    const tallies = mapValues(this.circuits, (_, name) => {
      const { start, ending } = this.runBody(name, sources, 'standard');
      return readoutInFrame(start, ending, this.tracking.frame, settingOf(this.compiled, name));
    });
    return {
      logical_infidelity: this.logicalInfidelity(sources),
      witness_loss: 1 - shotStatistics(this.protocol, tallies, 0, 1).estimates.logical_magic_witness.value,
      rejection: 1 - sum([...tallies.acceptance]),
    };
  }

  private runBody(name: string, sources: number, averaging: Averaging): { start: Evolution; ending: Channel[] } {
    const kept = this.sources.filter((_, i) => (sources >> i) & 1);
    const { body, waits } = this.circuits[name];
    const qubits = this.compiled.dataQubits;
    const key = [
      sources,
      kept.includes('frequency_offsets') && averaging,
      kept.some((source) => TIMED.includes(source)) && waits,
    ].join();
    let start = this.bodies.get(key);
    if (!start) this.bodies.set(key, (start = runAccepted(withOnly(body, kept), qubits, this.tracking, averaging)));
    return { start, ending: withOnly(this.circuits[name].ending, kept) };
  }
}

/**
 * Shapley values: what each set of sources adds beyond its subsets is split equally among its members. Only the whole
 * is simulated with the offsets' correlation, and what that adds goes to the offsets.
 */
function shareAmongSources(noise: PartialNoise): BySource {
  const { sources } = noise;
  const added: number[] = [];
  for (let set = 0; set < 2 ** sources.length; set++) {
    added.push(
      noise.logicalInfidelity(set, 'independent') - sum(added.filter((_, subset) => (subset & set) === subset)),
    );
  }
  const correlation = noise.logicalInfidelity(added.length - 1) - sum(added);
  return bySource(sources, (i) => {
    const share = sum(added.map((loss, set) => ((set >> i) & 1 ? loss / countBits(set) : 0)));
    return tidy(sources[i] === 'frequency_offsets' ? share + correlation : share);
  });
}

/** Where a compiled recipe's errors come from, by exact simulation under its noise model, with no drift. */
export function computeErrorBudget(
  protocol: Protocol,
  compiled: CompiledPreparation,
  recipe: Recipe,
  noiseDevice: Device,
  faults: readonly Fault[] = enumerateSingleFaults(protocol, compiled, recipe, noiseDevice),
): ErrorBudget {
  const noise = new PartialNoise(
    protocol,
    compiled,
    recipe,
    restrictNoiseDevice(compiled, assumedBy(recipe, noiseDevice)),
  );
  const noiseless = noise.losses(0);
  const alone = noise.sources.map((_, i) => noise.losses(1 << i));
  const all = noise.losses(2 ** noise.sources.length - 1);
  const line = (loss: Loss): BudgetLine => {
    const parts = alone.map((losses) => tidy(losses[loss] - noiseless[loss]));
    return {
      ...bySource(noise.sources, (i) => parts[i]),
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
    ...(isSecondOrder && { logical_infidelity_shares: shareAmongSources(noise) }),
  };
}
