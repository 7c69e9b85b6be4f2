// Every single Pauli fault of the `acceptance` circuit before its readout, and what the checks make of it.
import type { Operation } from '../../circuit/circuit.js';
import { sum } from '../../common/statistics.js';
import type { Device } from '../../devices/device.js';
import type { Channel } from '../../sim/noise.js';
import type { EncodedState } from '../code/encoded-state.js';
import { type CompiledPreparation, circuitOf } from '../preparation/compiled.js';
import { restrictNoiseDevice } from '../preparation/feasibility.js';
import { type Protocol, postselectionMask } from '../protocol.js';
import type { Recipe } from '../recipe.js';
import { type FaultEffect, PauliPropagator } from './propagation.js';
import { type ErrorSource, traceChannels } from './sources.js';

export interface Fault {
  /** Counts the operations of the `acceptance` circuit from 0. */
  operation: number;
  /** Such as "after ecr 14, 15" or "waiting for measure 14", on physical qubits. */
  where: string;
  source: ErrorSource;
  /** Such as "X14 Z15". */
  pauli: string;
  probability: number;
  /** Given the fault, the chance that the shot is accepted. */
  accepted: number;
  /** Given the fault, the chance that the shot is accepted with a state outside the code. */
  outside_code: number;
  /** Given the fault, the chance that the shot is accepted with a wrong state inside the code. */
  harm: number;
}

export interface FaultSummary {
  examined: number;
  /** Faults that the recipe's checks reject. Each `probability` here is a sum over faults. */
  rejected: { count: number; probability: number };
  /** Faults that pass, and leave the code, so that a later check could catch them. */
  detectable_later: { count: number; probability: number };
  /** Faults that pass with a logical error, which no check can catch. */
  undetectable: { count: number; probability: number };
  /** The sum of probability x harm: `logical_infidelity` to first order in the noise. */
  first_order_infidelity: number;
  /** The undetectable faults of greatest probability x harm. */
  worst: Fault[];
}

const WORST_LISTED = 12;
const ROUNDING = 1e-9;

type Outcome = Pick<Fault, 'accepted' | 'outside_code' | 'harm'>;

/** The chance of each Pauli, by `pauliIndex`. Relaxation is twirled: it keeps its rates and loses its pull toward |0>. */
function pauliErrorsOf(channel: Channel): { qubits: readonly number[]; chances: number[] } {
  if (channel.kind === 'relax') {
    const flip = (1 - channel.population) / 4;
    return { qubits: [channel.qubit], chances: [0, flip, flip, (1 - channel.coherence) / 2 - flip] };
  }
  if (channel.kind !== 'gate' || channel.depolarizing === 0) return { qubits: [], chances: [] };
  const count = 4 ** channel.gate.qubits.length;
  return { qubits: channel.gate.qubits, chances: new Array<number>(count).fill(channel.depolarizing / count) };
}

function placeOf(operation: Operation, source: ErrorSource): string {
  const name = `${operation.kind === 'gate' ? operation.name : operation.kind} ${operation.qubits.join(', ')}`;
  return `${source === 'waiting' && operation.kind !== 'delay' ? 'waiting for' : 'after'} ${name}`;
}

function nameOf(qubits: readonly number[], pauli: number): string {
  const letters = qubits.map((qubit, i) => `${'IXYZ'[(pauli >> (2 * i)) & 3]}${qubit}`);
  return letters.filter((letter) => letter[0] !== 'I').join(' ');
}

/** Each effect is worked out once. Harm is counted beyond what the circuit does with no fault. */
function faultClassifier(
  target: EncodedState,
  propagation: PauliPropagator,
  postselected: number,
): (effect: FaultEffect) => Outcome {
  const known = new Map<FaultEffect, Outcome>();
  const tidy = (value: number): number => Math.max(0, Math.round(value / ROUNDING)) / Math.round(1 / ROUNDING);
  const outcomeOf = (effect: FaultEffect, harmless: number): Outcome => {
    const state = propagation.acceptedState(effect, postselected);
    const { codespace_rate, state_fidelity } = target.qualityOf(state);
    return {
      accepted: tidy(state[0]),
      outside_code: tidy(state[0] * (1 - codespace_rate)),
      harm: tidy(state[0] * (codespace_rate - state_fidelity) - harmless),
    };
  };
  const faultless = outcomeOf(0n, 0).harm;
  return (effect) => known.get(effect) ?? known.set(effect, outcomeOf(effect, faultless)).get(effect)!;
}

/** All single faults that the recipe's noise model can cause, from the last to the first. */
export function enumerateSingleFaults(
  protocol: Protocol,
  compiled: CompiledPreparation,
  recipe: Recipe,
  noiseDevice: Device,
): Fault[] {
  const { operations } = circuitOf(compiled, 'acceptance');
  const traced = traceChannels(operations, restrictNoiseDevice(compiled, noiseDevice), recipe.noise_model).filter(
    ({ channel, operation }) => operation < compiled.body.length || channel.kind !== 'measure',
  );
  const propagation = new PauliPropagator(
    traced.map(({ channel }) => channel),
    compiled.dataQubits,
  );
  const classify = faultClassifier(protocol.state, propagation, postselectionMask(protocol, recipe));
  const faults = new Map<string, Fault>();
  for (const { channel, source, operation } of traced.toReversed()) {
    const { qubits, chances } = pauliErrorsOf(channel);
    const where = chances.length > 0 ? placeOf(operations[operation], source) : '';
    for (let index = 1; index < chances.length; index++) {
      if (chances[index] < 1e-15) continue;
      // A gate's depolarizing and its relaxation can cause the same fault.
      const pauli = nameOf(qubits, index);
      const key = `${operation} ${source} ${pauli}`;
      const probability = chances[index] + (faults.get(key)?.probability ?? 0);
      faults.set(key, {
        operation,
        where,
        source,
        pauli,
        probability,
        ...classify(propagation.effectOf(qubits, index)),
      });
    }
    propagation.stepBack();
  }
  return [...faults.values()];
}

export function summariseFaults(faults: readonly Fault[]): FaultSummary {
  const tally = (chanceOf: (fault: Fault) => number): { count: number; probability: number } => {
    const some = faults.filter((fault) => chanceOf(fault) > 0);
    return { count: some.length, probability: sum(some.map((fault) => fault.probability * chanceOf(fault))) };
  };
  const harmful = faults.filter(({ harm }) => harm > 0);
  return {
    examined: faults.length,
    rejected: tally(({ accepted }) => 1 - accepted),
    detectable_later: tally(({ outside_code }) => outside_code),
    undetectable: tally(({ harm, accepted, outside_code }) => (harm > 0 ? accepted - outside_code : 0)),
    first_order_infidelity: tally(({ harm }) => harm).probability,
    worst: harmful.sort((a, b) => b.probability * b.harm - a.probability * a.harm).slice(0, WORST_LISTED),
  };
}
