// What a search for circuits changed, and what that gained.
import { formatNumber, formatPercent, listedWithAnd } from '../../common/format.js';
import { isFoundCircuit } from '../../experiment/frozen-files.js';
import { yieldOf } from '../../experiment/metrics.js';
import { preparationOf } from '../../experiment/preparation/preparation-of.js';
import { allSettings, syndromeSizeOf } from '../../experiment/protocol.js';
import { fieldValue } from '../../experiment/recipe.js';
import { protocolOf } from '../../protocols/index.js';
import { showValue } from '../space.js';
import type { ScoredTrial } from '../trial.js';

/** Of its `acceptance` circuit as it runs, each under what a sentence calls it. */
function figuresOf({ spec, cheap: { metrics } }: ScoredTrial): Record<string, string> {
  const protocol = protocolOf(spec);
  // The metric sums over a recipe's circuits, which differ only in how they are read.
  const twoQubitGates = metrics.two_qubit_count / Object.keys(allSettings(protocol)).length;
  return {
    'two-qubit gates': formatNumber(twoQubitGates),
    checks: String(syndromeSizeOf(preparationOf(protocol, spec))),
    'µs of running': formatNumber(1e6 * metrics.preparation_seconds, 2),
    decoupling: showValue(fieldValue(spec, 'dynamical_decoupling')),
  };
}

function describeDifferences(given: ScoredTrial, found: ScoredTrial): string {
  const [before, after] = [given, found].map(figuresOf);
  const changed = Object.keys(after).filter((name) => after[name] !== before[name]);
  if (changed.length === 0) return 'as many gates and checks, arranged or placed anew';
  return listedWithAnd(changed.map((name) => `${after[name]} ${name} (was ${before[name]})`));
}

function describeGain({ cheap: { metrics: before } }: ScoredTrial, { cheap: { metrics: after } }: ScoredTrial): string {
  const [from, to] = [before, after].map(({ logical_infidelity }) => formatNumber(logical_infidelity, 2));
  const yields = `yield ${formatPercent(yieldOf(after))} (was ${formatPercent(yieldOf(before))})`;
  return `Logical error ${to} (was ${from}), ${yields}.`;
}

/** The winner against the best trial of a given circuit, with its best compiling and decoupling. None if that won. */
export function describeCircuitChange(trials: readonly ScoredTrial[], winner: ScoredTrial): string[] {
  const [given] = trials
    .filter(({ spec }) => !isFoundCircuit(spec.circuit))
    .sort((a, b) => b.cheap.score - a.cheap.score);
  if (!given || !isFoundCircuit(winner.spec.circuit)) return [];
  const name = given.spec.circuit ? showValue(given.spec.circuit).replace(/@\w+$/, '') : 'the generated one';
  return [`Against ${name}, the new circuit has ${describeDifferences(given, winner)}. ${describeGain(given, winner)}`];
}
