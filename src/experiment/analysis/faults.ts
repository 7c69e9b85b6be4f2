// Every single fault of the `acceptance` circuit before its readout, and what the checks make of it.
import { type Operation } from '../../circuit/circuit.js';
import { sum } from '../../common/statistics.js';
import type { Device } from '../../devices/device.js';
import { qubitsOfChannel } from '../../sim/noise.js';
import type { ErrorSource, TracedChannel } from '../../sim/trace.js';
import { pauliChancesOf } from '../../sim/twirl.js';
import { type CompiledPreparation, circuitOf } from '../preparation/compiled.js';
import { restrictNoiseDevice } from '../preparation/feasibility.js';
import { postselectionMask } from '../preparation/preparation-of.js';
import { preparedCircuitOf } from '../preparation/prepared-circuit.js';
import type { Protocol } from '../protocol.js';
import { type Recipe, assumedBy, finalCheckOf } from '../recipe.js';
import { type ChannelPlace, type ShotChances, SingleFaults } from './single-faults.js';

export interface Fault {
  /** Counts the operations of the `acceptance` circuit from 0. */
  operation: number;
  /** Such as "after ecr 14, 15", "waiting for measure 14" or "after x 3 in the then branch", on physical qubits. */
  where: string;
  source: ErrorSource;
  /** Such as "X14 Z15"; or "misread" for a measurement that records the wrong value. */
  pauli: string;
  /** For a fault in a branch, given that the branch is taken. */
  probability: number;
  /** Given the fault, the chance that the shot is accepted. */
  accepted: number;
  /** Given the fault, the chance that the shot is accepted with a state outside the code. */
  outside_code: number;
  /** Given the fault, the chance that the shot is accepted with a wrong state inside the code. */
  harm: number;
  /** The chance that a shot with no fault is accepted, where that is below 1. */
  accepted_without_fault?: number;
}

export interface FaultSummary {
  examined: number;
  /** Faults that the recipe's checks reject. Each `probability` here is a sum over faults. */
  rejected: { count: number; probability: number };
  /** Faults that pass, and leave the code, so that a later check could catch them. */
  detectable_later: { count: number; probability: number };
  /** Faults that pass with a logical error, which no check can catch. */
  undetectable: { count: number; probability: number };
  /** The sum of probability x harm, over the acceptance with no fault: `logical_infidelity` to first order in the noise. */
  first_order_infidelity: number;
  /** The undetectable faults of greatest probability x harm. */
  worst: Fault[];
  /** The sources of all the undetectable faults. Absent in an analysis of 0.2.0. */
  harmful_sources?: ErrorSource[];
  /** Under `realistic`: the logical error from single leaks that last, to first order. */
  leakage_infidelity?: number;
}

const WORST_LISTED = 12;
const ROUNDING = 1e-9;

/** Less likely than this, a fault is one that the noise does not cause. */
const NO_CHANCE = 1e-15;

/** A fault that is not yet simulated. */
interface Candidate extends Pick<Fault, 'operation' | 'where' | 'source' | 'pauli' | 'probability'> {
  /** Null if it is not worth listing. */
  simulate(): ShotChances | null;
}

export function placeOf(operation: Operation, { channel, source }: TracedChannel): string {
  const name = `${operation.kind === 'gate' ? operation.name : operation.kind} ${operation.qubits.join(', ')}`;
  if (channel.kind === 'flip' || channel.kind === 'zz' || channel.kind === 'offset') return `before ${name}`;
  if (channel.kind === 'leak' && operation.kind === 'measure') return `before ${name}`;
  const isWait = channel.kind === 'relax' && source === 'waiting' && operation.kind !== 'delay';
  return `${isWait ? 'waiting for' : 'after'} ${name}`;
}

export function nameOf(qubits: readonly number[], pauli: number): string {
  const letters = qubits.map((qubit, i) => `${'IXYZ'[(pauli >> (2 * i)) & 3]}${qubit}`);
  return letters.filter((letter) => letter[0] !== 'I').join(' ');
}

const tidy = (value: number): number => Math.max(0, Math.round(value / ROUNDING)) / Math.round(1 / ROUNDING);

/** A Pauli on the qubits of any channel but an exact `rz`, or one misread bit; from the last to the first. */
function listCandidates(
  operations: readonly Operation[],
  traced: readonly TracedChannel[],
  simulator: SingleFaults,
): Candidate[] {
  const candidates = new Map<string, Candidate>();
  const addPaulis = (each: TracedChannel, place: ChannelPlace, where: string): void => {
    const { channel, source } = each;
    const { operation } = traced[place.position];
    const chances = pauliChancesOf(channel);
    for (let index = 1; index < chances.length; index++) {
      const pauli = nameOf(qubitsOfChannel(channel), index);
      const probability = chances[index] < NO_CHANCE ? 0 : chances[index];
      // A gate's depolarizing and its relaxation can cause the same fault.
      const key = `${operation} ${each.operation} ${where} ${source} ${pauli}`;
      const earlier = candidates.get(key)?.probability ?? 0;
      if (earlier === 0) candidates.delete(key);
      const simulate = (): ShotChances => simulator.afterPauli(place, index);
      candidates.set(key, { operation, where, source, pauli, probability: probability + earlier, simulate });
    }
  };
  for (const [position, each] of [...traced.entries()].reverse()) {
    const { channel, source, operation, branches } = each;
    const where = placeOf(operations[operation], each);
    addPaulis(each, { position }, where);
    for (const branch of branches ? (['else', 'then'] as const) : []) {
      const inside = branches![branch];
      for (const [index, inner] of [...inside.traced.entries()].reverse()) {
        const innerWhere = `${placeOf(inside.operations[inner.operation], inner)} in the ${branch} branch`;
        addPaulis(inner, { position, inner: { branch, position: index } }, innerWhere);
      }
    }
    if (channel.kind !== 'measure') continue;
    // Twirled as relaxation is: 0 and 1 are misread alike.
    const probability = (channel.flip0 + channel.flip1) / 2;
    const simulate = (): ShotChances | null => {
      const outcome = simulator.afterMisread(position);
      return outcome && tidy(outcome.accepted) > 0 ? outcome : null;
    };
    candidates.set(`${operation} misread`, { operation, where, source, pauli: 'misread', probability, simulate });
  }
  return [...candidates.values()];
}

/**
 * All single faults that the recipe's noise model can cause, from the last to the first. A misread that nothing uses, or
 * that can only reject a shot, is left out. If none is harmful, any harmful ones to which this calibration happens to give
 * no chance are added, so that a circuit does not pass for fault tolerant by luck.
 */
export function enumerateSingleFaults(
  protocol: Protocol,
  compiled: CompiledPreparation,
  recipe: Recipe,
  noiseDevice: Device,
): Fault[] {
  if (recipe.noise_model === 'none') return [];
  const { operations } = circuitOf(compiled, 'acceptance');
  const device = restrictNoiseDevice(compiled, assumedBy(recipe, noiseDevice));
  const prepared = preparedCircuitOf(compiled, postselectionMask(protocol, recipe), device, recipe.noise_model);
  const simulator = new SingleFaults(protocol.state, prepared, finalCheckOf(recipe));
  const faultless = { accepted: tidy(simulator.faultless.accepted), wrong: tidy(simulator.faultless.wrong) };
  const simulated = ({ simulate, ...fault }: Candidate): Fault[] => {
    const outcome = simulate();
    if (outcome === null) return [];
    return [
      {
        ...fault,
        accepted: tidy(outcome.accepted),
        outside_code: tidy(outcome.outside_code),
        // Only what is beyond the circuit's own error counts.
        harm: tidy(outcome.wrong - faultless.wrong),
        ...(faultless.accepted < 1 && { accepted_without_fault: faultless.accepted }),
      },
    ];
  };
  const candidates = listCandidates(operations, prepared.traced, simulator);
  const faults = candidates.filter(({ probability }) => probability > 0).flatMap(simulated);
  if (faults.some(({ harm }) => harm > 0)) return faults;
  const unlikely = candidates.filter(({ probability }) => probability === 0).flatMap(simulated);
  return [...faults, ...unlikely.filter(({ harm }) => harm > 0)];
}

export function summariseFaults(faults: readonly Fault[]): FaultSummary {
  const tally = (chanceOf: (fault: Fault) => number): { count: number; probability: number } => {
    const some = faults.filter((fault) => chanceOf(fault) > 0);
    return { count: some.length, probability: sum(some.map((fault) => fault.probability * chanceOf(fault))) };
  };
  const harmful = faults.filter(({ harm }) => harm > 0);
  return {
    examined: faults.length,
    rejected: tally(({ accepted, accepted_without_fault = 1 }) => accepted_without_fault - accepted),
    detectable_later: tally(({ outside_code }) => outside_code),
    undetectable: tally(({ harm, accepted, outside_code }) => (harm > 0 ? accepted - outside_code : 0)),
    first_order_infidelity: tally(
      ({ harm, accepted_without_fault = 1 }) => harm / Math.max(accepted_without_fault, ROUNDING),
    ).probability,
    worst: harmful.sort((a, b) => b.probability * b.harm - a.probability * a.harm).slice(0, WORST_LISTED),
    harmful_sources: [...new Set(harmful.map(({ source }) => source))],
  };
}
