import { mapValues } from '../../common/collections.js';
import { sum } from '../../common/statistics.js';
import type { Device } from '../../devices/device.js';
import type { Evolution } from '../../sim/fast/evolve.js';
import type { Averaging } from '../../sim/fast/offsets.js';
import { type Channel, traceParts } from '../../sim/noise.js';
import { type ErrorSource, type TracedChannel, sourcesUnder } from '../../sim/trace.js';
import { readoutInFrame, runAccepted, stateInFrame } from '../measurement/accepted-shots.js';
import { deliveredBy, ifNarrow, judgePrepared, underPauliNoise } from '../measurement/delivered.js';
import { type ExactSimulation, simulateExactly } from '../measurement/exact-run.js';
import { shotStatistics } from '../measurement/shot-statistics.js';
import { type CompiledPreparation, circuitsOf, settingOf, tallyMask, trackingOf } from '../preparation/compiled.js';
import { restrictNoiseDevice } from '../preparation/feasibility.js';
import { postselectionMask } from '../preparation/preparation-of.js';
import { preparedCircuitOf } from '../preparation/prepared-circuit.js';
import type { Tracking } from '../preparation/tracking.js';
import type { Protocol } from '../protocol.js';
import { type FinalCheck, type Recipe, assumedBy, finalCheckOf } from '../recipe.js';
import { type BudgetLine, type BySource, type ErrorBudget, type Loss, shareInteraction } from './budget-shares.js';
import { type FaultShares, rejectionRates, shareFaults } from './fault-shares.js';
import { withOnly } from './sources.js';
import { isCostlyToAverage } from './varied-noise.js';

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
    private readonly recipe: Recipe,
    private readonly device: Device,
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

  /** With every source, from the run that gives the metrics. */
  total(): Record<Loss, number> {
    const { protocol, compiled, recipe, device } = this;
    const postselected = postselectionMask(protocol, recipe);
    return this.lossesIn(
      simulateExactly(compiled, postselected, device, recipe.noise_model),
      tallyMask(compiled, postselected),
    );
  }

  losses(sources: number, averaging: Averaging): Record<Loss, number> {
    // These hold the accepted shots alone, by their readout, so no bit is left to postselect.
    const probabilities = mapValues(this.circuits, (_, name) => {
      const { start, ending } = this.runBody(name, sources, averaging);
      return readoutInFrame(start, ending, this.tracking.frame, settingOf(this.compiled, name));
    });
    const { start, ending } = this.runBody('acceptance', sources, averaging);
    return this.lossesIn({ probabilities, acceptedState: stateInFrame(start, ending, this.tracking.frame) }, 0);
  }

  private lossesIn({ probabilities, acceptedState }: ExactSimulation, mask: number): Record<Loss, number> {
    const { protocol, recipe } = this;
    return {
      logical_infidelity: deliveredBy(protocol.state, acceptedState, finalCheckOf(recipe)).logical_infidelity,
      witness_loss: 1 - shotStatistics(protocol, probabilities, mask, 1).estimates.logical_magic_witness.value,
      rejection: 1 - acceptedState[0],
    };
  }

  private runBody(name: string, sources: number, averaging: Averaging): { start: Evolution; ending: Channel[] } {
    const kept = this.sources.filter((_, i) => (sources >> i) & 1);
    const { body, waits } = this.circuits[name];
    const qubits = this.compiled.dataQubits;
    const key = [sources, averaging, kept.some((source) => TIMED.includes(source)) && waits].join();
    let start = this.bodies.get(key);
    if (!start) this.bodies.set(key, (start = runAccepted(withOnly(body, kept), qubits, this.tracking, averaging)));
    return { start, ending: withOnly(this.circuits[name].ending, kept) };
  }
}

/** Each loss with no noise, with each source alone, and with them all. */
type Losses = Record<'noiseless' | 'all', Record<Loss, number>> & { alone: Record<Loss, number>[] };

/** Where averaging `isCostly`, the offsets are not averaged alone. They get what averaging the whole adds, beyond what leaks do. */
function simulateLosses(noise: PartialNoise, isCostly: boolean): Losses {
  const every = 2 ** noise.sources.length - 1;
  const all = noise.total();
  const alone = noise.sources.map((source, i) => {
    if (!isCostly || source !== 'frequency_offsets') return noise.losses(1 << i, 'standard');
    const leakage = 1 << noise.sources.indexOf('leakage');
    const [own, single, twirled] = [1 << i, every, leakage].map((set) => noise.losses(set, 'independent'));
    const lasting = noise.losses(leakage, 'standard');
    const added = (loss: Loss): number => all[loss] - single[loss] - (lasting[loss] - twirled[loss]);
    return mapValues(own, (value, loss) => Math.max(0, value + added(loss as Loss))) as typeof own;
  });
  return { all, noiseless: noise.losses(0, 'independent'), alone };
}

/** With no density matrix: the totals are judged under Pauli noise, and each source's part comes from counting faults. */
function countLosses(
  lossesUnder: (model: Recipe['noise_model']) => Record<Loss, number>,
  model: Recipe['noise_model'],
  rejections: readonly number[],
  sharesUnder: (check: FinalCheck) => FaultShares,
  check: FinalCheck,
): Losses {
  const noiseless = lossesUnder('none');
  const all = lossesUnder(model);
  const partsOf = (loss: Loss, { alone, together }: FaultShares): number[] =>
    alone.map(
      (part) => noiseless[loss] + (part && ((all[loss] - noiseless[loss]) * part) / sum([...alone, ...together])),
    );
  const errors = partsOf('logical_infidelity', sharesUnder(check));
  const witnessLosses = partsOf('witness_loss', sharesUnder('detect'));
  const alone = rejections.map((rate, i) => ({
    logical_infidelity: errors[i],
    witness_loss: witnessLosses[i],
    rejection: 1 - (1 - noiseless.rejection) * Math.exp(-rate),
  }));
  return { noiseless, alone, all };
}

/** Where a compiled recipe's errors come from, under its noise model, with no drift. */
export function computeErrorBudget(
  protocol: Protocol,
  compiled: CompiledPreparation,
  recipe: Recipe,
  noiseDevice: Device,
  seed = 0,
): ErrorBudget {
  const { state } = protocol;
  const model = recipe.noise_model;
  const check = finalCheckOf(recipe);
  const sources = sourcesUnder(model);
  const device = restrictNoiseDevice(compiled, assumedBy(recipe, noiseDevice));
  const prepared = preparedCircuitOf(compiled, postselectionMask(protocol, recipe), device, model);
  const shares = shareFaults(state, prepared, check, sources);
  const lossesUnder = (noise_model: Recipe['noise_model']): Record<Loss, number> => {
    const noisy = underPauliNoise(protocol, compiled, { ...recipe, noise_model }, device);
    return {
      logical_infidelity: judgePrepared(state, noisy, check, seed).logical_infidelity,
      witness_loss: judgePrepared(state, noisy, 'detect', seed).logical_infidelity,
      rejection: 1 - judgePrepared(state, noisy, check === 'correct' ? check : null, seed).yield,
    };
  };
  const { noiseless, alone, all } =
    ifNarrow(protocol, compiled, model, () =>
      simulateLosses(new PartialNoise(protocol, compiled, recipe, device), isCostlyToAverage(compiled, recipe)),
    ) ??
    countLosses(
      lossesUnder,
      model,
      rejectionRates(prepared, sources),
      (each) => (each === check ? shares : shareFaults(state, prepared, each, sources)),
      check,
    );
  const line = (loss: Loss): BudgetLine => {
    const parts = alone.map((losses) => tidy(losses[loss] - noiseless[loss]));
    return {
      ...bySource(sources, (i) => parts[i]),
      approximation: tidy(noiseless[loss]),
      interaction: tidy(all[loss] - noiseless[loss] - sum(parts)),
      total: tidy(all[loss]),
    };
  };
  return {
    logical_infidelity: line('logical_infidelity'),
    witness_loss: line('witness_loss'),
    rejection: line('rejection'),
    logical_infidelity_shares: shareInteraction(
      line('logical_infidelity'),
      bySource(sources, (i) => shares.together[i]),
    ),
  };
}
