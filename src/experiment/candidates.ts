import { type Candidate, type CompileOptions, compile } from '../compile/compile.js';
import type { Device } from '../devices/device.js';
import { type Operation, barrier, gate, measure } from '../sim/circuit.js';
import { type Basis, DATA_QUBITS, OPERATORS } from './code.js';
import type { CompiledRecipe } from './compiled-recipe.js';
import type { LogicalCircuit } from './logical-circuit.js';
import type { CircuitName } from './metrics.js';

/** In native gates. Each is the usual change of basis, less a last `rz` that the readout would not see. */
const BASIS_CHANGES: Record<Basis, (qubit: number) => Operation[]> = {
  X: (qubit) => [gate('rz', [qubit], [Math.PI / 2]), gate('sx', [qubit])],
  Y: (qubit) => [gate('sx', [qubit])],
  Z: () => [],
};

function compiledOf({ operations, placement }: Candidate, syndromeBits: number): CompiledRecipe {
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
export function candidatesOf(logical: LogicalCircuit, target: Device, options: CompileOptions): CompiledRecipe[] {
  const syndromeBits = logical.checks.filter((operation) => operation.kind === 'measure').length;
  // The first barrier hides the encoder's state from the checks; the second keeps the delivered state whole.
  const operations = [
    ...logical.encoder,
    barrier(DATA_QUBITS),
    ...logical.checks,
    barrier(DATA_QUBITS),
    ...DATA_QUBITS.map((qubit) => measure(qubit, syndromeBits + qubit)),
  ];
  return compile(operations, target, options).map((candidate) => compiledOf(candidate, syndromeBits));
}
