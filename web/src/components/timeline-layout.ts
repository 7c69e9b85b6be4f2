// A circuit's operations and harmful faults by the time at which they happen.
import type { Circuit, Operation } from '../../../src/circuit/circuit.js';
import type { Schedule } from '../../../src/circuit/schedule.js';
import { distinct, groupBy } from '../../../src/common/collections.js';
import { sum } from '../../../src/common/statistics.js';
import type { Fault } from '../../../src/experiment/analysis/faults.js';
import { bitName } from '../../../src/picture/layout.js';

export const SPAN_KINDS = ['pulse', 'pair', 'measure', 'reset', 'branch'] as const;

/** An operation that takes time. Times are in seconds. */
export interface Span {
  kind: (typeof SPAN_KINDS)[number];
  name: string;
  qubits: readonly number[];
  start: number;
  end: number;
}

/** The harmful faults that strike the same qubits at one moment. */
export interface FaultSite {
  where: string;
  qubits: number[];
  time: number;
  /** The greatest share first. */
  paulis: string[];
  /** Of its most harmful fault. */
  source: Fault['source'];
  /** Of the logical error that all single faults cause. */
  share: number;
}

function kindOf(operation: Operation): Span['kind'] | null {
  if (operation.kind === 'gate') return operation.qubits.length > 1 ? 'pair' : 'pulse';
  if (operation.kind === 'if') return 'branch';
  return operation.kind === 'measure' || operation.kind === 'reset' ? operation.kind : null;
}

/** A delay is left as bare wire, and an `rz` takes no time. */
export function spansOf(circuit: Circuit, { starts, durations }: Schedule): Span[] {
  return circuit.operations.flatMap((operation, index) => {
    const kind = kindOf(operation);
    if (kind === null || durations[index] === 0) return [];
    const name =
      operation.kind === 'gate'
        ? operation.name
        : operation.kind === 'measure'
          ? bitName(circuit, operation.bit)
          : operation.kind;
    return { kind, name, qubits: operation.qubits, start: starts[index], end: starts[index] + durations[index] };
  });
}

/** The greatest share first. */
export function faultSites(
  { operations }: Circuit,
  { starts, durations }: Schedule,
  faults: readonly Fault[],
): FaultSite[] {
  const weight = ({ probability, harm }: Fault): number => probability * harm;
  const harmful = faults.filter(({ harm }) => harm > 0).sort((a, b) => weight(b) - weight(a));
  const total = sum(harmful.map(weight));
  const sites = [...groupBy(harmful, ({ operation, where }) => `${operation} ${where}`).values()].map((group) => {
    const [{ operation, where, source }] = group;
    const struck = group.flatMap(({ pauli }) => pauli.match(/\d+/g)?.map(Number) ?? operations[operation].qubits);
    const isAfter = where.startsWith('after') || operations[operation].kind === 'if';
    return {
      where,
      source,
      qubits: distinct(struck),
      time: starts[operation] + (isAfter ? durations[operation] : 0),
      paulis: distinct(group.map(({ pauli }) => pauli)),
      share: total > 0 ? sum(group.map(weight)) / total : 0,
    };
  });
  return sites.sort((a, b) => b.share - a.share);
}
