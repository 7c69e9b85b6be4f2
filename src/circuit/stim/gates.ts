// Stim's unitary gates in the project's own, up to a global phase.
import { type Gate, type GateName, gate } from '../circuit.js';
import { BASES, type Basis, type SignedPauli, axesOf } from '../pauli.js';

/** One letter of a Pauli product. */
export interface Factor {
  basis: Basis;
  qubit: number;
}

/** The gates of each, in the order that they run. */
export const ONE_QUBIT_GATES: Readonly<Record<string, readonly GateName[]>> = {
  I: ['id'], X: ['x'], Y: ['y'], Z: ['z'], H: ['h'], S: ['s'], S_DAG: ['sdg'], T: ['t'], T_DAG: ['tdg'],
  SQRT_X: ['sx'], SQRT_X_DAG: ['sxdg'], SQRT_Y: ['z', 'h'], SQRT_Y_DAG: ['h', 'z'],
  H_XY: ['x', 's'], H_NXY: ['x', 'sdg'], H_YZ: ['sx', 'z'], H_NYZ: ['sxdg', 'z'], H_NXZ: ['h', 'y'],
  C_XYZ: ['sdg', 'h'], C_XNYZ: ['s', 'h'], C_XYNZ: ['s', 'h', 'z'], C_NXYZ: ['sdg', 'h', 'z'],
  C_ZYX: ['h', 's'], C_ZNYX: ['h', 'sdg'], C_ZYNX: ['z', 'h', 's'], C_NZYX: ['z', 'h', 'sdg'],
}; // prettier-ignore

/** Clifft's rotations. Their argument is in half-turns. */
export const ROTATIONS: Readonly<Record<string, GateName>> = { R_X: 'rx', R_Y: 'ry', R_Z: 'rz' };

const INTO_Z = { X: 'h', Y: 'sx' } as const;
const OUT_OF_Z = { X: 'h', Y: 'sxdg' } as const;

/** The gates that turn this Pauli into Z. */
export function intoZ({ basis, qubit }: Factor): Gate[] {
  return basis === 'Z' ? [] : [gate(INTO_Z[basis], [qubit])];
}

export function outOfZ({ basis, qubit }: Factor): Gate[] {
  return basis === 'Z' ? [] : [gate(OUT_OF_Z[basis], [qubit])];
}

/** `middle`, which acts on Z of the first factor's qubit, made to act on the whole product. */
export function onProduct<Middle>(factors: readonly Factor[], middle: readonly Middle[]): (Gate | Middle)[] {
  const gather = factors.slice(1).map(({ qubit }) => gate('cx', [qubit, factors[0].qubit]));
  return [...factors.flatMap(intoZ), ...gather, ...middle, ...gather, ...factors.flatMap(outOfZ)];
}

type PairGate = (a: number, b: number) => Gate[];

function controlled(control: Basis, target: Basis): PairGate {
  return (a, b) => {
    if (target === 'Z') return control === 'Z' ? [gate('cz', [a, b])] : controlled('Z', control)(b, a);
    const flip = gate('cx', [a, b]);
    const middle = target === 'X' ? [flip] : [gate('sdg', [b]), flip, gate('s', [b])];
    return onProduct([{ basis: control, qubit: a }], middle);
  };
}

function rootOfPair(basis: Basis, phase: 's' | 'sdg'): PairGate {
  return (a, b) => {
    const factors = [a, b].map((qubit) => ({ basis, qubit }));
    const middle = [gate('cz', [a, b]), gate(phase, [a]), gate(phase, [b])];
    return [...factors.flatMap(intoZ), ...middle, ...factors.flatMap(outOfZ)];
  };
}

function thenSwap(first: PairGate): PairGate {
  return (a, b) => [...first(a, b), gate('swap', [a, b])];
}

export const TWO_QUBIT_GATES: Readonly<Record<string, PairGate>> = {
  II: (a, b) => [gate('id', [a]), gate('id', [b])],
  CX: controlled('Z', 'X'),
  CY: controlled('Z', 'Y'),
  CZ: controlled('Z', 'Z'),
  XCX: controlled('X', 'X'),
  XCY: controlled('X', 'Y'),
  XCZ: controlled('X', 'Z'),
  YCX: controlled('Y', 'X'),
  YCY: controlled('Y', 'Y'),
  YCZ: controlled('Y', 'Z'),
  SQRT_XX: rootOfPair('X', 's'),
  SQRT_YY: rootOfPair('Y', 's'),
  SQRT_ZZ: rootOfPair('Z', 's'),
  SQRT_XX_DAG: rootOfPair('X', 'sdg'),
  SQRT_YY_DAG: rootOfPair('Y', 'sdg'),
  SQRT_ZZ_DAG: rootOfPair('Z', 'sdg'),
  SWAP: (a, b) => [gate('swap', [a, b])],
  ISWAP: thenSwap(rootOfPair('Z', 's')),
  ISWAP_DAG: thenSwap(rootOfPair('Z', 'sdg')),
  CZSWAP: thenSwap(controlled('Z', 'Z')),
  CXSWAP: (a, b) => [gate('cx', [b, a]), gate('cx', [a, b])],
  SWAPCX: (a, b) => [gate('cx', [a, b]), gate('cx', [b, a])],
};

/** Where qubit q of the operator is `qubits[q]`. */
export function productOn(operator: SignedPauli, qubits: readonly number[]): Factor[] {
  return axesOf(operator).flatMap((axis, place) =>
    axis === 0 ? [] : { basis: BASES[axis - 1], qubit: qubits[place] },
  );
}
