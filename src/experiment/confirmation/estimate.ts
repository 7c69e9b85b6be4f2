// Counts to the two errors and a verdict. The encoded figure errs upward and the bare one downward, so that what is
// not known never makes a lead.
import { type Interval, TAIL, binomialInterval } from '../../common/binomial.js';
import { clamp, mean, sum } from '../../common/statistics.js';
import type { BarePlacement } from './bare-sequence.js';
import type { OfBare, OfEvents, OfMirror, Tally } from './events.js';

/** Both halves' faults are counted, and twice the faults make four times the pairs. */
const MOST_FROM_TWO_HALVES = 4;
/** A calibration may give 0 for a misread that its few thousand shots did not show. */
const LEAST_MISREAD = 2e-4;

/** What simulation expects, under the calibration of the day. */
export interface MirrorModel {
  logical_qubits: number;
  /** Of the preparation that is mirrored. */
  infidelity: number;
  chances: OfMirror<number>;
}

export interface ConfirmationModel extends MirrorModel {
  chances: OfEvents<number>;
  placements: BarePlacement[];
}

export interface MeasuredError {
  infidelity: number;
  interval: Interval;
}

export interface Comparison {
  /** `wrong_shots` of `shots` ended in all zeros after a logical Pauli. */
  encoded: MeasuredError & { wrong_shots: number; shots: number };
  /** The least of the placements' figures, and that one's qubits. */
  bare: MeasuredError & { qubits: number[] };
  /** Null where the intervals overlap. */
  beats_bare: boolean | null;
}

const shareOf = ({ hits, shots }: Tally): number => hits / shots;

/** The mirror's figure, from the mean rate of all zeros after a Pauli, and that with none. */
function mirrorFigure({ logical_qubits }: MirrorModel, wrong: number, reference: number): number {
  return reference > 0 ? ((2 ** logical_qubits - 1) * wrong) / reference : Infinity;
}

/**
 * A state is also wrong where a check fires and is misread. For a covered check, a fault on the way back may undo the
 * firing instead. This is how many times likelier the misread is, for the check where that is worst.
 */
function misreadExcess({ covered, reference }: OfMirror<Tally>): number {
  const ratios = covered.map(
    ({ misread, undone }) => (shareOf(misread) * shareOf(reference) * undone.shots) / (undone.hits + 0.5),
  );
  return Math.max(1, ...ratios);
}

/** The mirror's figure over the true error, by simulation. Where it is under 1, the figure is raised to match. */
export function overstatementOf(model: MirrorModel): number {
  const { wrong, reference, apart } = model.chances;
  const rate = mean(wrong) + sum(apart.map((check) => check.misread * mean(check.wrong)));
  const ratio = mirrorFigure(model, rate, reference) / model.infidelity;
  return ratio > 0 && Number.isFinite(ratio) ? ratio : 1;
}

/** The mirror's own figure. Each Pauli counts alike, as if it had only as many shots as the one with the fewest. */
export function countMirror(
  model: MirrorModel,
  { wrong, reference }: Pick<OfMirror<Tally>, 'wrong' | 'reference'>,
  tail = TAIL,
): MeasuredError & Tally {
  const rate = mean(wrong.map(shareOf));
  const shots = wrong.length * Math.min(...wrong.map((each) => each.shots));
  const hits = Math.ceil(rate * shots - 1e-9);
  const [low] = binomialInterval(Math.floor(rate * shots + 1e-9), shots, tail);
  const [, high] = binomialInterval(hits, shots, tail);
  const [least, most] = binomialInterval(reference.hits, reference.shots, tail);
  return {
    infidelity: mirrorFigure(model, rate, shareOf(reference)),
    interval: [mirrorFigure(model, low, most), mirrorFigure(model, high, least)],
    hits: Math.max(0, hits),
    shots,
  };
}

/** How many times more often the worst qubit is misread than simulation has it, less two standard errors. */
function readoutDrift({ chances }: MirrorModel, { misreads = [] }: OfMirror<Tally>): number {
  const ratios = misreads.map(
    ({ hits, shots }, index) =>
      (hits - 2 * Math.sqrt(hits)) / shots / Math.max(LEAST_MISREAD, chances.misreads![index]),
  );
  return Math.max(1, ...ratios);
}

/** The upper end rests on counts. The lower end takes off what the way back adds, and so rests on simulation. */
function estimateEncoded(model: MirrorModel, tallies: OfMirror<Tally>, tail: number): Comparison['encoded'] {
  const { infidelity, interval, hits, shots } = countMirror(model, tallies, tail);
  // The wrong states that any other check alone catches, times the chance that it is misread.
  const missed = tallies.apart.map(({ misread, wrong }) => {
    const firing = countMirror(model, { wrong, reference: tallies.reference }, tail);
    const [, mostMisread] = binomialInterval(misread.hits, misread.shots, tail);
    return { value: shareOf(misread) * firing.infidelity, high: mostMisread * firing.interval[1] };
  });
  const parts = [{ value: infidelity, high: interval[1] }, ...missed];
  const total = sum(parts.map(({ value }) => value));
  const overstatement = overstatementOf(model);
  // Two misreads at the end can turn a shot into all zeros, so what the way back adds may grow as their square.
  const mostAdded = Math.max(MOST_FROM_TWO_HALVES, overstatement * readoutDrift(model, tallies) ** 2);
  const raised = (error: number): number =>
    error < 1 ? Math.min(1, (error * misreadExcess(tallies)) / Math.min(1, overstatement)) : 1;
  return {
    infidelity: raised(total),
    interval: [
      Math.min(1, interval[0] / mostAdded),
      // The parts come from separate shots, so their reaches add in quadrature.
      raised(total + Math.hypot(...parts.map(({ value, high }) => high - value))),
    ],
    wrong_shots: hits,
    shots,
  };
}

const lossOf = (repeated: number, idle: number): number => (idle > 0 ? clamp(1 - repeated / idle, 0, 1) : 0);

/** Errors undo one another, at worst as flips of one bit do. This is the most error a pass that gives such a loss. */
const mostErrorGiving = (loss: number, passes: number): number =>
  loss < 0.5 ? (1 - (1 - 2 * loss) ** (1 / passes)) / 2 : 1;

function estimateBare(model: ConfirmationModel, { bare }: OfBare<Tally>, tail: number): Comparison['bare'] {
  const each = bare.map(({ repeated, idle }, index) => {
    const { qubits, passes, infidelity } = model.placements[index];
    const expected = model.chances.bare[index];
    // The inverse waits at other times than the preparation does, so simulation says how the two compare.
    const ratio = infidelity / mostErrorGiving(lossOf(expected.repeated, expected.idle), passes);
    const scale = Number.isFinite(ratio) ? ratio : 1;
    const least = (loss: number): number => (Math.min(1, scale) * loss) / passes;
    const [kept, read] = [repeated, idle].map(({ hits, shots }) => binomialInterval(hits, shots, tail));
    return {
      qubits,
      infidelity: least(lossOf(shareOf(repeated), shareOf(idle))),
      low: least(lossOf(kept[1], read[0])),
      high: Math.min(1, Math.max(1, scale) * mostErrorGiving(lossOf(kept[0], read[1]), passes)),
    };
  });
  const { infidelity, qubits } = each.reduce((best, next) => (next.infidelity < best.infidelity ? next : best));
  const interval: Interval = [Math.min(...each.map(({ low }) => low)), Math.min(...each.map(({ high }) => high))];
  return { infidelity, interval, qubits };
}

/** `tail` is the chance allowed that the truth lies past one end of an interval. */
export function compareCounts(model: ConfirmationModel, tallies: OfEvents<Tally>, tail = TAIL): Comparison {
  const encoded = estimateEncoded(model, tallies, tail);
  const bare = estimateBare(model, tallies, tail);
  const isBelow = encoded.interval[1] < bare.interval[0];
  return { encoded, bare, beats_bare: isBelow || encoded.interval[0] > bare.interval[1] ? isBelow : null };
}
