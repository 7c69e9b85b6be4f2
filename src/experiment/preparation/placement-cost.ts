// What `layout_method: least_error` makes least, and a quick estimate of it by which the placer ranks placements.
import { gate } from '../../circuit/circuit.js';
import { getOrAdd } from '../../common/collections.js';
import { sum } from '../../common/statistics.js';
import { type CouplingGraph, couplingGraph, pairKey } from '../../compile/coupling-graph.js';
import type { PlacementCost } from '../../compile/layout/placer.js';
import type { Device } from '../../devices/device.js';
import { noisyChannels } from '../../sim/noise.js';
import { pauliChancesOf } from '../../sim/twirl.js';
import { type GateSensitivity, computeSensitivities } from '../analysis/sensitivity.js';
import type { RankingMetrics } from '../measurement/exact-run.js';
import type { Preparation, Protocol } from '../protocol.js';

/** Two faults can hide each other. This times the square of all gate errors is about the logical error that they add. */
const PAIR_WEIGHT = 0.08;

/** Readout is no part of logical error, but a state must be read to be believed: 1% of witness is worth 4% of error. */
const WITNESS_POWER = 4;

/** The logical error, raised so that it cannot be bought down with rejected shots or unreadable qubits. */
export function penalisedError({
  logical_infidelity,
  acceptance_rate,
  logical_magic_witness,
}: Pick<RankingMetrics, 'logical_infidelity' | 'acceptance_rate' | 'logical_magic_witness'>): number {
  return logical_infidelity / Math.max(acceptance_rate * logical_magic_witness ** WITNESS_POWER, Number.EPSILON);
}

/** The logical error from one gate when its two qubits are these physical ones. */
function logicalErrorOn(
  graph: CouplingGraph,
  { gate: own, mixed, single }: GateSensitivity,
  physical: readonly number[],
): number {
  const couplers = graph.couplers.get(pairKey(graph, physical[0], physical[1]))!;
  const coupler = couplers.reduce((best, next) => (next.error < best.error ? next : best));
  const errors = noisyChannels([gate(coupler.gate, coupler.qubits)], graph.device, 'aer').map((channel) => {
    if (channel.kind !== 'relax') return channel.kind === 'gate' ? channel.depolarizing * mixed : 0;
    const side = physical.indexOf(channel.qubit);
    // A qubit that is the target of only one of the two gates, ours and the device's, relaxes with X and Z exchanged.
    const isConjugated =
      (own.name === 'cx' && side === 1) !== (coupler.gate !== 'cz' && coupler.qubits[1] === channel.qubit);
    const [x, y, z] = isConjugated ? single[side].toReversed() : single[side];
    const [, flip, , phase] = pauliChancesOf(channel);
    const pulse = graph.device.qubits[channel.qubit].gates.sx?.error ?? 0;
    // A pulse's error is half of X, Y and Z each, and about one comes before the gate and one after.
    return flip * (x + y) + phase * z + (pulse * (x + y + z + 2 * mixed)) / 2;
  });
  return sum(errors);
}

/** An estimate of `penalisedError` for a preparation that is placed as written. */
export function logicalErrorCost(protocol: Protocol, preparation: Preparation, device: Device): PlacementCost {
  const graph = couplingGraph(device);
  const pairs = [...preparation.encoder, ...preparation.checks].flatMap(({ kind, qubits }) =>
    kind === 'gate' && qubits.length === 2 ? [qubits] : [],
  );
  /** Each gate with its logical error by `pairKey`. Left until a placement fits, since many circuits fit nowhere. */
  let gates: { sensitivity: GateSensitivity; errors: Map<number, number> }[] | undefined;
  return (physical, limit) => {
    let gateErrors = 0;
    let readoutErrors = 0;
    for (const [a, b] of pairs) {
      if (!graph.neighbours[physical[a]]?.includes(physical[b])) return Infinity;
      gateErrors += graph.couplerError[pairKey(graph, physical[a], physical[b])];
    }
    for (let qubit = 0; qubit < physical.length; qubit++) {
      const weight = preparation.outputQubits.includes(qubit) ? WITNESS_POWER : 1;
      readoutErrors += weight * graph.readoutErrors.reported[physical[qubit]];
    }
    const penalty = Math.exp(gateErrors + readoutErrors);
    let error = PAIR_WEIGHT * gateErrors ** 2;
    gates ??= computeSensitivities(protocol.state, preparation).map((sensitivity) => ({
      sensitivity,
      errors: new Map(),
    }));
    for (const { sensitivity, errors } of gates) {
      if (error * penalty >= limit) break;
      const [a, b] = sensitivity.gate.qubits;
      const key = pairKey(graph, physical[a], physical[b]);
      error += getOrAdd(errors, key, () => logicalErrorOn(graph, sensitivity, [physical[a], physical[b]]));
    }
    return error * penalty;
  };
}
