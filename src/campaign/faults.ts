// What faults do to a circuit, in the sentences that the terminal, the dashboard and a report share.
import { listedWithAnd } from '../common/format.js';
import type { CircuitAnalysis } from '../experiment/analysis/analyse.js';
import type { DistanceSummary, FaultDistances } from '../experiment/analysis/fault-distance.js';
import type { ErrorSource } from '../sim/trace.js';

type Faults = Pick<CircuitAnalysis, 'faults'>;

export const CHECK_NAMES = { detect: 'detection', correct: 'correction' };

/** The faults that a fault distance leaves out, since they strike qubits of several operations or outlast one. */
export const CORRELATED: Partial<Record<ErrorSource, string>> = {
  neighbour_faults: 'a fault on a neighbour',
  leakage: 'leakage',
  zz: 'ZZ',
};

function shown({ distance, distance_is_lower_bound }: Partial<DistanceSummary>): string {
  return distance === null ? 'unlimited' : `${distance_is_lower_bound ? 'at least ' : ''}${distance}`;
}

export function describeFaultTolerance({ faults }: Faults): string {
  const { undetectable, examined, distance, harmful_sources = [] } = faults;
  if (distance === undefined ? undetectable.count > 0 : distance !== null && distance <= 1) {
    const count = undetectable.count > 0 ? `${undetectable.count} of ${examined} single faults give` : 'one can give';
    return `It does not tolerate a fault: ${count} a logical error.`;
  }
  const others = harmful_sources.flatMap((source) => CORRELATED[source] ?? []);
  return `It tolerates one faulty gate, wait, start or readout${others.length > 0 ? `, but not ${others.join(' or ')}` : ''}.`;
}

/** Nothing for an analysis of 0.2.0. */
export function describeFaultDistance({ faults }: { faults: Partial<FaultDistances> }): string[] {
  const { by_final_check, distance, distance_faults = [] } = faults;
  if (distance === undefined) return [];
  const distances = by_final_check
    ? listedWithAnd(
        (['detect', 'correct'] as const).map((check) => `${shown(by_final_check[check]!)} under ${CHECK_NAMES[check]}`),
      )
    : shown(faults);
  const example = listedWithAnd(distance_faults.map(({ pauli, where }) => `${pauli} ${where}`));
  const lines = [`Fault distance, the fewest faults that give a logical error: ${distances}.`];
  return distance_faults.length > 0 ? [...lines, `One such set: ${example}.`] : lines;
}

/** Where compiling found no routing that keeps the fault distance. */
export function describeLostDistance({ faults }: { faults: Partial<FaultDistances> }): string[] {
  return Object.entries(faults.by_final_check ?? { own: faults }).flatMap(([check, each]) => {
    const under = check in CHECK_NAMES ? ` under ${CHECK_NAMES[check as keyof typeof CHECK_NAMES]}` : '';
    return each.distance_before_compiling === undefined
      ? []
      : `Compiling lowered its fault distance${under} from ${each.distance_before_compiling} to ${each.distance}: no routing that keeps it was found.`;
  });
}
