// Pragmas and annotations. Braket's can change what a circuit does; any other is passed over, with a warning.
import { type Complex, isUnitary, matrixFrom } from '../unitary.js';
import { QASM_LIMITS } from './limits.js';
import { type Step, stepsOfMatrix } from './modifiers.js';
import type { Source } from './source.js';
import type { Expression, StatementOf } from './syntax.js';
import { int } from './values.js';

const NUMBER = String.raw`(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?`;
const COMPLEX = new RegExp(`^([-+]?${NUMBER}(?![\\d.ei]))?(?:([-+]?${NUMBER})im)?$`, 'i');

/** NaN if it is none. */
function complexIn(text: string): Complex {
  const match = text.length < 100 && text !== '' ? COMPLEX.exec(text) : null;
  return match ? [Number(match[1] ?? 0), Number(match[2] ?? 0)] : [NaN, NaN];
}

function operandIn(text: string, offset: number): Expression | null {
  const [, qubit, name, index] = /^(?:\$(\d+)|(\w+)(?:\[(\d+)\])?)$/.exec(text) ?? [];
  if (qubit !== undefined) return { kind: 'physical', qubit: Number(qubit), offset };
  if (name === undefined) return null;
  const target: Expression = { kind: 'name', name, offset };
  if (index === undefined) return target;
  return { kind: 'index', target, indices: [{ kind: 'literal', value: int(Number(index)), offset }], offset };
}

type QubitsOf = (operand: Expression) => readonly number[];

/** `unitary([[0, 1.0im], [1.0, 0]]) q[0]`, whose first qubit is the highest bit of an index. */
function braketUnitary(directive: StatementOf<'directive'>, source: Source, qubitsOf: QubitsOf): Step[] {
  const refuse = (): never =>
    source.refuse(
      directive,
      `"unitary" takes a unitary matrix and its qubits, of which there may be ${QASM_LIMITS.matrixQubits}.`,
    );
  const [entries = '', targets = ''] = directive.text.replace(/\s/g, '').split('([[')[1]?.split(']])') ?? [];
  const rows = entries.split('],[').map((row) => row.split(',').map(complexIn));
  const qubits = targets.split(',').flatMap((each) => qubitsOf(operandIn(each, directive.offset) ?? refuse()));
  const size = 2 ** new Set(qubits).size;
  const isSquare = [rows, ...rows].every(({ length }) => length === size);
  if (qubits.length > QASM_LIMITS.matrixQubits || size !== 2 ** qubits.length || !isSquare) refuse();
  source.spend(directive, size ** 3);
  const matrix = matrixFrom(size, (row, column) => rows[row][column]);
  return isUnitary(matrix, 1e-6) ? stepsOfMatrix(matrix, qubits.toReversed()) : refuse();
}

export function stepsOfDirective(directive: StatementOf<'directive'>, source: Source, qubitsOf: QubitsOf): Step[] {
  source.spend(directive, directive.text.length);
  const braket = /^#?\s*pragma\s+braket\s+(\w+)/.exec(directive.text)?.[1];
  if (braket === 'unitary') return braketUnitary(directive, source, qubitsOf);
  if (braket === 'noise') {
    source.refuse(directive, '"#pragma braket noise" is not supported. Remove it, and take the noise from a device.');
  }
  source.warn(directive, `"${directive.text.slice(0, 60)}" has no effect here.`);
  return [];
}
