// Every way to lay a circuit on a device with no routing, ranked by an estimate of its logical error.
import { gate } from '../../circuit/circuit.js';
import { sum } from '../../common/statistics.js';
import { type CouplingGraph, pairKey } from '../../compile/coupling-graph.js';
import { type Preparation, qubitCountOf } from '../../protocols/t-422/preparation.js';
import { noisyChannels } from '../../sim/noise.js';
import { type GateSensitivity, computeSensitivities } from '../analysis/sensitivity.js';
import type { RankingMetrics } from '../measurement/exact-run.js';

/** Two faults can hide each other. This times the square of all gate errors is about the logical error that they add. */
const PAIR_WEIGHT = 0.08;

/** Readout is no part of logical error, but a state must be read to be believed: 1% of witness is worth 4% of error. */
const WITNESS_POWER = 4;

/** What a placement should make least. Its error cannot be bought down with rejected shots or unreadable qubits. */
export function burdenOf({ logical_infidelity, acceptance_rate, logical_magic_witness }: RankingMetrics): number {
  return logical_infidelity / Math.max(acceptance_rate * logical_magic_witness ** WITNESS_POWER, Number.EPSILON);
}

interface Price {
  /** The logical error from single faults. */
  logical: number;
  /** The errors of all gates, and of all readouts by their weight in the burden. */
  gates: number;
  readout: number;
}

/** Stands for the burden. It only grows as qubits are added, which lets the search prune. */
function estimateOf({ logical, gates, readout }: Price): number {
  return (logical + PAIR_WEIGHT * gates ** 2) * Math.exp(gates + readout);
}

/** The logical error from one gate when its two qubits are these physical ones. */
function harmOn(
  graph: CouplingGraph,
  { gate: own, mixed, single }: GateSensitivity,
  physical: readonly number[],
): number {
  const couplers = graph.couplers.get(pairKey(graph, physical[0], physical[1]))!;
  const coupler = couplers.reduce((best, next) => (next.error < best.error ? next : best));
  const harms = noisyChannels([gate(coupler.gate, coupler.qubits)], graph.device, 'aer').map((channel) => {
    if (channel.kind !== 'relax') return channel.kind === 'gate' ? channel.depolarizing * mixed : 0;
    const side = physical.indexOf(channel.qubit);
    // A qubit that is the target of only one of the two gates, ours and the device's, relaxes with X and Z exchanged.
    const isTurned =
      (own.name === 'cx' && side === 1) !== (coupler.gate !== 'cz' && coupler.qubits[1] === channel.qubit);
    const [x, y, z] = isTurned ? single[side].toReversed() : single[side];
    const flip = (1 - channel.population) / 4;
    const pulse = graph.device.qubits[channel.qubit].gates.sx?.error ?? 0;
    // A pulse's error is half of X, Y and Z each, and about one comes before the gate and one after.
    return flip * (x + y) + ((1 - channel.coherence) / 2 - flip) * z + (pulse * (x + y + z + 2 * mixed)) / 2;
  });
  return sum(harms);
}

/** The qubits in an order in which each has a gate with an earlier one. */
function connectedOrder(exposures: readonly GateSensitivity[]): number[] {
  const order = new Set([0]);
  for (const qubit of order) {
    for (const { gate: own } of exposures) if (own.qubits.includes(qubit)) own.qubits.forEach((q) => order.add(q));
  }
  return [...order];
}

/** A branch-and-bound search that places one qubit after another. */
class PlacementSearch {
  readonly best: { qubits: number[]; estimate: number }[] = [];
  private readonly order: number[];
  /** For each place in `order`, the gates between that qubit and earlier ones, with their harm by `pairKey`. */
  private readonly links: { exposure: GateSensitivity; harms: Map<number, number> }[][];
  private readonly qubits: number[];
  private readonly delivered: readonly number[];

  constructor(
    logical: Preparation,
    private readonly graph: CouplingGraph,
    private readonly count: number,
  ) {
    const exposures = computeSensitivities(logical);
    this.delivered = logical.delivered;
    this.order = connectedOrder(exposures);
    this.links = this.order.map((_, depth) =>
      exposures
        .filter(({ gate: own }) => Math.max(...own.qubits.map((qubit) => this.order.indexOf(qubit))) === depth)
        .map((exposure) => ({ exposure, harms: new Map() })),
    );
    this.qubits = new Array<number>(qubitCountOf(logical)).fill(-1);
    this.extend(0, { logical: 0, gates: 0, readout: 0 });
  }

  private extend(depth: number, price: Price): void {
    const { best, order, qubits, graph } = this;
    const estimate = estimateOf(price);
    if (best.length === this.count && estimate >= best[this.count - 1].estimate) return;
    if (depth === order.length) {
      best.splice(best.findLastIndex((each) => each.estimate <= estimate) + 1, 0, { qubits: [...qubits], estimate });
      best.splice(this.count);
      return;
    }
    const weight = this.delivered.includes(order[depth]) ? WITNESS_POWER : 1;
    const partner = this.links[depth][0]?.exposure.gate.qubits.find((qubit) => qubit !== order[depth]);
    for (const physical of partner === undefined ? graph.components.flat() : graph.neighbours[qubits[partner]]!) {
      if (qubits.includes(physical)) continue;
      qubits[order[depth]] = physical;
      const next = this.priced(depth, {
        ...price,
        readout: price.readout + weight * graph.readoutErrors.reported[physical],
      });
      if (next) this.extend(depth + 1, next);
      qubits[order[depth]] = -1;
    }
  }

  /** Adds the gates of the qubit just placed. Null if one of them has no live coupler. */
  private priced(depth: number, price: Price): Price | null {
    const { graph } = this;
    for (const { exposure, harms } of this.links[depth]) {
      const [a, b] = exposure.gate.qubits.map((qubit) => this.qubits[qubit]);
      const key = pairKey(graph, a, b);
      if (!graph.couplers.has(key)) return null;
      if (!harms.has(key)) harms.set(key, harmOn(graph, exposure, [a, b]));
      price.logical += harms.get(key)!;
      price.gates += graph.couplerError[key];
    }
    return price;
  }
}

/** The best `count`, each the physical qubit of every qubit. None if the circuit needs routing on this device. */
export function bestPlacements(logical: Preparation, graph: CouplingGraph, count: number): number[][] {
  return new PlacementSearch(logical, graph, count).best.map(({ qubits }) => qubits);
}
