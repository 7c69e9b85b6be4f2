// Which sources of noise the harmful sets of faults come from, with the noise twirled.
import { sum } from '../../common/statistics.js';
import type { Channel } from '../../sim/channels.js';
import { FaultSimulator } from '../../sim/faults/fault-simulator.js';
import { mechanismsOf } from '../../sim/faults/mechanisms.js';
import { twirledGroups } from '../../sim/faults/twirled.js';
import { UndetectedSets, orderingsShare } from '../../sim/faults/undetected.js';
import type { ErrorSource } from '../../sim/trace.js';
import { pauliChancesOf } from '../../sim/twirl.js';
import type { EncodedState } from '../code/encoded-state.js';
import { type FinalCheck, withFinalCheck } from '../code/final-check.js';
import type { PreparedCircuit } from '../preparation/prepared-circuit.js';

/** By source, in the order given. Each set counts as its faults' chances times the chance that it leaves a wrong state. */
export interface FaultShares {
  /** Of the sets that come from that source alone. */
  alone: number[];
  /** Of the other sets: a half for each fault of a pair, and a third for each of three. */
  together: number[];
}

/** For each number of faults; about a second. */
const WORK = 1e9;
const MAX_ORDER = 5;
const ROUNDING = 1e-9;

/** With the source of each channel's noise. */
function twirledWithSources(prepared: PreparedCircuit): { channels: Channel[]; sourceAt: (ErrorSource | undefined)[] } {
  const { channels, origins } = twirledGroups(prepared.channels.map((channel) => [channel]));
  // The twirl of an `if` has its branches' noise in their order.
  const inBranches = prepared.traced.map(
    ({ branches }) =>
      branches &&
      [...branches.then.traced, ...branches.else.traced].filter(({ channel }) =>
        pauliChancesOf(channel).some((chance, pauli) => pauli > 0 && chance > 0),
      ),
  );
  const sourceAt = origins.map(
    (origin, position) =>
      ((channels[position].kind === 'pauli' && inBranches[origin]?.shift()) || prepared.traced.at(origin))?.source,
  );
  return { channels, sourceAt };
}

/** By source: the summed chance of its faults, each times the share of accepted shots that it loses. */
export function rejectionRates(prepared: PreparedCircuit, sources: readonly ErrorSource[]): number[] {
  const { channels, sourceAt } = twirledWithSources(prepared);
  const simulator = new FaultSimulator({ channels, detectors: prepared.detectors, observables: [] });
  const rates = sources.map(() => 0);
  for (const { flips, faults } of mechanismsOf(simulator)) {
    const lost = 1 - simulator.outcomeOf(flips).kept / simulator.faultless.kept;
    for (const { position, weight } of faults) rates[sources.indexOf(sourceAt[position]!)] += weight * lost;
  }
  return rates;
}

/**
 * It counts the smallest harmful sets, and pairs too where single faults are harmful. A fault that is harmful alone is not
 * counted again in a pair. All are 0 if no harmful set is found within the work.
 */
export function shareFaults(
  state: EncodedState,
  prepared: PreparedCircuit,
  check: FinalCheck,
  sources: readonly ErrorSource[],
): FaultShares {
  const { channels, sourceAt } = twirledWithSources(prepared);
  const simulator = new FaultSimulator(withFinalCheck(state, { ...prepared, channels }, check));
  const mechanisms = mechanismsOf(simulator);
  const chances = mechanisms.map(({ faults }) =>
    sources.map((source) => sum(faults.map((fault) => (sourceAt[fault.position] === source ? fault.weight : 0)))),
  );
  const sets = new UndetectedSets(simulator, mechanisms);
  const harmfulAlone = new Set<number>();
  let shares = { alone: sources.map(() => 0), together: sources.map(() => 0) };
  for (let order = 1; order <= MAX_ORDER && (order <= 2 || sum([...shares.alone, ...shares.together]) === 0); order++) {
    const next = { alone: [...shares.alone], together: [...shares.together] };
    const isComplete = sets.forEach(order, order === 1 ? Infinity : WORK, (chosen, { wrong }) => {
      const excess = wrong - simulator.faultless.wrong;
      if (excess < ROUNDING || chosen.some((index) => harmfulAlone.has(index))) return;
      if (order === 1) harmfulAlone.add(chosen[0]);
      const weight = chosen.reduce(
        (product, index) => product * mechanisms[index].weight,
        excess * orderingsShare(chosen),
      );
      for (let source = 0; source < sources.length; source++) {
        let all = weight;
        let mean = 0;
        for (const index of chosen) {
          const part = chances[index][source] / mechanisms[index].weight;
          all *= part;
          mean += (weight * part) / order;
        }
        next.alone[source] += all;
        next.together[source] += Math.max(0, mean - all);
      }
    });
    if (!isComplete) break;
    shares = next;
  }
  return shares;
}
