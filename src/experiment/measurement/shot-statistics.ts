// From the outcomes of a recipe's circuits to acceptance and its protocol's estimates, with their standard errors.
import { type SignedPauli, readsPlusOne, splitSign } from '../../circuit/pauli.js';
import { memoised } from '../../common/collections.js';
import { type Estimate, productOfEstimates } from '../../common/statistics.js';
import type { StabilizerCode } from '../code/stabilizer-code.js';
import { type Estimates, type MeanOfOperator, type Protocol, allSettings } from '../protocol.js';
import { estimateFidelity } from './fidelity.js';

/** Probabilities or counts by circuit, indexed by the bits read as a number: the syndrome lowest, then the readout. */
export type Tallies = Record<string, ArrayLike<number>>;

export interface ShotStatistics {
  acceptance: Estimate;
  /** The protocol's own metrics, and the witness. */
  estimates: Estimates;
  /** The share of accepted shots in which nothing that was measured shows an error. */
  codespace: Estimate;
  /** Acceptance x witness. */
  acceptedWitness: Estimate;
}

/** For the stabilizers that reading every data qubit in Z reveals. */
const visibleStabilizers = memoised((code: StabilizerCode) =>
  code.group.filter((member) => /^-?[IZ]*Z[IZ]*$/.test(member)).map(readsPlusOne),
);

/** The weight of all outcomes, of the accepted, and of the accepted whose readout `passes`. */
function totalOutcomes(
  tally: ArrayLike<number>,
  syndromeSize: number,
  postselected: number,
  passes: (readout: number) => boolean,
): { all: number; accepted: number; passing: number } {
  const weights = { all: 0, accepted: 0, passing: 0 };
  for (let outcome = 0; outcome < tally.length; outcome++) {
    weights.all += tally[outcome];
    if (outcome & postselected) continue;
    weights.accepted += tally[outcome];
    if (passes(outcome >> syndromeSize)) weights.passing += tally[outcome];
  }
  return weights;
}

/** `part` of `whole`: probabilities for `shots` shots, or with `shots` null, counts. With nothing to count it is `fallback`. */
function estimateProportion(part: number, whole: number, shots: number | null, fallback: number): Estimate {
  if (whole <= 0) return { value: fallback, error: 0.5 };
  const value = Math.min(1, part / whole);
  // A few counts that all agree do not show that the spread is 0, so one of each kind is added (Laplace's rule).
  const likely = shots === null ? (part + 1) / (whole + 2) : value;
  return { value, error: Math.min(0.5, Math.sqrt((likely * (1 - likely)) / (whole * (shots ?? 1)))) };
}

/** Throws unless a circuit that reads `setting` measures each qubit of `operator` in the right basis. */
function checkRevealed(circuit: string, setting: SignedPauli | undefined, operator: SignedPauli): void {
  if (setting === undefined) throw new RangeError(`The protocol has no setting named "${circuit}".`);
  const bases = splitSign(setting).pauli.replaceAll('I', 'Z');
  if ([...splitSign(operator).pauli].every((letter, place) => letter === 'I' || letter === bases[place])) return;
  throw new RangeError(`The circuit ${circuit} measures ${bases}, which does not reveal ${operator}.`);
}

/** For each circuit, the weight of its accepted shots by their readout. */
export function acceptedIn({ state }: Protocol, tallies: Tallies, postselected: number): (circuit: string) => number[] {
  return (circuit) => {
    const tally = tallies[circuit];
    const accepted = new Array<number>(2 ** state.code.dataQubits.length).fill(0);
    const syndromes = tally.length / accepted.length;
    for (let outcome = 0; outcome < tally.length; outcome++) {
      if (!(outcome & postselected)) accepted[Math.floor(outcome / syndromes)] += tally[outcome];
    }
    return accepted;
  };
}

/** How many of the `acceptance` circuit's shots there are, and how many are accepted. */
export function countAccepted({ acceptance }: Tallies, postselected: number): { all: number; accepted: number } {
  return totalOutcomes(acceptance, 0, postselected, () => true);
}

/** `tallies` are probabilities, of circuits run `shots` times each, or with `shots` null they are counts. */
export function shotStatistics(
  protocol: Protocol,
  tallies: Tallies,
  postselected: number,
  shots: number | null,
): ShotStatistics {
  const { code } = protocol.state;
  const syndromeSize = Math.log2(tallies.acceptance.length) - code.dataQubits.length;
  const settings = allSettings(protocol);
  const mean: MeanOfOperator = (circuit, operator = settings[circuit]) => {
    checkRevealed(circuit, settings[circuit], operator);
    const { accepted, passing } = totalOutcomes(tallies[circuit], syndromeSize, postselected, readsPlusOne(operator));
    const { value, error } = estimateProportion(passing, accepted, shots, 0.5);
    return { value: 2 * value - 1, error: 2 * error };
  };
  const estimates = protocol.estimate?.(mean) ?? {
    logical_magic_witness: estimateFidelity(protocol, acceptedIn(protocol, tallies, postselected), shots),
  };

  const isInCode = (readout: number): boolean => visibleStabilizers(code).every((passes) => passes(readout));
  const { all, accepted } = countAccepted(tallies, postselected);
  const clean = totalOutcomes(tallies.acceptance, syndromeSize, 2 ** syndromeSize - 1, isInCode).passing;
  const acceptance = estimateProportion(accepted, all, shots, 0);
  const codespace = estimateProportion(clean, accepted, shots, 0);
  return {
    acceptance,
    estimates,
    codespace,
    acceptedWitness: productOfEstimates(acceptance, estimates.logical_magic_witness),
  };
}
