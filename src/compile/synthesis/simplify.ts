import { type Instruction, type NonGate, countEntanglers, entangler, rotationGate } from '../instructions.js';
import { H, I, type Rotation, TOLERANCE, Z, rx, rz } from '../rotation.js';

/** One qubit, part of the way through the circuit. */
interface Wire {
  /** The one-qubit gates not yet written, as one. */
  held: Rotation;
  /** Nothing has been written on it since the start or a reset, so its state is `held` applied to |0>. */
  fresh: boolean;
  /** Its `cz` gates since the last gate that they do not commute with, by their index in the output. */
  open: number[];
}

/** One fixed way to make what `rotation` makes of |0>, so that equal states compile to equal gates. */
function preparing(rotation: Rotation): Rotation {
  if (rotation.isDiagonal) return I;
  const { tilt, last } = rotation.euler();
  // With this first rotation, |+> is made by H itself, which cancels against the H of a `cx`.
  return rz(Math.PI / 2)
    .before(rx(tilt))
    .before(rz(last));
}

class Simplifier {
  private readonly out: (Instruction | null)[] = [];
  private readonly wires: Wire[];

  constructor(width: number) {
    this.wires = Array.from({ length: width }, () => ({ held: I, fresh: true, open: [] }));
  }

  run(instructions: readonly Instruction[]): Instruction[] {
    for (const instruction of instructions) {
      const [a, b] = instruction.qubits;
      if (instruction.kind === 'rotation') this.hold(a, instruction.rotation);
      else if (instruction.kind !== 'entangler') this.nonGate(instruction);
      else if (instruction.name === 'cz') this.cz(a, b);
      else {
        this.hold(b, H);
        this.cz(a, b);
        this.hold(b, H);
      }
    }
    this.wires.forEach((_, qubit) => this.write(qubit));
    return this.out.filter((instruction) => instruction !== null);
  }

  private hold(qubit: number, rotation: Rotation): void {
    this.wires[qubit].held = this.wires[qubit].held.before(rotation);
  }

  private write(qubit: number): void {
    const wire = this.wires[qubit];
    const held = wire.fresh ? preparing(wire.held) : wire.held;
    if (!held.isDiagonal || Math.abs(held.z) > TOLERANCE) this.out.push(rotationGate(qubit, held));
    this.wires[qubit] = { held: I, fresh: false, open: [] };
  }

  private nonGate(operation: NonGate): void {
    for (const qubit of operation.qubits) {
      this.write(qubit);
      this.wires[qubit].fresh = operation.kind === 'reset';
    }
    this.out.push(operation);
  }

  /** With `control` known to be |0> or |1>, a `cz` is nothing or a Z. */
  private resolves(control: number, other: number): boolean {
    const { fresh, held } = this.wires[control];
    if (fresh && held.isFlip) this.hold(other, Z);
    return fresh && (held.isDiagonal || held.isFlip);
  }

  private cz(a: number, b: number): void {
    if (this.resolves(a, b) || this.resolves(b, a)) return;
    for (const qubit of [a, b]) if (!this.wires[qubit].held.isDiagonal) this.write(qubit);
    const inverse = this.wires[a].open.find((index) => this.out[index] !== null && this.wires[b].open.includes(index));
    if (inverse !== undefined) {
      this.out[inverse] = null;
      return;
    }
    for (const qubit of [a, b]) this.wires[qubit].open.push(this.out.length);
    this.out.push(entangler('cz', a, b));
  }
}

/**
 * The same circuit with `cz` as its only two-qubit gate, less those that cancel or that act on a known |0> or |1>.
 * Diagonal gates move later, so `cz` gates that commute on a qubit have nothing between them.
 */
export function simplify(instructions: readonly Instruction[], width: number): Instruction[] {
  const simpler = new Simplifier(width).run(instructions);
  return countEntanglers(simpler) < countEntanglers(instructions) ? simplify(simpler, width) : simpler;
}
