// A device's noise as chances of Pauli faults, which is all that the search's estimate knows of it.
import { gate, measure } from '../circuit/circuit.js';
import { couplingGraph } from '../compile/coupling-graph.js';
import { assumptionsOf, initErrorOf } from '../devices/assumptions.js';
import type { Device } from '../devices/device.js';
import type { Recipe } from '../experiment/recipe.js';
import { localChannels } from '../sim/local-noise.js';
import { type NoiseModel, type NoisyGate, type Readout, isScheduled, noisyChannels } from '../sim/noise.js';

export interface QubitNoise {
  /** The live qubits that it is coupled to. */
  neighbours: readonly number[];
  /** For each second of waiting: the chance of X, which is also that of Y; and of Z. */
  flipRate: number;
  phaseRate: number;
  /** The chance of each Pauli after a pulse. */
  pulseFault: number;
  pulseSeconds: number;
  /** The chance that it starts in |1>. */
  startFlip: number;
  /** The chances that a 0 is read as 1, which only loses a shot, and a 1 as 0, which hides a fault. */
  flip0: number;
  flip1: number;
  readoutSeconds: number;
}

export interface CouplerNoise {
  /** The chance of each of the 15 Paulis, beside the qubits' relaxation. */
  fault: number;
  seconds: number;
}

export interface PauliNoise {
  /** Null for a dead qubit. */
  qubits: (QubitNoise | null)[];
  /** At first qubit x number of qubits + second, in either order. */
  couplers: (CouplerNoise | undefined)[];
  /** Whether qubits relax while they wait. */
  waits: boolean;
  /** Whether the data wait for the ancillas' readings. */
  heralded: boolean;
  /** The chance of Z from a frequency offset, for each squared second of one wait. */
  offsetRate: number;
}

function qubitNoise(device: Device, qubit: number, neighbours: readonly number[], model: NoiseModel): QubitNoise {
  const { t1, t2, gates, readoutDuration } = device.qubits[qubit];
  const [reading] = localChannels([measure(qubit, 0)], device, isScheduled(model) ? model : 'aer');
  const { flip0, flip1 } = reading as Readout;
  const [flipRate, pulse] = [1 / (4 * t1!), gates.sx!];
  const phaseRate = 1 / (2 * Math.min(t2!, 2 * t1!)) - flipRate;
  const pulseFault = Math.max(pulse.error / 2, (pulse.duration * (2 * flipRate + phaseRate)) / 3);
  return {
    neighbours,
    flipRate,
    phaseRate,
    pulseFault,
    pulseSeconds: pulse.duration,
    startFlip: model === 'realistic' ? initErrorOf(device, qubit) : 0,
    flip0,
    flip1,
    readoutSeconds: readoutDuration,
  };
}

export function pauliNoiseOf(
  device: Device,
  recipe: Pick<Recipe, 'noise_model' | 'heralded' | 'dynamical_decoupling'>,
): PauliNoise {
  const { noise_model: model, heralded = false, dynamical_decoupling = 'none' } = recipe;
  const graph = couplingGraph(device);
  const couplers = new Array<CouplerNoise | undefined>(device.qubits.length ** 2).fill(undefined);
  for (const [key, offered] of graph.couplers) {
    const best = offered.reduce((least, next) => (next.error < least.error ? next : least));
    const { depolarizing } = noisyChannels([gate(best.gate, best.qubits)], device, 'aer')[0] as NoisyGate;
    couplers[key] = { fault: depolarizing / 16, seconds: best.duration };
  }
  const qubits = graph.neighbours.map(
    (neighbours, qubit) => neighbours && qubitNoise(device, qubit, neighbours, model),
  );
  const radiansASecond =
    model === 'realistic' && dynamical_decoupling === 'none'
      ? 2e3 * Math.PI * assumptionsOf(device).assumed_offset_khz
      : 0;
  return { qubits, couplers, waits: isScheduled(model), heralded, offsetRate: radiansASecond ** 2 / 4 };
}

export function couplerBetween({ qubits, couplers }: PauliNoise, a: number, b: number): CouplerNoise | undefined {
  return couplers[a * qubits.length + b];
}
