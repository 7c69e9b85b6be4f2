// A circuit as the steps of an abstract device, each of which takes one layer.
import { InputError } from '../common/errors.js';
import { type Conditional, type Operation, flattenBranches, reset } from './circuit.js';

export interface Step {
  /**
   * A `gate` is any run of one-qubit gates, or an `if` that holds those. A `frame` is an `if` that holds only Paulis,
   * which software tracks. It takes no layer, nor does a `barrier`. A `wait` is a delay, of any length.
   */
  kind: 'reset' | 'measure' | 'gate' | 'pair' | 'wait' | 'frame' | 'barrier';
  qubits: readonly number[];
  /** A reset in X is `reset, h`, and a measurement in X is `h, measure, h`. */
  operations: Operation[];
  /** The place of each operation in the circuit. A first reset that was added has that of the one that needed it. */
  origins: number[];
  /** Of a measurement, or a reset. */
  basis?: 'X' | 'Z';
  /** Of a measurement that records the opposite of what it finds. */
  isInverted?: boolean;
  /** Of a measurement that also resets its qubit, as only one that stands alone between two barriers does. */
  resetBasis?: 'X' | 'Z';
  /** Of a first reset that the circuit does not have. */
  isAdded?: true;
}

export function isFrame(operation: Operation): boolean {
  const isPauli = (each: Operation): boolean => each.kind !== 'gate' || ['id', 'x', 'y', 'z'].includes(each.name);
  return operation.kind === 'if' && flattenBranches([operation]).every(isPauli);
}

function stepOfIf(operation: Conditional): Step['kind'] {
  if (flattenBranches([operation]).some(({ kind, qubits }) => kind === 'gate' && qubits.length > 1))
    throw new InputError('In a circuit that runs in layers, an "if" may hold only one-qubit gates.');
  return isFrame(operation) ? 'frame' : 'gate';
}

/** What one qubit goes through: the places of its operations. */
function wiresOf(operations: readonly Operation[]): Map<number, number[]> {
  const wires = new Map<number, number[]>();
  operations.forEach(({ qubits }, place) => {
    for (const qubit of qubits) if (!wires.get(qubit)?.push(place)) wires.set(qubit, [place]);
  });
  return wires;
}

/** The steps that act on one qubit alone. */
function stepsOnWire(operations: readonly Operation[], qubit: number, wire: readonly number[]): Step[] {
  const nameAt = (index: number): string | undefined => {
    const operation = operations[wire[index]] as Operation | undefined;
    if (operation?.kind !== 'gate') return operation?.kind;
    return operation.qubits.length > 1 ? 'pair' : operation.name;
  };
  const isGate = (index: number): boolean => operations[wire[index]]?.kind === 'gate' && nameAt(index) !== 'pair';
  const nextUse = (index: number): string | undefined =>
    nameAt(index) === 'barrier' ? nextUse(index + 1) : nameAt(index);
  const stepOf = (kind: Step['kind'], from: number, to: number, rest: Partial<Step> = {}): Step => {
    const origins = wire.slice(from, to);
    return { kind, qubits: [qubit], operations: origins.map((place) => operations[place]), origins, ...rest };
  };
  const resetAt = (from: number): Step => {
    const isX = nameAt(from + 1) === 'h';
    return stepOf('reset', from, from + 1 + Number(isX), { basis: isX ? 'X' : 'Z' });
  };
  /** Gates before a measurement are part of it if they are undone after it, or if its qubit is then done with. */
  const measurementAt = (from: number): Step | undefined => {
    for (const basisChange of [['h', 'x'], ['h'], ['x'], []]) {
      const at = from + basisChange.length;
      if (nameAt(at) !== 'measure' || basisChange.some((name, k) => nameAt(from + k) !== name)) continue;
      let to = at + 1;
      while (to - at <= basisChange.length && nameAt(to) === basisChange.at(at - to)) to++;
      if (to - at <= basisChange.length && ![undefined, 'reset'].includes(nextUse(to))) continue;
      const reading = { basis: basisChange.includes('h') ? 'X' : 'Z', isInverted: basisChange.includes('x') } as const;
      const restart = nameAt(to) === 'reset' && nameAt(from - 1) === 'barrier' ? resetAt(to) : undefined;
      const end = to + (restart?.origins.length ?? 0);
      if (!restart || (nameAt(end) ?? 'barrier') !== 'barrier') return stepOf('measure', from, to, reading);
      return stepOf('measure', from, end, { ...reading, resetBasis: restart.basis });
    }
  };
  const steps: Step[] = [];
  let at = 0;
  while (nameAt(at) === 'barrier' || nameAt(at) === 'delay') at++;
  if (at < wire.length && nameAt(at) !== 'reset') {
    const own = nameAt(at) === 'h' ? [operations[wire[at]]] : [];
    const started = [reset(qubit), ...own];
    const basis = own.length > 0 ? 'X' : 'Z';
    steps.push({
      kind: 'reset',
      qubits: [qubit],
      operations: started,
      origins: started.map(() => wire[at]),
      basis,
      isAdded: true,
    });
    at += own.length;
  }
  while (at < wire.length) {
    let step = nameAt(at) === 'reset' ? resetAt(at) : measurementAt(at);
    if (!step && isGate(at)) {
      let to = at + 1;
      while (isGate(to) && !measurementAt(to)) to++;
      step = stepOf('gate', at, to);
    }
    if (step) steps.push(step);
    at += step?.origins.length ?? 1;
  }
  return steps;
}

/** The steps in the circuit's order, with a first reset for each qubit that has none. */
export function stepsOf(operations: readonly Operation[]): Step[] {
  const single = [...wiresOf(operations)].flatMap(([qubit, wire]) => stepsOnWire(operations, qubit, wire));
  const others = operations.flatMap((operation, place): Step[] => {
    const { kind, qubits } = operation;
    const own = { qubits, operations: [operation], origins: [place] };
    if (kind === 'if') return [{ kind: stepOfIf(operation), ...own }];
    if (kind === 'barrier' || kind === 'delay') return [{ kind: kind === 'delay' ? 'wait' : kind, ...own }];
    return qubits.length > 1 ? [{ kind: 'pair', ...own }] : [];
  });
  // A measurement keeps its own place, since an `if` may read it.
  const placeOf = ({ operations: own, origins }: Step): number =>
    origins[
      Math.max(
        0,
        own.findIndex(({ kind }) => kind === 'measure'),
      )
    ];
  return [...single, ...others].sort((a, b) => placeOf(a) - placeOf(b));
}
