import type { Delivered, DetectorCircuit } from '../detector-circuit.js';
import { type ExactOptions, simulateDetectorCircuit } from '../pauli/exact.js';
import { estimateDelivered } from './estimate.js';

/** What a circuit under Pauli noise delivers. `seed` matters only where it is sampled. */
export function judgeCircuit(circuit: DetectorCircuit, seed: number, options: ExactOptions = {}): Delivered {
  return simulateDetectorCircuit(circuit, options) ?? estimateDelivered(circuit, seed);
}
