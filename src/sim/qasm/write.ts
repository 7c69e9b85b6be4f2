import type { Circuit, Operation } from '../circuit.js';

/** The gates that stdgates.inc lacks. */
const DEFINITIONS = {
  ecr: 'gate ecr a, b { s a; sx b; cx a, b; x a; }',
  sxdg: 'gate sxdg a { s a; h a; s a; }',
};

function statementOf(operation: Operation, bitNames: readonly string[]): string {
  const qubits = operation.qubits.map((qubit) => `$${qubit}`).join(', ');
  switch (operation.kind) {
    case 'gate': {
      const angles = operation.params.length > 0 ? `(${operation.params.join(', ')})` : '';
      return `${operation.name === 'u' ? 'U' : operation.name}${angles} ${qubits};`;
    }
    case 'measure':
      return `${bitNames[operation.bit]} = measure ${qubits};`;
    case 'delay':
      return `delay[${operation.duration}${operation.unit}] ${qubits};`;
    case 'reset':
    case 'barrier':
      return `${operation.kind} ${qubits};`;
  }
}

/** OpenQASM 3 as IBM's service takes it: physical qubits and decimal angles. `id` is left out, since it fails there. */
export function toQasm({ registers, operations }: Circuit): string {
  const isGate = (operation: Operation, name: string): boolean => operation.kind === 'gate' && operation.name === name;
  const definitions = Object.entries(DEFINITIONS).filter(([name]) => operations.some((op) => isGate(op, name)));
  const bitNames = registers.flatMap(({ name, size }) => Array.from({ length: size }, (_, i) => `${name}[${i}]`));
  const written = operations.filter((operation) => operation.qubits.length > 0 && !isGate(operation, 'id'));
  return [
    'OPENQASM 3.0;',
    'include "stdgates.inc";',
    ...definitions.map(([, text]) => text),
    ...registers.filter(({ size }) => size > 0).map(({ name, size }) => `bit[${size}] ${name};`),
    ...written.map((operation) => statementOf(operation, bitNames)),
    '',
  ].join('\n');
}
