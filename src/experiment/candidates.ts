import { type Operation, barrier, gate, measure } from '../circuit/circuit.js';
import { type Compilation, type CompileOptions, compile } from '../compile/compile.js';
import type { Device } from '../devices/device.js';
import { type Basis, DATA_QUBITS, OPERATORS } from '../protocols/t-422/code.js';
import type { Preparation } from '../protocols/t-422/preparation.js';
import type { CircuitName } from './metrics.js';
import type { CompiledPreparation } from './preparation/compiled.js';

/** In native gates. Each is the usual change of basis, less a last `rz` that the readout would not see. */
const BASIS_CHANGES: Record<Basis, (qubit: number) => Operation[]> = {
  X: (qubit) => [gate('rz', [qubit], [Math.PI / 2]), gate('sx', [qubit])],
  Y: (qubit) => [gate('sx', [qubit])],
  Z: () => [],
};

const measurementsIn = (operations: readonly Operation[]): number =>
  operations.filter((operation) => operation.kind === 'measure').length;

/** What the compiler is given. One barrier hides the encoder's state from the checks; one keeps the delivered state whole. */
export function sourceOf({ encoder, checks, delivered }: Preparation): Operation[] {
  const readout = delivered.map((qubit, index) => measure(qubit, measurementsIn(checks) + index));
  return [...encoder, barrier(DATA_QUBITS), ...checks, barrier(delivered), ...readout];
}

/** The four circuits, from a compilation of `openSource`. */
export function compiledOf({
  operations,
  placement,
}: Pick<Compilation, 'operations' | 'placement'>): CompiledPreparation {
  const syndromeBits = measurementsIn(operations) - DATA_QUBITS.length;
  const encoded = operations.findIndex((operation) => operation.kind === 'barrier');
  const delivered = operations.findLastIndex((operation) => operation.kind === 'barrier');
  const dataQubits = [...operations[delivered].qubits];
  const ending = (name: CircuitName): Operation[] => [
    ...dataQubits.flatMap((qubit, index) => BASIS_CHANGES[OPERATORS[name][index] ?? 'Z'](qubit)),
    ...dataQubits.map((qubit, index) => measure(qubit, syndromeBits + index)),
  ];
  const syndrome = syndromeBits > 0 ? [{ name: 'syndrome', size: syndromeBits }] : [];
  return {
    registers: [...syndrome, { name: 'readout', size: DATA_QUBITS.length }],
    body: operations.slice(0, delivered).filter((operation) => operation.kind !== 'barrier'),
    endings: {
      acceptance: ending('acceptance'),
      logical_x: ending('logical_x'),
      logical_y: ending('logical_y'),
      spectator_z: ending('spectator_z'),
    },
    placement,
    dataQubits,
    encoder: { operations: operations.slice(0, encoded), dataQubits: [...operations[encoded].qubits] },
  };
}

/**
 * Ways to run a logical circuit on a device, the lowest estimated error first; at least one, or InfeasibleError.
 * Each body begins with its `encoder.operations`. Bits in `options.aim` are the syndrome, then the readout.
 */
export function candidatesOf(logical: Preparation, target: Device, options: CompileOptions): CompiledPreparation[] {
  return compile(sourceOf(logical), target, options).map(compiledOf);
}
