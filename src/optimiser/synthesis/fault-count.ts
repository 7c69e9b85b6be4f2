// How a design fares under `uniform` noise, by its sets of one and two faults. This ranks designs, and scores nothing.
import { layersOf } from '../../circuit/layers.js';
import { sum } from '../../common/statistics.js';
import type { EncodedState } from '../../experiment/code/encoded-state.js';
import { type FinalCheck, withFinalCheck } from '../../experiment/code/final-check.js';
import { FaultSimulator } from '../../sim/faults/fault-simulator.js';
import { mechanismsOf } from '../../sim/faults/mechanisms.js';
import { UndetectedSets } from '../../sim/faults/undetected.js';
import { traceLayers } from '../../sim/layer-noise.js';
import { layerRates } from '../../sim/layer-rates.js';
import { type Design, ancillaCountOf, operationsOf } from './design.js';

const PHYSICAL_ERROR = 0.001;
const RATES = layerRates('uniform', PHYSICAL_ERROR);

/** About the share of the sets of three faults that give a logical error, in codes of distance 3. */
const HARMFUL_TRIPLES = 1e-5;

/** A smaller chance of a wrong shot is what amplitudes typed to a few digits leave. */
const ROUNDING = 1e-6;

/** The places at which a fault can occur: each step, and each layer in which a live qubit waits. */
export function sizeOf(design: Design, width: number): number {
  const layers = layersOf(operationsOf(design, width));
  const first = new Map<number, number>();
  const ends = new Map<number, number>();
  layers.forEach((layer, time) => {
    for (const qubit of layer.flatMap(({ qubits }) => qubits)) {
      if (!first.has(qubit)) first.set(qubit, time);
      ends.set(qubit, qubit < width ? layers.length : time + 1);
    }
  });
  const pairs = layers.flat().filter(({ kind }) => kind === 'pair').length;
  return sum([...first].map(([qubit, time]) => ends.get(qubit)! - time)) - pairs;
}

/** The cheapest first. Of those with the same cost, one stays. */
export function ranked(designs: readonly Design[], costOf: (design: Design) => number): Design[] {
  const byCost = new Map(designs.toReversed().map((design) => [costOf(design), design]));
  return [...byCost].sort(([a], [b]) => a - b).map(([, design]) => design);
}

export class FaultCount {
  private readonly simulator: FaultSimulator;
  /** How many faults a shot has, on average. */
  private readonly faults: number;
  private sets?: UndetectedSets;

  /** Throws InputError for a circuit that is past the simulator's limits. */
  constructor(state: EncodedState, design: Design, check: FinalCheck) {
    const { dataQubits } = state.code;
    const layers = layersOf(operationsOf(design, dataQubits.length), dataQubits);
    const channels = traceLayers(layers, RATES, dataQubits).map(({ channel }) => channel);
    const detectors = Array.from({ length: ancillaCountOf(design) }, (_, bit) => ({ bits: [bit] }));
    this.faults = PHYSICAL_ERROR * sizeOf(design, dataQubits.length);
    this.simulator = new FaultSimulator(withFinalCheck(state, { channels, detectors, dataQubits }, check));
  }

  /** With no fault: the share of shots kept if they all hold the state, and otherwise 0. */
  get yield(): number {
    const { kept, wrong } = this.simulator.faultless;
    return wrong < ROUNDING * kept ? kept : 0;
  }

  /** About how many nanoseconds it has taken, as a count that is the same on every machine. */
  get work(): number {
    return this.simulator.work + 20_000 * this.simulator.circuit.channels.length;
  }

  /** Whether it makes the state, and no single fault is harmful. */
  isTolerant(): boolean {
    return this.yield > 0 && this.errorOf(1, 0) === 0;
  }

  /** About the logical error over the yield. Infinity once it is over `limit`, or its pairs take over `workLimit`. */
  costWithin(limit: number, workLimit: number): number {
    const kept = this.yield * Math.exp(-this.faults);
    const others = this.errorOf(1) + HARMFUL_TRIPLES * this.faults ** 3;
    return (others + this.errorOf(2, limit * kept - others, workLimit)) / kept;
  }

  /** The logical error that sets of `order` faults give; Infinity once it is over `limit`, or takes over `workLimit`. */
  private errorOf(order: number, limit = Infinity, workLimit = Infinity): number {
    const sets = (this.sets ??= new UndetectedSets(this.simulator, mechanismsOf(this.simulator)));
    let error = 0;
    const isComplete = sets.forEach(order, workLimit, (chosen, { wrong }) => {
      if (wrong < ROUNDING) return false;
      error += chosen.reduce((chance, index) => chance * sets.mechanisms[index].weight, wrong / this.yield);
      return error > limit;
    });
    return isComplete ? error : Infinity;
  }
}
