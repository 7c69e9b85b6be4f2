import { InputError } from '../../common/errors.js';
import {
  type Circuit,
  type Conditional,
  type GateName,
  type Operation,
  type PlainOperation,
  type Register,
  flattenBranches,
} from '../circuit.js';

/** The gates that stdgates.inc lacks. */
const DEFINITIONS: Partial<Record<GateName, string>> = {
  ecr: 'gate ecr a, b { s a; sx b; cx a, b; x a; }\n',
  rzz: 'gate rzz(t) a, b { cx a, b; rz(t) b; cx a, b; }\n',
  sxdg: 'gate sxdg a { s a; h a; s a; }\n',
};

export function bitName(registers: readonly Register[], bit: number): string {
  let index = bit;
  for (const { name, size } of registers) {
    if (index < size) return `${name}[${index}]`;
    index -= size;
  }
  throw new RangeError(`No register holds bit ${bit}.`);
}

/** A statement up to its qubits. */
function headOf(operation: PlainOperation, registers: readonly Register[]): string {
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

/** Qiskit, with which IBM loads a circuit, takes `bit`, `!bit` and `register == n`, but not `bit == 1`. */
function conditionText({ bits, value }: Conditional, registers: readonly Register[]): string {
  if (bits.length === 1) return `${value === 0 ? '!' : ''}${bitName(registers, bits[0])}`;
  let first = 0;
  for (const { name, size } of registers) {
    if (size === bits.length && bits.every((bit, place) => bit === first + place)) return `${name} == ${value}`;
    first += size;
  }
  const names = bits.map((bit) => bitName(registers, bit)).join(', ');
  throw new InputError(
    `A device's "if" reads one bit or a whole register, not ${names}. Give those bits one register.`,
  );
}

export function statementsOf(operations: readonly Operation[], registers: readonly Register[], indent: string): string {
  let text = '';
  for (const operation of operations) {
    if (operation.kind === 'if') {
      const [then, otherwise] = [operation.then, operation.else].map((branch) => statementsOf(branch, registers, '  '));
      if (!then && !otherwise) continue;
      text += `if (${conditionText(operation, registers)}) {\n${then}}${otherwise && ` else {\n${otherwise}}`}\n`;
    } else if (operation.qubits.length > 0 && !(operation.kind === 'gate' && operation.name === 'id')) {
      text += `${indent}${headOf(operation, registers)} $${operation.qubits.join(', $')};\n`;
    }
  }
  return text;
}

/** OpenQASM 3 as IBM's service takes it: physical qubits and decimal angles. `id` is left out, since it fails there. */
export function toQasm({ registers, operations, notes = [] }: Circuit): string {
  const used = new Set<GateName>();
  for (const operation of flattenBranches(operations)) if (operation.kind === 'gate') used.add(operation.name);
  let header = 'OPENQASM 3.0;\ninclude "stdgates.inc";\n';
  for (const name of used) header += DEFINITIONS[name] ?? '';
  for (const { name, size } of registers) if (size > 0) header += `bit[${size}] ${name};\n`;
  for (const note of notes) header += `// ${note}\n`;
  return header + statementsOf(operations, registers, '');
}

/** The words of OpenQASM 3, its constants and the gates that a written circuit knows. OpenQASM 2 lets a register take them. */
const RESERVED = new RegExp(
  `^(${[
    'angle array barrier bit bool box break cal case complex const continue creg ctrl def default defcal delay duration',
    'else end euler extern false float for gate gphase if im in include input int inv let measure mutable negctrl nop',
    'output pi pow pragma qreg qubit readonly reset return stretch switch tau true uint void while',
    'U CX [hpstxyz] [st]dg sx sxdg c?r[xyz] c[hpuxyz] c?swap ccx c?phase id u[123] ecr',
  ]
    .join(' ')
    .replaceAll(' ', '|')})$`,
);

/** The circuit with an underscore after each register's name that OpenQASM 3 would refuse. */
export function withLegalNames({ registers, operations, notes }: Circuit): Circuit {
  const isTaken = (name: string): boolean => RESERVED.test(name) || registers.some((other) => other.name === name);
  const legal = (name: string): string => (isTaken(name) ? legal(`${name}_`) : name);
  return {
    registers: registers.map((each) => (RESERVED.test(each.name) ? { ...each, name: legal(each.name) } : each)),
    operations,
    // A note names bits by their registers.
    notes: notes?.map((note) => note.replace(/\w+(?=\[)/g, (name) => (RESERVED.test(name) ? legal(name) : name))),
  };
}
