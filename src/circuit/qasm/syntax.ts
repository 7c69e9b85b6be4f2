// The syntax tree of OpenQASM 2 and 3.
import type { Placed } from './source.js';
import type { Token } from './tokens.js';
import type { Value } from './values.js';

export const SCALAR_TYPES = ['bit', 'bool', 'int', 'uint', 'float', 'angle', 'duration'] as const;

/** Such as `uint[8]`. An array has the type of its items. */
export interface Type {
  name: (typeof SCALAR_TYPES)[number] | 'qubit';
  size?: Expression;
  isArray?: boolean;
}

export type Expression = Placed &
  (
    | { kind: 'literal'; value: Value }
    | { kind: 'name'; name: string }
    | { kind: 'physical'; qubit: number }
    | { kind: 'unary'; operator: string; operand: Expression }
    | { kind: 'binary'; operator: string; left: Expression; right: Expression }
    | { kind: 'call'; name: string; args: Expression[] }
    | { kind: 'cast'; type: Type; operand: Expression }
    | { kind: 'index'; target: Expression; indices: Expression[] }
    /** Both ends belong to it. */
    | { kind: 'range'; start?: Expression; step?: Expression; end?: Expression }
    /** In braces, or registers joined by `++`. */
    | { kind: 'list'; items: Expression[] }
    | { kind: 'measure'; qubits: Expression }
  );

export interface Modifier extends Placed {
  name: 'ctrl' | 'negctrl' | 'inv' | 'pow';
  argument?: Expression;
}

export type Statement = Placed &
  (
    | { kind: 'call'; name: Token; modifiers: Modifier[]; args: Expression[]; operands: Expression[] }
    | { kind: 'reset' | 'barrier'; operands: Expression[] }
    | { kind: 'delay'; duration: Expression; operands: Expression[] }
    | { kind: 'declare'; type: Type; name: Token; isConstant: boolean; value?: Expression }
    | { kind: 'alias'; name: Token; value: Expression }
    | { kind: 'assign'; target: Expression; value: Expression }
    /** An opaque gate has no body. */
    | { kind: 'gate'; name: Token; parameters: string[]; wires: string[]; body?: Statement[] }
    | { kind: 'def'; name: Token; parameters: { type: Type; name: Token }[]; body: Statement[] }
    | { kind: 'if'; condition: Expression; then: Statement[]; else: Statement[] }
    | { kind: 'switch'; subject: Expression; cases: { values: Expression[]; body: Statement[] }[]; else: Statement[] }
    | { kind: 'for'; type?: Type; name: Token; values: Expression; body: Statement[] }
    | { kind: 'while'; condition: Expression; body: Statement[] }
    | { kind: 'block'; body: Statement[] }
    | { kind: 'break' | 'continue' | 'end' }
    | { kind: 'return'; value?: Expression }
    | { kind: 'directive'; text: string }
  );

export type StatementOf<Kind extends Statement['kind']> = Statement & { kind: Kind };
export type ExpressionOf<Kind extends Expression['kind']> = Expression & { kind: Kind };

export const isReal = (type: Type | undefined): boolean => type?.name === 'float' || type?.name === 'angle';
