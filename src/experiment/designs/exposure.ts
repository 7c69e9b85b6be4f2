// How much logical error each fault of a circuit's two-qubit gates would cause, whatever device it runs on.
import { EXACT_ENDS, pulsesOf } from '../../compile/pulses.js';
import { stepsOf } from '../../compile/steps.js';
import { sum } from '../../common/statistics.js';
import { type Gate, type Operation, gate } from '../../sim/circuit.js';
import { idealChannels } from '../../sim/noise.js';
import { type Effect, Propagation } from '../analysis/propagation.js';
import { qualityOf } from '../delivered-state.js';
import type { LogicalCircuit } from '../logical-circuit.js';

/** Chances that a fault just after a gate passes the checks, stays in the code space and spoils the state. */
export interface Exposure {
  /** A `cx` or `cz`. */
  gate: Gate;
  /** For both of its qubits fully mixed. */
  mixed: number;
  /** For X, Y and Z on each of its qubits alone. */
  single: [x: number, y: number, z: number][];
}

const EVERY_BIT = 0xffff;

/** One for each two-qubit gate, the last first. */
export function exposuresOf({ encoder, checks, delivered }: LogicalCircuit): Exposure[] {
  const operations = stepsOf([...encoder, ...checks]).flatMap((step): Operation[] => {
    if (step.kind === 'turn') return pulsesOf(step.qubits[0], step.rotation, EXACT_ENDS);
    return [step.kind === 'link' ? gate(step.name, step.qubits) : step];
  });
  const channels = idealChannels(operations);
  const propagation = new Propagation(channels, delivered);
  const harms = new Map<Effect, number>();
  const harmOf = (effect: Effect): number => {
    if (!harms.has(effect)) {
      const state = propagation.acceptedState(effect, EVERY_BIT);
      const { codespace_rate, state_fidelity } = qualityOf(state);
      harms.set(effect, Math.max(0, state[0] * (codespace_rate - state_fidelity)));
    }
    return harms.get(effect)!;
  };

  const exposures: Exposure[] = [];
  for (const channel of channels.toReversed()) {
    if (channel.kind === 'gate' && channel.gate.qubits.length === 2) {
      const harm = Array.from({ length: 16 }, (_, pauli) => harmOf(propagation.effectOf(channel.gate.qubits, pauli)));
      const single: Exposure['single'] = [1, 4].map((unit) => [harm[unit], harm[2 * unit], harm[3 * unit]]);
      exposures.push({ gate: channel.gate, mixed: sum(harm) / 16, single });
    }
    propagation.stepBack();
  }
  return exposures;
}
