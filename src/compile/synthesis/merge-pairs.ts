// Writes two gates in a row on one pair of qubits as one gate or none. Whatever a fault could do after the new gate, one
// could do after the old ones, so a fault-tolerant circuit stays so.
import { type Instruction, entangler, rotationGate } from '../instructions.js';
import { H, I, type Rotation, Z, rz } from '../rotation.js';

/** A one-qubit gate that commutes with `cz`, but for the Z that a flip puts on the other qubit. */
const passesCz = (rotation: Rotation): boolean => rotation.isDiagonal || rotation.isFlip;

class PairMerger {
  private readonly out: (Instruction | null)[] = [];
  /** For each qubit, the one-qubit gates not yet written, as one. */
  private readonly held = new Map<number, Rotation>();
  /** For each qubit whose last written operation is a `cz`, the index of that in the output. */
  private readonly lastCz = new Map<number, number>();

  run(instructions: readonly Instruction[]): Instruction[] {
    for (const instruction of instructions) {
      const [a, b] = instruction.qubits;
      if (instruction.kind === 'rotation') this.hold(a, instruction.rotation);
      else if (instruction.kind !== 'entangler') this.write(instruction);
      else {
        if (instruction.name === 'cx') this.hold(b, H);
        this.cz(a, b);
        if (instruction.name === 'cx') this.hold(b, H);
      }
    }
    for (const [qubit, rotation] of this.held) this.out.push(rotationGate(qubit, rotation));
    return this.out.filter((instruction) => instruction !== null);
  }

  private hold(qubit: number, rotation: Rotation): void {
    this.held.set(qubit, (this.held.get(qubit) ?? I).before(rotation));
  }

  private write(instruction: Instruction): void {
    for (const qubit of instruction.qubits) {
      const rotation = this.held.get(qubit);
      if (rotation) this.out.push(rotationGate(qubit, rotation));
      this.held.delete(qubit);
    }
    for (const qubit of instruction.qubits) {
      if (instruction.kind === 'entangler') this.lastCz.set(qubit, this.out.length);
      else this.lastCz.delete(qubit);
    }
    this.out.push(instruction);
  }

  private cz(a: number, b: number): void {
    const earlier = this.lastCz.get(a);
    const [turned, other] = passesCz(this.held.get(b) ?? I) ? [a, b] : [b, a];
    const [turn, passing] = [turned, other].map((qubit) => this.held.get(qubit) ?? I);
    const canMerge = passesCz(passing) && (passesCz(turn) || turn.isHalfFlip);
    if (earlier === undefined || earlier !== this.lastCz.get(b) || !canMerge) return this.write(entangler('cz', a, b));

    this.out[earlier] = null;
    for (const qubit of [a, b]) this.lastCz.delete(qubit);
    this.held.delete(other);
    if (turn.isHalfFlip) {
      // Between two cz gates, rx(pi/2) becomes a quarter turn about X Z: a cz and two phases, with H around the X.
      const { first, last } = turn.euler();
      this.held.set(turned, rz(first).before(H));
      this.write(entangler('cz', a, b));
      this.hold(
        turned,
        rz(Math.PI / 2)
          .before(H)
          .before(rz(last)),
      );
      this.hold(other, rz(Math.PI / 2));
    } else if (turn.isFlip) {
      this.hold(other, Z);
    }
    this.hold(other, passing);
    if (passing.isFlip) this.hold(turned, Z);
  }
}

export function mergePairs(instructions: readonly Instruction[]): Instruction[] {
  return new PairMerger().run(instructions);
}
