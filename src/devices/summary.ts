import { median } from '../common/statistics.js';
import { type Device, gateNamesOf, isDeadCoupler, isDeadQubit } from './device.js';

/** A device at a glance. Medians are over live parts, and null where none is alive. */
export interface DeviceSummary {
  name: string;
  processor: string;
  calibrated_at: string;
  qubits: number;
  /** Pairs of qubits, whatever their directions. */
  couplers: number;
  gates: string[];
  median_one_qubit_error: number | null;
  median_two_qubit_error: number | null;
  median_readout_error: number | null;
  median_t1_seconds: number | null;
  median_t2_seconds: number | null;
  dead_qubits: number[];
  /** Pairs with no live direction, the lower qubit first. */
  dead_couplers: number[][];
}

function medianOf(values: readonly (number | null | undefined)[]): number | null {
  const known = values.filter((value) => value != null);
  return known.length > 0 ? median(known) : null;
}

export function summariseDevice(device: Device): DeviceSummary {
  const pairOf = ({ qubits }: { qubits: number[] }): string => qubits.toSorted((a, b) => a - b).join();
  const qubits = device.qubits.filter((qubit) => !isDeadQubit(qubit));
  const couplers = device.couplers.filter((coupler) => !isDeadCoupler(coupler));
  const pairs = new Set(device.couplers.map(pairOf));
  const livePairs = new Set(couplers.map(pairOf));
  return {
    name: device.name,
    processor: device.processor,
    calibrated_at: device.calibratedAt,
    qubits: device.qubits.length,
    couplers: pairs.size,
    gates: gateNamesOf(device),
    median_one_qubit_error: medianOf(qubits.map(({ gates }) => gates.sx?.error)),
    median_two_qubit_error: medianOf(couplers.map(({ error }) => error)),
    median_readout_error: medianOf(qubits.map(({ readoutError }) => readoutError)),
    median_t1_seconds: medianOf(qubits.map(({ t1 }) => t1)),
    median_t2_seconds: medianOf(qubits.map(({ t2 }) => t2)),
    dead_qubits: device.qubits.flatMap((qubit, index) => (isDeadQubit(qubit) ? [index] : [])),
    dead_couplers: [...pairs].filter((pair) => !livePairs.has(pair)).map((pair) => pair.split(',').map(Number)),
  };
}
