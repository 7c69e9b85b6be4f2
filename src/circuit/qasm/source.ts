import { InputError } from '../../common/errors.js';
import { QASM_LIMITS } from './limits.js';

/** Anything with a place in the text. */
export interface Placed {
  /** Characters from the start of the file. */
  offset: number;
}

const MAX_WARNINGS = 20;

/** A program's text. It words each refusal and warning with its place, and bounds the work that the text may cause. */
export class Source {
  /** Each message once, at its first place. */
  private readonly warned = new Map<string, number>();
  private steps = 0;

  constructor(
    readonly text: string,
    readonly name: string,
  ) {}

  get warnings(): string[] {
    const all = [...this.warned];
    const shown = all.slice(0, MAX_WARNINGS).map(([message, offset]) => this.placed(offset, message));
    return all.length > MAX_WARNINGS ? [...shown, `${this.name}: ${all.length - MAX_WARNINGS} more warnings.`] : shown;
  }

  positionOf(offset: number): { line: number; column: number } {
    const lines = this.text.slice(0, offset).split(/\r\n|\r|\n/);
    return { line: lines.length, column: lines[lines.length - 1].length + 1 };
  }

  refuse({ offset }: Placed, message: string): never {
    throw new InputError(this.placed(offset, message));
  }

  warn({ offset }: Placed, message: string): void {
    if (!this.warned.has(message)) this.warned.set(message, offset);
  }

  /** Call it before the work is done. */
  spend(at: Placed, steps: number): void {
    this.steps += steps;
    if (this.steps > QASM_LIMITS.steps + this.text.length) {
      this.refuse(at, `Unrolling this is past the limit of ${QASM_LIMITS.steps} steps. Use fewer loops and calls.`);
    }
  }

  /** Refuses a count of operations that is past the limit. */
  checkSize(at: Placed, operations: number): void {
    if (operations > QASM_LIMITS.operations) {
      this.refuse(at, `This takes the circuit past the limit of ${QASM_LIMITS.operations} operations. Shorten it.`);
    }
  }

  private placed(offset: number, message: string): string {
    const { line, column } = this.positionOf(offset);
    return `${this.name}, line ${line}, column ${column}: ${message}`;
  }
}
