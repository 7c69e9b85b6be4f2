// A confirmation's result, and its words for the terminal and the pages. Its keys are a stored format.
import type { Decoupling } from '../../circuit/decoupling.js';
import { counted, formatNumber, formatPercent } from '../../common/format.js';
import type { Comparison, MeasuredError } from '../../experiment/confirmation/estimate.js';
import type { NoiseModel } from '../../sim/noise.js';
import type { Forecast } from './forecast.js';
import type { NewPlacement } from './judge-again.js';

export interface Subject {
  protocol: string;
  device: string;
  /** True for a rehearsal. */
  simulated: boolean;
  calibrated_at: string;
  /** Of the prediction, and of a rehearsal. */
  noise_model: NoiseModel;
  /** Set where the mirror circuits are simulated under the Pauli twirl of that noise, for the forecast and a rehearsal. */
  twirled?: true;
}

/** By simulation, under the calibration of the day: the figures of `analysis.lead`. */
export interface Prediction {
  encoded: { infidelity: number };
  bare: { infidelity: number | null };
  lead: number | null;
  yield: number;
  dynamical_decoupling: Decoupling;
  twirled?: true;
}

export interface LostLead {
  subject: Subject;
  /** Null for a circuit that cannot run where it is. */
  predicted: Prediction | null;
  /** Why nothing is sent, as a clause. */
  lost_lead: string;
  new_placement: NewPlacement | null;
}

export interface Measured extends Subject, Comparison {
  predicted: Prediction;
  /** What the whole budget was expected to show. */
  forecast: Forecast;
  /** As charged, or else as estimated. Null for counts from the user's own client. */
  qpu_seconds: number | null;
  job_ids: string[];
  /** Why a further batch gave no counts. */
  cut_short?: string;
}

export interface Unsent extends Subject, Omit<LostLead, 'subject'> {
  encoded: null;
  bare: null;
  beats_bare: null;
  qpu_seconds: 0;
}

export type Confirmation = Measured | Unsent;

export function unsentResult({ subject, ...lost }: LostLead): Unsent {
  return { ...subject, encoded: null, bare: null, beats_bare: null, qpu_seconds: 0, ...lost };
}

const brief = (value: number | null): string => formatNumber(value, 2);

/** A heading row, and one for each side. `measured` heads the figures of `comparison`. */
export function comparisonRows(
  comparison: Comparison,
  predicted: Prediction,
  measured: string,
  expected?: Comparison,
): string[][] {
  const row = (label: string, side: 'encoded' | 'bare'): string[] => {
    const { infidelity, interval }: MeasuredError = comparison[side];
    const forecast = expected ? [brief(expected[side].infidelity)] : [];
    return [label, brief(infidelity), interval.map(brief).join(' to '), ...forecast, brief(predicted[side].infidelity)];
  };
  return [
    ['error of', measured, '95% interval', ...(expected ? ['expected'] : []), 'true, by simulation'],
    row('the heralded state', 'encoded'),
    row(`bare, on ${comparison.bare.qubits.join(', ')}`, 'bare'),
  ];
}

const HOW_IT_ERRS =
  "The encoded figure is the logical error after a noiseless final check that discards every error it detects, with the wait for the syndrome. It also holds the faults and misreads of running the circuit backwards, so it can be many times the truth; its interval's lower end takes those off by simulation. The bare figure is the least of up to three placements. It leaves out readout, wrong starts and coherent errors, so it errs downward.";

/** What a reader must know of the figures. */
export function describeMethod({ twirled }: Subject): string {
  return twirled
    ? `${HOW_IT_ERRS} These circuits are wide, so their noise was twirled wherever they were simulated.`
    : HOW_IT_ERRS;
}

export function describeNeed({ qpu_seconds_needed: seconds }: Forecast, { lead }: Prediction): string {
  if (seconds !== null)
    return `A budget of ${seconds} QPU seconds shows the lead nine times in ten, if the device is as simulated.`;
  return lead !== null && lead > 1
    ? `Simulation gives a lead of ${brief(lead)}, but the way back adds so much error that no budget would show it.`
    : 'Simulation expects bare qubits to win, so no budget would show a lead.';
}

export function describeChance({ qpu_seconds, chance_of_showing_lead }: Forecast): string {
  const chance =
    chance_of_showing_lead > 0.99 ? 'over 99%' : formatPercent(Math.round(100 * chance_of_showing_lead) / 100);
  return `It takes up to about ${Math.ceil(qpu_seconds)} QPU seconds, and stops once the answer is clear. Its chance of showing a lead is ${chance}.`;
}

export function describeVerdict({ encoded, bare, beats_bare, forecast, predicted }: Measured): string {
  if (beats_bare === null) return `These counts cannot tell the two apart. ${describeNeed(forecast, predicted)}`;
  const simulated = `Simulation gives a lead of ${brief(predicted.lead)}.`;
  return beats_bare
    ? `The encoded state beats bare qubits, by a factor of at least ${brief(Math.floor((10 * bare.interval[0]) / encoded.interval[1]) / 10)}. ${simulated}`
    : `Bare qubits beat the encoded state. ${simulated}`;
}

/** Where the counts came from, and what they cost. */
export function describeRun({ protocol, device, simulated, noise_model, encoded, qpu_seconds }: Measured): string {
  const where = simulated
    ? `rehearsed on ${device} under ${noise_model} noise, with no hardware`
    : `counted for ${device}`;
  const cost = qpu_seconds === null ? '' : `, in ${formatNumber(qpu_seconds, 3)} QPU seconds`;
  const seen = `${counted(encoded.wrong_shots, 'wrong state')} in ${counted(encoded.shots, 'mirrored shot')}`;
  return `${protocol}, ${where}: ${seen}${cost}. The error is higher than that share, since many shots are discarded, and each tests for only one of the ways to be wrong.`;
}

export function describeLoss({ lost_lead, new_placement: offer }: Unsent): string[] {
  const placed =
    offer && `A new placement, on qubits ${offer.qubits.join(', ')}, has a simulated lead of ${brief(offer.lead)}.`;
  return [
    `The circuit has lost its lead, so nothing was sent: ${lost_lead}.`,
    placed ?? 'No other placement was found.',
  ];
}
