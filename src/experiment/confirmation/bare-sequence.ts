// The bare qubits' error without their readout and their start: their preparation and its inverse, many times over.
import { type Operation, barrier, measure } from '../../circuit/circuit.js';
import { distinct } from '../../common/collections.js';
import { InfeasibleError } from '../../common/errors.js';
import { clamp, sum } from '../../common/statistics.js';
import { coupledPairs } from '../../devices/assumptions.js';
import { type Device, isDeadQubit } from '../../devices/device.js';
import type { NoiseModel } from '../../sim/noise.js';
import { type BareCircuit, findCheckedBareCircuit } from '../analysis/bare-qubit.js';
import type { EncodedState } from '../code/encoded-state.js';
import type { Measurement, OfBare, ShotEvent } from './events.js';
import { type Step, inverseOf, pauliStep, writeSteps } from './twirl.js';

/** The calibration's best qubits may have drifted, which would flatter the code. So the next best run beside them. */
const PLACEMENTS = 3;
/** Of all the placements together, so that a rehearsal stays quick. */
const MOST_QUBITS = 9;
/** The share of shots that a sequence should lose: well above shot noise, and still nearly linear in its length. */
const LOSS = 0.1;
const MOST_ROUND_TRIPS = 256;

export interface BarePlacement {
  qubits: number[];
  /** How often the sequence runs the preparation or its inverse. */
  passes: number;
  /** Of one preparation, by simulation, with no wrong starts. */
  infidelity: number;
}

const qubitsOf = ({ operations, qubits }: BareCircuit): number[] =>
  distinct([...qubits!, ...operations.flatMap((each) => each.qubits)]);

/** The best first. No two are neighbours, so that none disturbs another. */
function findPlacements(state: EncodedState, device: Device, model: NoiseModel): BareCircuit[] {
  const best = findCheckedBareCircuit(state, device, model);
  const found = best ? [best] : [];
  while (best && found.length < Math.min(PLACEMENTS, Math.floor(MOST_QUBITS / qubitsOf(best).length))) {
    const used = found.flatMap(qubitsOf);
    const near = coupledPairs(device).flatMap(([a, b]) => (used.includes(a) || used.includes(b) ? [a, b] : []));
    const qubits = device.qubits.map((each, qubit) =>
      used.includes(qubit) || near.includes(qubit) ? { ...each, operational: false } : each,
    );
    if (qubits.filter((each) => !isDeadQubit(each)).length < qubitsOf(best).length) break;
    try {
      found.push(findCheckedBareCircuit(state, { ...device, qubits }, model)!);
    } catch (error) {
      if (error instanceof InfeasibleError) break;
      throw error;
    }
  }
  return found;
}

/**
 * Between round trips the qubits are in |0>, and Zs there go through every pattern in turn. That cancels coherent
 * errors, which would otherwise add up faster than their number. So the figure leaves them out, and errs downward.
 */
function repeated(bare: BareCircuit, roundTrips: number): Step[] {
  const qubits = qubitsOf(bare);
  const gates = bare.operations.filter(({ kind }) => kind === 'gate');
  return Array.from({ length: roundTrips }, (_, trip) => {
    const signs = qubits.flatMap((qubit, place) => ((trip >> place) & 1 ? pauliStep(qubit, 'Z') : []));
    return [...signs, ...gates, barrier(qubits), ...gates.toReversed().flatMap(inverseOf), barrier(qubits), ...signs];
  }).flat();
}

/** Null if no short circuit was found for the state. `device` holds the recipe's assumptions. */
export function bareCircuits(
  state: EncodedState,
  device: Device,
  model: NoiseModel,
): (Measurement<OfBare<ShotEvent>> & { placements: BarePlacement[] }) | null {
  const found = findPlacements(state, device, model);
  if (found.length === 0) return null;
  const placements = found.map((bare): BarePlacement => {
    const qubits = qubitsOf(bare);
    const cycle = 2 ** qubits.length;
    const cycles = Math.round(clamp(LOSS / (2 * bare.infidelity), cycle, MOST_ROUND_TRIPS) / cycle);
    return { qubits, passes: 2 * cycle * cycles, infidelity: bare.infidelity };
  });
  const readout: Operation[] = placements.flatMap(({ qubits }) => qubits).map((qubit, bit) => measure(qubit, bit));
  const registers = [{ name: 'c', size: readout.length }];
  const sequences = found.flatMap((bare, index) => repeated(bare, placements[index].passes / 2));
  const bare = placements.map(({ qubits }, index) => {
    const first = sum(placements.slice(0, index).map((each) => each.qubits.length));
    const zeros = { bits: qubits.map((_, place) => first + place), value: 0 } as const;
    return { repeated: { circuits: ['bare'], ...zeros }, idle: { circuits: ['bare_idle'], ...zeros } };
  });
  return {
    circuits: {
      bare: { registers, operations: writeSteps([...sequences, ...readout]) },
      bare_idle: { registers, operations: readout },
    },
    events: { bare },
    placements,
  };
}
