// A calibrated device's noise as chances of Pauli faults, by qubit and by coupler.
import { gate, measure } from '../../circuit/circuit.js';
import { MIN_SECONDS_PER_PULSE, pulseCountOf } from '../../circuit/decoupling.js';
import { sum } from '../../common/statistics.js';
import { couplingGraph } from '../../compile/coupling-graph.js';
import { assumptionsOf, coupledPairs, initErrorOf } from '../../devices/assumptions.js';
import type { Coupler, Device } from '../../devices/device.js';
import type { Recipe } from '../../experiment/recipe.js';
import { localChannels } from '../../sim/local-noise.js';
import { type NoiseModel, type Readout, isScheduled } from '../../sim/noise.js';
import { neighbourChance } from '../../sim/operation-noise.js';
import { pauliChancesOf } from '../../sim/twirl.js';

export interface QubitNoise {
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
  resetSeconds: number;
  /** The qubits that it is coupled to, dead couplers included, and each one's ZZ in radians a second. */
  neighbours: { qubit: number; zzRate: number }[];
}

/** Relaxation is left out. */
export interface CouplerNoise {
  /** The chance of each of the 15 Paulis, and how much likelier ZI, IZ and ZZ are. */
  fault: number;
  phaseFault: number;
  /** For each of its qubits, the chance that it leaks. */
  leak: number;
  /** The chance of each Pauli on the pair and one neighbour. */
  neighbourFault: number;
  seconds: number;
  /** The qubit that an `ecr` or a `cx` acts on in X; -1 for a `cz`. */
  target: number;
  isEcr: boolean;
}

export interface DeviceNoise {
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
  /** The pulses that fill a wait of at least so many seconds. */
  decoupling: { pulses: number; leastSeconds: number };
  /** The chance that a qubit leaks when it is measured, which matters if it is used again. */
  readoutLeak: number;
  hasCorrelatedFaults: boolean;
}

function qubitNoise(device: Device, qubit: number, model: NoiseModel): QubitNoise {
  const { t1, t2, gates, readoutDuration } = device.qubits[qubit];
  const { flip0, flip1 } = localChannels([measure(qubit, 0)], device, model)[0] as Readout;
  const pulse = gates.sx!;
  const flipRate = 1 / (4 * t1!);
  const phaseRate = 1 / (2 * Math.min(t2!, 2 * t1!)) - flipRate;
  const usualHertz = 1e3 * assumptionsOf(device).assumed_zz_khz;
  return {
    flipRate,
    phaseRate,
    pulseFault: Math.max(pulse.error / 2, (pulse.duration * (2 * flipRate + phaseRate)) / 3),
    pulseSeconds: pulse.duration,
    startFlip: model === 'realistic' ? initErrorOf(device, qubit) : 0,
    flip0,
    flip1,
    readoutSeconds: readoutDuration,
    resetSeconds: gates.reset?.duration ?? 0,
    neighbours: coupledPairs(device).flatMap(([low, high, hertz]) =>
      low === qubit || high === qubit ? { qubit: low + high - qubit, zzRate: 2 * Math.PI * (hertz ?? usualHertz) } : [],
    ),
  };
}

function couplerNoise(device: Device, coupler: Coupler, model: NoiseModel): CouplerNoise {
  const channels = localChannels([gate(coupler.gate, coupler.qubits)], device, model);
  const onPair = channels.filter(({ kind }) => kind === 'gate' || kind === 'pauli').map(pauliChancesOf);
  const chanceOf = (pauli: number): number => sum(onPair.map((chances) => chances[pauli]));
  return {
    fault: chanceOf(1),
    phaseFault: chanceOf(15) - chanceOf(1),
    leak: channels.find((each) => each.kind === 'leak')?.probability ?? 0,
    neighbourFault: model === 'realistic' ? neighbourChance(coupler.error, device) / 64 : 0,
    seconds: coupler.duration,
    target: coupler.gate === 'cz' ? -1 : coupler.qubits[1],
    isEcr: coupler.gate === 'ecr',
  };
}

/** `device` holds the recipe's assumptions. With no noise, circuits are ranked as under `aer`. */
export function deviceNoiseOf(
  device: Device,
  recipe: Pick<Recipe, 'noise_model' | 'heralded' | 'dynamical_decoupling'>,
): DeviceNoise {
  const { heralded = false, dynamical_decoupling = 'none' } = recipe;
  const model = recipe.noise_model === 'none' ? 'aer' : recipe.noise_model;
  const isRealistic = model === 'realistic';
  const graph = couplingGraph(device);
  const couplers = new Array<CouplerNoise | undefined>(device.qubits.length ** 2).fill(undefined);
  for (const [key, offered] of graph.couplers) {
    const best = offered.reduce((least, next) => (next.error < least.error ? next : least));
    couplers[key] = couplerNoise(device, best, model);
  }
  const { assumed_offset_khz, assumed_readout_leakage } = assumptionsOf(device);
  const pulses = pulseCountOf(dynamical_decoupling);
  return {
    qubits: graph.neighbours.map((live, qubit) => live && qubitNoise(device, qubit, model)),
    couplers,
    waits: isScheduled(model),
    heralded,
    offsetRate: isRealistic ? (2e3 * Math.PI * assumed_offset_khz) ** 2 / 4 : 0,
    decoupling: { pulses, leastSeconds: pulses > 0 ? pulses * MIN_SECONDS_PER_PULSE : Infinity },
    readoutLeak: isRealistic ? assumed_readout_leakage : 0,
    hasCorrelatedFaults: isRealistic,
  };
}
