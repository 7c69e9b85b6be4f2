// The parts of a device whose errors a fit may change, each by a factor on what its calibration says.
import { errorAndDuration } from '../../circuit/calibration.js';
import { flattenBranches } from '../../circuit/circuit.js';
import { mapValues } from '../../common/collections.js';
import { initErrorOf } from '../../devices/assumptions.js';
import type { Device, GateFigures, Qubit } from '../../devices/device.js';
import type { CountedRun, Figure } from './figures.js';

/** A misread of a 0 or of a 1 as IBM measures it, the wrong starts among those, the one-qubit gates, or the rates of decay and of dephasing. */
export type QubitQuantity = 'misread_0' | 'misread_1' | 'init_error' | 'pulse_error' | 'decay_rate' | 'dephasing_rate';

/** Its value is the logarithm of its factor. */
export interface Part extends Figure {
  /** Such as "coupler 3-4" or "qubit 3". */
  name: string;
  qubits: number[];
  quantity: 'gate_error' | QubitQuantity;
  /** A chance, or a rate in 1/s. */
  calibrated: number;
  /** Whether `calibrated` is only an assumption, so that the part cannot be said to be worse than it. */
  isAssumed?: boolean;
}

/** How far the logarithm of a part's error may plausibly lie from its calibration's. Gates and readout stray most. */
const SPREADS: Record<Part['quantity'], number> = {
  gate_error: 0.7,
  misread_0: 0.7,
  misread_1: 0.7,
  init_error: 0.7,
  pulse_error: 0.4,
  decay_rate: 0.4,
  dephasing_rate: 0.4,
};

/** Past these a gate or a readout would leave nothing. */
const WORST_GATE = 0.5;
const WORST_MISREAD = 0.45;
/** A calibration of a few thousand shots can give a chance of 0, which no factor would raise. */
const LEAST_CHANCE = 2e-4;

function partOf(
  quantity: Part['quantity'],
  qubits: number[],
  calibrated: number,
  applyTo: (device: Device, factor: number) => Device,
): Part {
  const name = qubits.length === 2 ? `coupler ${qubits.join('-')}` : `qubit ${qubits[0]}`;
  const isFeltIn = ({ circuit }: CountedRun): boolean =>
    flattenBranches(circuit.operations).some(
      (each) => each.kind !== 'barrier' && qubits.every((qubit) => each.qubits.includes(qubit)),
    );
  const bounds = { least: -Math.log(100), most: Math.log(1000) };
  return {
    ...{ name, qubits, quantity, calibrated, isFeltIn },
    ...{ prior: 0, spread: SPREADS[quantity], ...bounds, step: 1e-4, isLogarithm: true },
    applyTo: (device, value) => applyTo(device, Math.exp(value)),
  };
}

/** A gate that is dead, or worse than a fit would make it, stays so. */
function timesFactor<Gate extends GateFigures>(gate: Gate, factor: number): Gate {
  return { ...gate, error: gate.error >= WORST_GATE ? gate.error : Math.min(WORST_GATE, gate.error * factor) };
}

function couplerPart(pair: number[], error: number): Part {
  return partOf('gate_error', pair, error, (device, factor) => ({
    ...device,
    couplers: device.couplers.map((each) =>
      each.qubits.every((qubit) => pair.includes(qubit))
        ? { ...timesFactor(each, factor), ...(each.rzz && { rzz: timesFactor(each.rzz, factor) }) }
        : each,
    ),
  }));
}

function qubitParts(calibration: Device, qubit: number, has: { pulses: boolean; readout: boolean }): Part[] {
  const part = (
    quantity: QubitQuantity,
    calibrated: number,
    change: (device: Device, factor: number) => Partial<Qubit>,
  ): Part =>
    partOf(quantity, [qubit], calibrated, (device, factor) => ({
      ...device,
      qubits: device.qubits.with(qubit, { ...device.qubits[qubit], ...change(device, factor) }),
    }));
  const ofMisread = (quantity: QubitQuantity, key: 'probMeas1Prep0' | 'probMeas0Prep1'): Part => {
    const calibrated = Math.max(LEAST_CHANCE, calibration.qubits[qubit][key]);
    return part(quantity, calibrated, (device, factor) => {
      const changed = {
        ...device.qubits[qubit],
        [key]: Math.min(Math.max(calibrated, WORST_MISREAD), calibrated * factor),
      };
      return { ...changed, readoutError: (changed.probMeas1Prep0 + changed.probMeas0Prep1) / 2 };
    });
  };
  const { t1, t2, gates, initError } = calibration.qubits[qubit];
  const start = Math.max(LEAST_CHANCE, initErrorOf(calibration, qubit));
  const ofStart = part('init_error', start, (_, factor) => ({ initError: Math.min(WORST_MISREAD, start * factor) }));
  const parts: Part[] = [{ ...ofStart, isAssumed: initError === undefined }];
  if (has.readout) parts.push(ofMisread('misread_0', 'probMeas1Prep0'), ofMisread('misread_1', 'probMeas0Prep1'));
  if (has.pulses && gates.sx)
    parts.push(
      part('pulse_error', gates.sx.error, (_, factor) => ({
        gates: mapValues(gates, (gate) => timesFactor(gate, factor)),
      })),
    );
  if (t1 !== null) parts.push(part('decay_rate', 1 / t1, (_, factor) => ({ t1: t1 / factor })));
  if (t2 !== null) parts.push(part('dephasing_rate', 1 / t2, (_, factor) => ({ t2: t2 / factor })));
  return parts;
}

/** Those that the runs use: the couplers first, and then the qubits in order. */
export function partsUsedBy(runs: readonly CountedRun[], device: Device): Part[] {
  const operations = runs.flatMap(({ circuit }) => flattenBranches(circuit.operations));
  const couplers = new Map<string, Part>();
  const qubits = new Map<number, { pulses: boolean; readout: boolean }>();
  for (const operation of operations) {
    if (operation.kind !== 'gate' && operation.kind !== 'measure') continue;
    const { error } = errorAndDuration(operation, device);
    const ends = operation.qubits.toSorted((a, b) => a - b);
    if (ends.length === 2) couplers.set(ends.join(), couplerPart(ends, error));
    for (const qubit of ends) {
      const { pulses = false, readout = false } = qubits.get(qubit) ?? {};
      const isPulse = operation.kind === 'gate' && ends.length === 1 && error > 0;
      qubits.set(qubit, { pulses: pulses || isPulse, readout: readout || operation.kind === 'measure' });
    }
  }
  return [
    ...[...couplers.values()].sort((a, b) => a.qubits[0] - b.qubits[0] || a.qubits[1] - b.qubits[1]),
    ...[...qubits].sort(([a], [b]) => a - b).flatMap(([qubit, has]) => qubitParts(device, qubit, has)),
  ];
}
