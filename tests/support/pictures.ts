// The circuits that ship, for drawing; and a plain simulation to hold their pictures to.
import { readFileSync, readdirSync } from 'node:fs';
import { type GateName, type Operation, gate, measure, remapQubits, reset } from '../../src/circuit/circuit.js';
import { gateMatrix } from '../../src/circuit/gates.js';
import {
  type StateVector,
  applyMatrix,
  applyMatrixInPlace,
  basisState,
  weightOf,
} from '../../src/circuit/state-vector.js';
import { packagePath } from '../../src/config/files/package.js';
import { freezeFile } from '../../src/experiment/frozen-files.js';
import { explainPreparation } from '../../src/picture/explain.js';
import type { Drawn, Picture } from '../../src/picture/layout.js';
import { allProtocols, defaultRecipe, protocolOf } from '../../src/protocols/index.js';

export interface Shipped {
  name: string;
  protocol: string;
  device: string;
  qasm: string;
}

/** Those of `examples/found` and `examples/found-wide`, and then each protocol's own. */
export function shippedCircuits(): Shipped[] {
  const found = ['found', 'found-wide'].flatMap((folder) =>
    readdirSync(packagePath('examples', folder)).flatMap((file) => {
      const [, protocol, device] = /^(\w+)-(\w+)\.qasm$/.exec(file) ?? [];
      if (!protocol) return [];
      const qasm = readFileSync(packagePath('examples', folder, file), 'utf8');
      return { name: `${folder}-${protocol}-${device}`, protocol, device, qasm };
    }),
  );
  const own = allProtocols().flatMap(({ name: protocol, circuits = {} }) =>
    Object.entries(circuits).map(([name, qasm]) => ({
      name: `${protocol}-${name}`,
      protocol,
      device: 'all_to_all',
      qasm,
    })),
  );
  return [...found, ...own];
}

export function pictureOf(name: string): Picture {
  const { protocol, device, qasm } = shippedCircuits().find((each) => each.name === name)!;
  return explainPreparation(
    { ...defaultRecipe(protocolOf({ protocol })), circuit: freezeFile('circuit', { qasm }) },
    qasm,
    device,
  );
}

/** What docs/circuit.svg shows. */
export const README_CIRCUIT = 'found-cz_422-fake_boston';

/** A picture's operations in plain gates, with every reset and measurement in Z. */
export function spelledOut(operations: readonly Drawn[]): Operation[] {
  return operations.flatMap((operation): Operation[] => {
    const on = (names: GateName[]): Operation[] => names.map((name) => gate(name, operation.qubits));
    const fromZ = on([[], ['h'], ['h', 's'], []][operation.axis ?? 0] as GateName[]);
    const intoZ = on([[], ['h'], ['sdg', 'h'], []][operation.axis ?? 0] as GateName[]);
    if (operation.kind === 'reset')
      return [reset(operation.qubits[0]), ...on(operation.isFlipped ? ['x'] : []), ...fromZ];
    return operation.kind === 'measure'
      ? [...intoZ, measure(operation.qubits[0], operation.bit), ...fromZ]
      : [operation];
  });
}

/** Every way that a circuit can run with no noise: its results, and its state, whose weight is its chance. */
export function branchesOf(operations: readonly Operation[], width: number): { bits: number[]; state: StateVector }[] {
  let branches = [{ bits: [] as number[], state: basisState(width) }];
  const run = (state: StateVector, each: Operation): void =>
    void (each.kind === 'gate' && applyMatrixInPlace(state, gateMatrix(each.name, each.params), each.qubits));
  for (const operation of operations) {
    branches = branches.flatMap(({ bits, state }) => {
      if (operation.kind === 'measure' || operation.kind === 'reset') {
        return [0, 1].flatMap((result) => {
          const entry = result + 2 * (operation.kind === 'reset' ? 0 : result);
          const re = [0, 1, 2, 3].map((place) => Number(place === entry));
          const part = applyMatrix(state, { size: 2, re, im: [0, 0, 0, 0] }, operation.qubits);
          const after = operation.kind === 'measure' ? Object.assign([...bits], { [operation.bit]: result }) : bits;
          return weightOf(part) > 1e-14 ? { bits: after, state: part } : [];
        });
      }
      if (operation.kind !== 'if') run(state, operation);
      else {
        const holds = operation.bits.every((bit, place) => (bits[bit] ?? 0) === ((operation.value >> place) & 1));
        for (const each of holds ? operation.then : operation.else) run(state, each);
      }
      return { bits, state };
    });
  }
  return branches;
}

/** The most by which two circuits differ in the chance of any results, or in the state that those leave on `kept`. */
export function distanceBetween(
  first: readonly Operation[],
  second: readonly Operation[],
  kept: readonly number[],
): number {
  const qubits = [...new Set([...kept, ...[...first, ...second].flatMap((each) => each.qubits)])];
  const places = Object.assign([], Object.fromEntries(qubits.map((qubit, place) => [qubit, place])));
  const size = 2 ** kept.length;
  /** By results: the first density matrix less the second. */
  const differences = new Map<string, Float64Array>();
  [first, second].forEach((operations, side) => {
    for (const { bits, state } of branchesOf(
      operations.map((each) => remapQubits(each, places)),
      qubits.length,
    )) {
      const matrix = differences.get(String(bits)) ?? new Float64Array(2 * size * size);
      differences.set(String(bits), matrix);
      const { re, im } = state;
      for (let row = 0; row < re.length; row++) {
        if (Math.hypot(re[row], im[row]) < 1e-13) continue;
        for (let column = row - (row % size), end = column + size; column < end; column++) {
          const at = 2 * (size * (row % size) + (column % size));
          matrix[at] += (1 - 2 * side) * (re[row] * re[column] + im[row] * im[column]);
          matrix[at + 1] += (1 - 2 * side) * (im[row] * re[column] - re[row] * im[column]);
        }
      }
    }
  });
  return Math.max(
    ...[...differences.values()].map((matrix) => matrix.reduce((most, each) => Math.max(most, Math.abs(each)), 0)),
  );
}
