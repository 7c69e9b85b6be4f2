// A circuit's counts split by register, as the original's experiment files hold them.
import type { Outcomes } from '../../circuit/circuit.js';
import { type SignedPauli, readsPlusOne, splitSign } from '../../circuit/pauli.js';
import { mean, sum } from '../../common/statistics.js';
import { REJECTED } from '../metrics.js';
import { postselectionMask } from '../preparation/preparation-of.js';
import { type Protocol, allSettings } from '../protocol.js';
import type { Recipe } from '../recipe.js';

interface RepeatSummary {
  total_shots: number;
  accepted_shots: number;
  acceptance_rate: number;
  /** Of the circuit's operator over accepted shots; 0 for `acceptance`, which has none. */
  expectation: number;
  syndrome_counts: Outcomes;
  raw_data_counts: Outcomes;
  accepted_data_counts: Outcomes;
}

export interface CountsSummary {
  /** The last repeat. */
  latest: RepeatSummary;
  mean_acceptance_rate: number;
  mean_expectation: number;
}

function summariseRepeat(counts: Outcomes, operator: SignedPauli, postselected: number): RepeatSummary {
  const syndrome_counts: Outcomes = {};
  const raw_data_counts: Outcomes = {};
  const accepted_data_counts: Outcomes = {};
  const width = splitSign(operator).pauli.length;
  const isPlusOne = readsPlusOne(operator);
  let signed = 0;
  for (const [bits, count] of Object.entries(counts)) {
    if (bits === REJECTED) continue;
    const data = bits.slice(0, width);
    const syndrome = bits.slice(width);
    syndrome_counts[syndrome] = (syndrome_counts[syndrome] ?? 0) + count;
    raw_data_counts[data] = (raw_data_counts[data] ?? 0) + count;
    if (parseInt(`0${syndrome}`, 2) & postselected) continue;
    accepted_data_counts[data] = (accepted_data_counts[data] ?? 0) + count;
    signed += isPlusOne(parseInt(data, 2)) ? count : -count;
  }
  const total_shots = sum(Object.values(counts));
  const accepted_shots = sum(Object.values(accepted_data_counts));
  const expectation = !/[XYZ]/.test(operator) || accepted_shots === 0 ? 0 : signed / accepted_shots;
  const acceptance_rate = accepted_shots / total_shots;
  return {
    total_shots,
    accepted_shots,
    acceptance_rate,
    expectation,
    syndrome_counts,
    raw_data_counts,
    accepted_data_counts,
  };
}

export function summariseCounts(
  protocol: Protocol,
  recipe: Recipe,
  name: string,
  repeats: readonly Outcomes[],
): CountsSummary {
  const operator = allSettings(protocol)[name];
  const postselected = recipe.circuit ? 0 : postselectionMask(protocol, recipe);
  const summaries = repeats.map((counts) => summariseRepeat(counts, operator, postselected));
  return {
    latest: summaries[summaries.length - 1],
    mean_acceptance_rate: mean(summaries.map(({ acceptance_rate }) => acceptance_rate)),
    mean_expectation: mean(summaries.map(({ expectation }) => expectation)),
  };
}
