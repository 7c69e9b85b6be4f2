import { InfeasibleError } from '../common/errors.js';
import type { Coupler } from '../devices/device.js';
import { type Graph, pairKey } from './graph.js';
import { H, I, type Rotation, X, rotationOf } from './rotation.js';
import { type Link, type Step, link, moved, turn } from './steps.js';

const SDG = rotationOf('sdg');
const SXDG = rotationOf('sxdg');

/** Writes a circuit in the device's two-qubit gates, in the directions that it offers. */
class Translator {
  readonly out: Step[] = [];
  /** With `merge`: each qubit's one-qubit gates since its last other operation, as one. */
  private readonly held = new Map<number, Rotation>();

  constructor(
    private readonly graph: Graph,
    private readonly merge: boolean,
  ) {}

  turn(qubit: number, rotation: Rotation): void {
    if (this.merge) this.held.set(qubit, this.held.get(qubit)?.before(rotation) ?? rotation);
    else this.out.push(turn(qubit, rotation));
  }

  release(qubits: readonly number[]): void {
    for (const qubit of qubits) {
      const rotation = this.held.get(qubit);
      if (rotation) this.out.push(turn(qubit, rotation));
      this.held.delete(qubit);
    }
  }

  write(step: Step): void {
    if (step.kind === 'reset' && !this.graph.device.qubits[step.qubits[0]].gates.reset) {
      throw new InfeasibleError(`${this.graph.device.name} has no reset on qubit ${step.qubits[0]}`);
    }
    this.release(step.qubits);
    this.out.push(step);
  }

  /** The quieter direction; between equals, the one that needs no change of basis on the gate's target. */
  private couplerFor(name: Link['name'], a: number, b: number): Coupler {
    const turned = !(this.held.get(b) ?? I).isHalfFlip === (name === 'cx') || !this.merge;
    const target = turned ? b : a;
    const cost = (coupler: Coupler): number => coupler.error + (coupler.qubits[1] === target ? 0 : 1e-9);
    const couplers = this.graph.couplers.get(pairKey(this.graph, a, b)) ?? [];
    return couplers.reduce((best, next) => (cost(next) < cost(best) ? next : best));
  }

  link(name: Link['name'], a: number, b: number): void {
    const { gate, qubits } = this.couplerFor(name, a, b);
    const [control, target] = qubits;
    // Each of the gates is a cz with H around its target, if it has one. An H that both would need is left out.
    const wanted = name === 'cz' ? null : b;
    const native = gate === 'cz' ? null : target;
    const turned = wanted === native ? [] : [wanted, native].filter((qubit) => qubit !== null);
    for (const qubit of turned) this.turn(qubit, H);
    if (gate === 'ecr') {
      this.turn(control, SDG);
      this.turn(target, SXDG);
    }
    this.write(link(gate, control, target));
    if (gate === 'ecr') this.turn(control, X);
    for (const qubit of turned) this.turn(qubit, H);
  }
}

/** A route's steps on the physical `qubits`, in native two-qubit gates. `merge` joins neighbouring one-qubit gates. */
export function translate(steps: readonly Step[], graph: Graph, qubits: readonly number[], merge: boolean): Step[] {
  const translator = new Translator(graph, merge);
  for (const step of steps) {
    if (step.kind === 'turn') translator.turn(qubits[step.qubits[0]], step.rotation);
    else if (step.kind === 'link') translator.link(step.name, qubits[step.qubits[0]], qubits[step.qubits[1]]);
    else translator.write(moved(step, qubits));
  }
  translator.release(qubits);
  return translator.out;
}
