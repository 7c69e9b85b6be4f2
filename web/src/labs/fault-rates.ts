// What the labs share that give every operation the same chance of a fault, p.
import type { SweepPoint } from '../../../src/experiment/sweep.js';
import { type CurveView, choice } from './lab.js';

export const FAULT_RATES = [0.0001, 0.0003, 0.001, 0.003, 0.01];
export const RATE_KNOB = choice('Chance of a fault, p', FAULT_RATES, 0.001);

/** Each sweep under its label, and p itself. */
export function errorCurve(sweeps: Record<string, readonly SweepPoint[]>): CurveView {
  return {
    kind: 'curve',
    title: 'Logical error against the chance of a fault',
    axes: ['Chance of a fault, p', 'Logical error'],
    logarithmic: true,
    series: Object.entries(sweeps).map(([label, sweep]) => ({
      label,
      style: 'joined dots',
      points: sweep.map(({ physical_error, logical_infidelity }) => ({ x: physical_error, y: logical_infidelity })),
    })),
    reference: { label: 'An error of p', points: FAULT_RATES.map((rate) => ({ x: rate, y: rate })) },
  };
}
