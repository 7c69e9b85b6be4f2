import type { Circuit, GateName, Operation, Register } from '../circuit.js';

/** The gates that stdgates.inc lacks. */
const DEFINITIONS: Partial<Record<GateName, string>> = {
  ecr: 'gate ecr a, b { s a; sx b; cx a, b; x a; }\n',
  sxdg: 'gate sxdg a { s a; h a; s a; }\n',
};

function bitName(registers: readonly Register[], bit: number): string {
  let index = bit;
  for (const { name, size } of registers) {
    if (index < size) return `${name}[${index}]`;
    index -= size;
  }
  throw new RangeError(`No register holds bit ${bit}.`);
}

/** A statement up to its qubits. */
function headOf(operation: Operation, registers: readonly Register[]): string {
  switch (operation.kind) {
    case 'gate':
      if (operation.params.length === 0) return operation.name;
      return `${operation.name === 'u' ? 'U' : operation.name}(${operation.params.join(', ')})`;
    case 'measure':
      return `${bitName(registers, operation.bit)} = measure`;
    case 'delay':
      return `delay[${operation.duration}${operation.unit}]`;
    case 'reset':
    case 'barrier':
      return operation.kind;
  }
}

/** OpenQASM 3 as IBM's service takes it: physical qubits and decimal angles. `id` is left out, since it fails there. */
export function toQasm({ registers, operations }: Circuit): string {
  const used = new Set<GateName>();
  let statements = '';
  for (const operation of operations) {
    if (operation.kind === 'gate') used.add(operation.name);
    if (operation.qubits.length === 0 || (operation.kind === 'gate' && operation.name === 'id')) continue;
    statements += `${headOf(operation, registers)} $${operation.qubits.join(', $')};\n`;
  }
  let header = 'OPENQASM 3.0;\ninclude "stdgates.inc";\n';
  for (const name of used) header += DEFINITIONS[name] ?? '';
  for (const { name, size } of registers) if (size > 0) header += `bit[${size}] ${name};\n`;
  return header + statements;
}
