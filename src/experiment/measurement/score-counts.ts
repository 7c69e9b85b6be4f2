// What a user's own counts say of a preparation's state, and how many shots it takes to say it.
import { type Interval, SIGMAS_95, binomialInterval, intervalWithin } from '../../common/binomial.js';
import { mapValues } from '../../common/collections.js';
import { formatNumber } from '../../common/format.js';
import { type Estimate, POWER_SIGMAS, clamp, roundedUp, sum } from '../../common/statistics.js';
import type { Protocol } from '../protocol.js';
import type { ExactSimulation } from './exact-run.js';
import { type ReadoutModel, estimateFidelity, fidelitySettings, settingsWithNoShot } from './fidelity.js';
import { type Tallies, acceptedIn, countAccepted, shotStatistics } from './shot-statistics.js';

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
  const measured_error = 1 - value;
  const error_per_root_shot = error * Math.sqrt(shots);
  const lead = (bareError ?? 0) - Math.max(0, measured_error);
  // However small the spread, a rate as low as the lead needs about its inverse in shots to be seen.
  const needed = Math.max((((SIGMAS_95 + POWER_SIGMAS) * error_per_root_shot) / lead) ** 2, 3 / lead);
  return { settings, measured_error, error_per_root_shot, shots_to_beat_bare: lead > 1e-12 ? roundedUp(needed) : null };
}

export interface CountsScore {
  /** All but the acceptance are null where a circuit has no shot to give them. */
  metrics: {
    acceptance_rate: number;
    /** Readout error counts against it. It is a sum of means, so chance can put it above 1. */
    logical_magic_witness: number | null;
    /** Readout error is undone by the calibration, and the result is held to [0, 1]. */
    corrected_fidelity: number | null;
    /** Null too where the shots cannot tell it from 0. */
    logical_infidelity: number | null;
  } & Record<string, number | null>;
  standard_errors: Record<string, number>;
  /** Each holds the true value for 95% of runs, and lies inside what is possible. */
  intervals: Record<string, Interval>;
  /** The top of the interval of `logical_infidelity`. */
  logical_infidelity_bound: number;
  /** By simulation, what the settings count less the true error. Mostly error that a full check would discard. */
  undiscarded_error: number;
  shots: Record<string, number>;
  /** Why a figure is missing, or is not as it was estimated. */
  remarks: string[];
}

/** A protocol's own metrics are means of Paulis. */
function rangeOf(metric: string): Interval {
  return ['logical_magic_witness', 'corrected_fidelity'].includes(metric) ? [0, 1] : [-1, 1];
}

/** `undiscarded` is simulated, and moves only the end that it widens: the lower if it is positive, else the upper. */
function errorInterval({ value, error }: Estimate, undiscarded: number): Interval {
  const seen = 1 - value;
  const reach = SIGMAS_95 * error;
  // A lucky run can put the whole interval below 0. The shots still cannot rule out less than their own error.
  const high = Math.max(seen + reach - Math.min(0, undiscarded), error);
  return [clamp(Math.min(1, seen) - reach - Math.max(0, undiscarded), 0, 1), clamp(high, 0, 1)];
}

function describeExcess(name: string, { value }: Estimate, outcome: string): string[] {
  if (value >= -1e-9 && value <= 1 + 1e-9) return [];
  return [`${name} comes to ${formatNumber(value, 6)}, which no state has${outcome}`];
}

export function scoreCounts(
  protocol: Protocol,
  tallies: Tallies,
  mask: number,
  readout: ReadoutModel,
  undiscarded: number,
): CountsScore {
  const accepted = acceptedIn(protocol, tallies, mask);
  const { acceptance, estimates } = shotStatistics(protocol, tallies, mask, null);
  const corrected = estimateFidelity(protocol, accepted, null, readout);
  const all: Record<string, Estimate> = { ...estimates, corrected_fidelity: corrected };
  const empty = settingsWithNoShot(protocol, accepted);
  const isKnown = empty.length === 0;
  const shots = countAccepted(tallies, mask);
  const [low, high] = isKnown ? errorInterval(corrected, undiscarded) : [0, 1];
  const remarks = isKnown
    ? [
        ...describeExcess('The witness', estimates.logical_magic_witness, '. That is chance: it is a sum of means.'),
        ...describeExcess(
          'With readout error undone the fidelity',
          corrected,
          `, so it is given as ${clamp(corrected.value, 0, 1)}. Chance does that, as does undoing more error than there was.`,
        ),
      ]
    : empty.map((name) => {
        const lack = sum(accepted(name)) === 0 ? 'no accepted shot' : 'no accepted shot inside the code';
        return `The circuit ${name} has ${lack}, so there is no witness and no fidelity.`;
      });
  return {
    metrics: {
      acceptance_rate: acceptance.value,
      ...mapValues(estimates, ({ value }) => (isKnown ? value : null)),
      logical_magic_witness: isKnown ? estimates.logical_magic_witness.value : null,
      corrected_fidelity: isKnown ? clamp(corrected.value, 0, 1) : null,
      logical_infidelity: low > 0 ? clamp(1 - corrected.value - undiscarded, low, high) : null,
    },
    standard_errors: {
      acceptance_rate: acceptance.error,
      ...mapValues(all, ({ error }) => error),
      logical_infidelity: corrected.error,
    },
    intervals: {
      acceptance_rate: binomialInterval(shots.accepted, shots.all),
      ...mapValues(all, ({ value, error }, name) =>
        isKnown ? intervalWithin(value, SIGMAS_95 * error, rangeOf(name)) : rangeOf(name),
      ),
      logical_infidelity: [low, high],
    },
    logical_infidelity_bound: high,
    undiscarded_error: undiscarded,
    shots: mapValues(tallies, (tally) => sum(Array.from(tally))),
    remarks,
  };
}
