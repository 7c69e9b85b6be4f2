// What a user's own counts say of a preparation's state, and how many shots it takes to say it.
import { mapValues } from '../../common/collections.js';
import { POWER_SIGMAS, clamp, roundedUp, sum } from '../../common/statistics.js';
import type { Protocol } from '../protocol.js';
import type { ExactSimulation } from './exact-run.js';
import { type ReadoutModel, estimateFidelity, fidelitySettings } from './fidelity.js';
import { type Tallies, acceptedIn, shotStatistics } from './shot-statistics.js';

/** Half the width of a 95% interval, in standard errors. */
const SIGMAS_95 = 1.96;

/** What simulation expects the settings to show. */
export interface MeasurementForecast {
  /** The circuits to run. */
  settings: string[];
  /** 1 less the corrected fidelity. It exceeds the logical error by what the settings cannot discard. */
  measured_error: number;
  /** The standard error of that figure, times the square root of the shots that each circuit gets. */
  error_per_root_shot: number;
  /** Shots for each circuit that show, nine times in ten, less error than the bare baseline has. Null if none would. */
  shots_to_beat_bare: number | null;
}

/** Null if the protocol's settings do not reveal its fidelity. */
export function forecastMeasurement(
  protocol: Protocol,
  exact: ExactSimulation,
  mask: number,
  readout: ReadoutModel,
  bareError: number | undefined,
): MeasurementForecast | null {
  const settings = fidelitySettings(protocol);
  if (settings.length === 0) return null;
  // So many shots that the error is not held to its limit of 1/2.
  const shots = 1e12;
  const { value, error } = estimateFidelity(protocol, acceptedIn(protocol, exact.probabilities, mask), shots, readout);
  const [measured_error, error_per_root_shot] = [1 - value, error * Math.sqrt(shots)];
  const lead = (bareError ?? 0) - Math.max(0, measured_error);
  // However small the spread, a rate as low as the lead needs about its inverse in shots to be seen.
  const needed = Math.max((((SIGMAS_95 + POWER_SIGMAS) * error_per_root_shot) / lead) ** 2, 3 / lead);
  return { settings, measured_error, error_per_root_shot, shots_to_beat_bare: lead > 1e-12 ? roundedUp(needed) : null };
}

export interface CountsScore {
  metrics: {
    acceptance_rate: number;
    /** Readout error counts against it. */
    logical_magic_witness: number;
    /** Readout error is undone by the calibration, so chance can put it above 1. */
    corrected_fidelity: number;
    /** Null where the shots cannot tell it from 0. */
    logical_infidelity: number | null;
  } & Record<string, number | null>;
  standard_errors: Record<string, number>;
  /** Each holds the true value for 95% of runs. */
  intervals: Record<string, [low: number, high: number]>;
  /** The top of the interval of `logical_infidelity`. */
  logical_infidelity_bound: number;
  /** The error that the settings count and a check of every stabilizer would discard, by simulation. */
  undiscarded_error: number;
  shots: Record<string, number>;
}

/** `undiscarded` is simulated and not measured, so the logical error is given without it, and its interval holds both. */
export function scoreCounts(
  protocol: Protocol,
  tallies: Tallies,
  mask: number,
  readout: ReadoutModel,
  undiscarded: number,
): CountsScore {
  const { acceptance, estimates } = shotStatistics(protocol, tallies, mask, null);
  const corrected = estimateFidelity(protocol, acceptedIn(protocol, tallies, mask), null, readout);
  const all = { acceptance_rate: acceptance, ...estimates, corrected_fidelity: corrected };
  const [seen, reach] = [1 - corrected.value, SIGMAS_95 * corrected.error];
  const low = clamp(seen - reach - Math.max(0, undiscarded), 0, 1);
  // A lucky run can put the whole interval below 0. The shots still cannot rule out less than their own error.
  const high = clamp(Math.max(seen + reach - Math.min(0, undiscarded), corrected.error), 0, 1);
  return {
    metrics: {
      ...(mapValues(all, ({ value }) => value) as CountsScore['metrics']),
      logical_infidelity: low > 0 ? Math.min(1, seen - undiscarded) : null,
    },
    standard_errors: { ...mapValues(all, ({ error }) => error), logical_infidelity: corrected.error },
    intervals: {
      ...mapValues(all, ({ value, error }): [number, number] => [value - SIGMAS_95 * error, value + SIGMAS_95 * error]),
      logical_infidelity: [low, high],
    },
    logical_infidelity_bound: high,
    undiscarded_error: undiscarded,
    shots: mapValues(tallies, (tally) => sum(Array.from(tally))),
  };
}
