// Who wins a step. This runs inside workflow code: a change to a decision breaks the replay of open histories.
import { counted, formatFixed, formatNumber } from '../../common/format.js';
import { sigmasNeeded } from '../../common/statistics.js';
import { type ScoredTrial, type StepRecord, type TierResult, type Trial, isScored, isTested } from '../trial.js';
import type { TierPolicy } from './config.js';

/** What the hardware tier has to say beyond the results, which are in the trials' `expensive`. */
export interface HardwareOutcome {
  note: string | null;
  /** Why a trial has no result from this step, by experiment id. */
  failures: Record<string, string>;
}

export interface StepInput {
  policy: TierPolicy;
  rung: number;
  step: number;
  incumbent: ScoredTrial;
  challengers: readonly Trial[];
  /** Null when the tier is off. */
  hardware: HardwareOutcome | null;
}

/** One challenger against the incumbent, in one tier. */
interface Comparison {
  trial: ScoredTrial;
  passes: boolean;
  lead: number;
  why: string;
}

/** The best `promote_top_k` challengers that beat the incumbent in simulation by `cheap_margin`, best first. */
export function promote(policy: TierPolicy, incumbent: ScoredTrial, challengers: readonly Trial[]): ScoredTrial[] {
  return challengers
    .filter(isTested)
    .filter(({ ineligible }) => !ineligible)
    .filter(({ cheap }) => incumbent.gives_way || clearsMargin(cheap, incumbent.cheap, policy.cheap_margin))
    .sort((a, b) => b.cheap.score - a.cheap.score)
    .slice(0, policy.promote_top_k);
}

export function decideStep(input: StepInput): StepRecord {
  const { policy, incumbent, challengers, hardware } = input;
  const promoted = promote(policy, incumbent, challengers);
  const comparisons = hardware
    ? compareOnHardware(input, hardware, promoted)
    : promoted.map((trial) => compareInSimulation(input, trial));
  const win = comparisons.find(({ passes }) => passes);
  const tested = challengers.filter(isTested);
  const among = `${counted(tested.length, 'challenger')} against the incumbent's ${formatNumber(incumbent.cheap.score)}`;
  return {
    step_index: input.step,
    rung: input.rung,
    incumbent_before_id: incumbent.experiment_id,
    challengers_tested: tested.map(idOf),
    infeasible_challengers: challengers.filter((trial) => !isScored(trial)).map(idOf),
    duplicate_challengers: challengers.filter((trial) => trial.duplicate_of).map(idOf),
    promoted_challengers: promoted.map(idOf),
    winner_id: idOf(win?.trial ?? incumbent),
    winning_margin: win?.lead ?? 0,
    cheap_tier_justification: `Simulated ${among}; promoted ${promoted.length} that led by ${policy.cheap_margin} or more.`,
    expensive_tier_result: hardwareSummary(hardware, comparisons),
    distilled_lesson: summariseStep(win, comparisons),
    verdicts: Object.fromEntries(challengers.map((trial) => [idOf(trial), verdictOn(input, trial, comparisons, win)])),
  };
}

function idOf(trial: Trial): string {
  return trial.experiment_id;
}

/** Rounding neither makes a win out of a tie nor denies a lead of exactly the margin. */
function clearsMargin(challenger: TierResult, incumbent: TierResult, margin: number): boolean {
  const rounding = 1e-9 * Math.abs(incumbent.score);
  const lead = challenger.score - incumbent.score;
  return lead > rounding && lead >= margin - rounding;
}

/** `comparisonCount` is the number of challengers whose luck could have put them here. */
function compare(
  challenger: TierResult,
  incumbent: TierResult,
  margin: number,
  comparisonCount: number,
  where: string,
): Omit<Comparison, 'trial'> {
  const lead = challenger.score - incumbent.score;
  const scores = `it scored ${formatNumber(challenger.score)} ${where} against the incumbent's ${formatNumber(incumbent.score)}`;
  if (!clearsMargin(challenger, incumbent, margin)) {
    return {
      passes: false,
      lead,
      why: lead > 0 && margin > 0 ? `${scores}, short of the margin of ${margin}` : scores,
    };
  }
  if (!challenger.sampled && !incumbent.sampled) return { passes: true, lead, why: scores };
  const errors = sigmasNeeded(comparisonCount);
  const needed = errors * Math.hypot(challenger.standard_error, incumbent.standard_error);
  const bar = `${formatFixed(errors, 2)} standard errors (${formatNumber(needed)})`;
  return { passes: lead > needed, lead, why: `${scores}, a lead ${lead > needed ? 'beyond' : 'within'} ${bar}` };
}

function compareInSimulation({ policy, incumbent, challengers }: StepInput, trial: ScoredTrial): Comparison {
  if (incumbent.gives_way) {
    const why = `it is within the rung's limits, and the incumbent is not (${incumbent.gives_way})`;
    return { trial, passes: true, lead: trial.cheap.score - incumbent.cheap.score, why };
  }
  const comparisonCount = challengers.filter(isTested).length;
  return { trial, ...compare(trial.cheap, incumbent.cheap, policy.cheap_margin, comparisonCount, 'in simulation') };
}

function isAbove(a: TierResult | null, b: TierResult): boolean {
  return Boolean(a?.interval && b.interval && a.interval[0] > b.interval[1]);
}

/** Counts decide only where they tell the two apart. */
function compareByIntervals(
  input: StepInput,
  trial: ScoredTrial,
  [result, reference]: TierResult[],
  where: string,
): Comparison {
  if (!isAbove(result, reference) && !isAbove(reference, result)) {
    const comparison = compareInSimulation(input, trial);
    return {
      ...comparison,
      why: `${comparison.why}; simulation decides, as the counts ${where} cannot tell them apart`,
    };
  }
  const exact = (each: TierResult): TierResult => ({ ...each, sampled: false });
  const comparison = compare(exact(result), exact(reference), input.policy.confirmation_margin, 1, where);
  return { trial, ...comparison, why: `${comparison.why}, and the counts tell them apart` };
}

/** The comparisons of the promoted, in the order of their hardware scores. */
function compareOnHardware(
  input: StepInput,
  { note, failures }: HardwareOutcome,
  promoted: ScoredTrial[],
): Comparison[] {
  const { policy, incumbent } = input;
  const resultOf = (trial: Trial): TierResult | null => (idOf(trial) in failures ? null : trial.expensive);
  const missing = (trial: Trial): string =>
    `no hardware result (${withoutStop(failures[idOf(trial)] ?? note ?? 'not sent')})`;
  const reference = resultOf(incumbent);
  const comparisonCount = promoted.filter(resultOf).length;

  const compareTrial = (trial: ScoredTrial): Comparison => {
    const result = resultOf(trial);
    const lost = (why: string): Comparison => ({ trial, passes: false, lead: 0, why });
    if (result === null) return lost(`it has ${missing(trial)}`);
    const where = result.run?.simulated ? 'on simulated hardware' : 'on hardware';
    if (reference && result.interval !== undefined && reference.interval !== undefined)
      return compareByIntervals(input, trial, [result, reference], where);
    if (reference) return { trial, ...compare(result, reference, policy.confirmation_margin, comparisonCount, where) };
    if (policy.confirm_incumbent_on_hardware) return lost(`the incumbent has ${missing(incumbent)}`);
    // The incumbent was never sent, so simulation is the only tier that the two share. Refusing every challenger
    // would spend hardware time on a ratchet that can never move.
    if (result.score <= 0) return lost(`it scored ${formatNumber(result.score)} ${where}`);
    const comparison = compareInSimulation(input, trial);
    return { ...comparison, why: `${comparison.why}; this is unconfirmed, as the incumbent never ran ${where}` };
  };
  // Of those with intervals, any that counts do not put below another keep the order that simulation gave them.
  const rank = (trial: Trial): number => {
    const result = resultOf(trial);
    if (result?.interval === undefined) return result?.score ?? -Number.MAX_VALUE;
    return -promoted.filter((other) => isAbove(resultOf(other), result)).length;
  };
  return [...promoted].sort((a, b) => rank(b) - rank(a)).map(compareTrial);
}

function withoutStop(text: string): string {
  return text.replace(/\.$/, '');
}

function hardwareSummary(hardware: HardwareOutcome | null, comparisons: Comparison[]): string {
  if (hardware === null) return 'Hardware tier disabled.';
  const results = comparisons.map(({ trial, why }) => `${idOf(trial)}: ${why}.`).join(' ');
  const text = results || 'No challenger was promoted, so nothing was sent to hardware.';
  const note = withoutStop(hardware.note ?? '');
  return text.includes(note) ? text : `${note}. ${text}`;
}

function summariseStep(win: Comparison | undefined, comparisons: Comparison[]): string {
  if (win) return `${win.trial.mutation} took over: ${win.why}.`;
  if (comparisons.length === 0) return 'The incumbent stays: no challenger beat it by the margin.';
  return `The incumbent stays. ${comparisons[0].trial.mutation} was promoted, but ${comparisons[0].why}.`;
}

function verdictOn(input: StepInput, trial: Trial, comparisons: Comparison[], win: Comparison | undefined): string {
  if (!isScored(trial)) return `Infeasible: ${withoutStop(trial.infeasible_reason ?? 'it cannot run')}.`;
  if (trial.duplicate_of)
    return `Duplicate: it compiles to the circuits of ${trial.duplicate_of}, so it used no budget.`;
  if (trial.ineligible) return `Ineligible: ${trial.ineligible}.`;
  const comparison = comparisons.find((each) => each.trial === trial);
  if (comparison === undefined) {
    const outranked =
      input.incumbent.gives_way || clearsMargin(trial.cheap, input.incumbent.cheap, input.policy.cheap_margin);
    const limit = outranked ? `, but only the best ${input.policy.promote_top_k} go on` : '';
    return `Not promoted: ${compareInSimulation(input, trial).why}${limit}.`;
  }
  if (comparison === win) return `Won: ${comparison.why}.`;
  return `Promoted, but lost: ${comparison.why}${comparison.passes && win ? `, and ${idOf(win.trial)} ranked higher` : ''}.`;
}
