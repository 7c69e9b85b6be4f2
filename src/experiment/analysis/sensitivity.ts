// How much logical error each fault of a circuit's two-qubit gates would cause, whatever device it runs on.
import { type Gate, type Operation, gate } from '../../circuit/circuit.js';
import { sum } from '../../common/statistics.js';
import { toInstructions } from '../../compile/instructions.js';
import { NO_FREE_PHASES, synthesizePulses } from '../../compile/synthesis/pulses.js';
import { idealChannels, measuredBits } from '../../sim/noise.js';
import type { EncodedState } from '../code/encoded-state.js';
import type { Preparation } from '../protocol.js';
import { SingleFaults } from './single-faults.js';

/** Chances that a fault just after a gate passes the checks, stays in the code space and spoils the state. */
export interface GateSensitivity {
  /** A `cx` or `cz`. */
  gate: Gate;
  /** For both of its qubits fully mixed. */
  mixed: number;
  /** For X, Y and Z on each of its qubits alone. */
  single: [x: number, y: number, z: number][];
}

/** One for each two-qubit gate, the last first. */
export function computeSensitivities(
  target: EncodedState,
  { encoder, checks, outputQubits }: Preparation,
): GateSensitivity[] {
  const operations = toInstructions([...encoder, ...checks]).flatMap((instruction): Operation[] => {
    if (instruction.kind === 'rotation')
      return synthesizePulses(instruction.qubits[0], instruction.rotation, NO_FREE_PHASES);
    return [instruction.kind === 'entangler' ? gate(instruction.name, instruction.qubits) : instruction];
  });
  const channels = idealChannels(operations);
  const detectors = measuredBits(channels).map((bit) => ({ bits: [bit] }));
  const simulator = new SingleFaults(target, { channels, detectors, dataQubits: outputQubits });
  const sensitivities: GateSensitivity[] = [];
  for (const [position, channel] of [...channels.entries()].reverse()) {
    if (channel.kind === 'gate' && channel.gate.qubits.length === 2) {
      const wrong = Array.from({ length: 16 }, (_, pauli) =>
        Math.max(0, simulator.afterPauli({ position }, pauli).wrong),
      );
      const single: GateSensitivity['single'] = [1, 4].map((unit) => [wrong[unit], wrong[2 * unit], wrong[3 * unit]]);
      sensitivities.push({ gate: channel.gate, mixed: sum(wrong) / 16, single });
    }
  }
  return sensitivities;
}
