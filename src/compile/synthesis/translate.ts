import { remapQubits } from '../../circuit/circuit.js';
import { InfeasibleError } from '../../common/errors.js';
import { sum } from '../../common/statistics.js';
import type { Coupler } from '../../devices/device.js';
import { type CouplingGraph, pairKey } from '../coupling-graph.js';
import { type Entangler, type Instruction, entangler, rotationGate } from '../instructions.js';
import { H, I, type Rotation, X, rotationOf } from '../rotation.js';
import { NO_FREE_PHASES, pulseCost } from './pulses.js';

const SDG = rotationOf('sdg');
const SXDG = rotationOf('sxdg');

/** The qubits that need H on both sides of the coupler's gate, to make of it a `name` whose second qubit is `b`. */
function qubitsNeedingH(name: Entangler['name'], b: number, coupler: Coupler): number[] {
  // Each of the gates is a cz with H around its target, if it has one. An H that both would need is left out.
  const targets = [...(name === 'cz' ? [] : [b]), ...(coupler.gate === 'cz' ? [] : [coupler.qubits[1]])];
  return targets[0] === targets[1] ? [] : targets;
}

/** Writes a circuit in the device's two-qubit gates, in the directions that it offers. */
class Translator {
  readonly out: Instruction[] = [];
  /** With `merge`: each qubit's one-qubit gates since its last other operation, as one. */
  private readonly held = new Map<number, Rotation>();

  constructor(
    private readonly graph: CouplingGraph,
    private readonly merge: boolean,
  ) {}

  rotate(qubit: number, rotation: Rotation): void {
    if (this.merge) this.held.set(qubit, this.held.get(qubit)?.before(rotation) ?? rotation);
    else this.out.push(rotationGate(qubit, rotation));
  }

  release(qubits: readonly number[]): void {
    for (const qubit of qubits) {
      const rotation = this.held.get(qubit);
      if (rotation) this.out.push(rotationGate(qubit, rotation));
      this.held.delete(qubit);
    }
  }

  write(instruction: Instruction): void {
    if (instruction.kind === 'reset' && !this.graph.device.qubits[instruction.qubits[0]].gates.reset) {
      throw new InfeasibleError(`${this.graph.device.name} has no reset on qubit ${instruction.qubits[0]}`);
    }
    this.release(instruction.qubits);
    this.out.push(instruction);
  }

  /** The quieter direction; between equals, the one whose changes of basis need the fewest pulses. */
  private couplerFor(name: Entangler['name'], a: number, b: number): Coupler {
    const added = (qubit: number): number => {
      const held = this.held.get(qubit) ?? I;
      return pulseCost(held.before(H), NO_FREE_PHASES) - pulseCost(held, NO_FREE_PHASES);
    };
    const cost = (coupler: Coupler): number => coupler.error + 1e-9 * sum(qubitsNeedingH(name, b, coupler).map(added));
    const couplers = this.graph.couplers.get(pairKey(this.graph, a, b)) ?? [];
    return couplers.reduce((best, next) => (cost(next) < cost(best) ? next : best));
  }

  entangle(name: Entangler['name'], a: number, b: number): void {
    const coupler = this.couplerFor(name, a, b);
    const { gate } = coupler;
    const [control, target] = coupler.qubits;
    const conjugated = qubitsNeedingH(name, b, coupler);
    for (const qubit of conjugated) this.rotate(qubit, H);
    if (gate === 'ecr') {
      this.rotate(control, SDG);
      this.rotate(target, SXDG);
    }
    this.write(entangler(gate, control, target));
    if (gate === 'ecr') this.rotate(control, X);
    for (const qubit of conjugated) this.rotate(qubit, H);
  }
}

/** A route's instructions on the physical `qubits`, in native two-qubit gates. `merge` joins neighbouring one-qubit gates. */
export function translate(
  instructions: readonly Instruction[],
  graph: CouplingGraph,
  qubits: readonly number[],
  merge: boolean,
): Instruction[] {
  const translator = new Translator(graph, merge);
  for (const instruction of instructions) {
    if (instruction.kind === 'rotation') translator.rotate(qubits[instruction.qubits[0]], instruction.rotation);
    else if (instruction.kind === 'entangler')
      translator.entangle(instruction.name, qubits[instruction.qubits[0]], qubits[instruction.qubits[1]]);
    else translator.write(remapQubits(instruction, qubits));
  }
  translator.release(qubits);
  return translator.out;
}
