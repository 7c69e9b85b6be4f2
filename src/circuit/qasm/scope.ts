import type { Type } from './syntax.js';
import type { Value } from './values.js';

export type OperandKind = 'qubits' | 'bits';

/** A register, or another name for some qubits or bits. */
export interface Operand {
  kind: OperandKind;
  /** Their numbers in the circuit. */
  members: readonly number[];
}

export interface Variable {
  /** Undefined until it is given one. */
  value: Value | undefined;
  type?: Type;
  width?: number;
  isConstant: boolean;
  /** How many measurements came before it was last set. */
  setAfter: number;
}

/** The names of one block. Operands and variables are apart, as a gate's qubits and angles are. */
export class Scope {
  readonly operands = new Map<string, Operand>();
  readonly variables = new Map<string, Variable>();

  /** A gate's body sees the program's constants, but only its own qubits. */
  constructor(
    readonly parent: Scope | null = null,
    private readonly isGate = false,
  ) {}

  get isInGate(): boolean {
    return this.isGate || (this.parent?.isInGate ?? false);
  }

  operand(name: string): Operand | undefined {
    return this.operands.get(name) ?? (this.isGate ? undefined : this.parent?.operand(name));
  }

  /** Undefined also where an inner operand hides it. */
  variable(name: string): Variable | undefined {
    return this.variables.get(name) ?? (this.operands.has(name) ? undefined : this.parent?.variable(name));
  }

  operandNames(kind: OperandKind): string[] {
    const own = [...this.operands].flatMap(([name, operand]) => (operand.kind === kind ? name : []));
    return this.isGate ? own : [...own, ...(this.parent?.operandNames(kind) ?? [])];
  }

  variableNames(): string[] {
    return [...this.variables.keys(), ...(this.parent?.variableNames() ?? [])];
  }
}
