import { InfeasibleError } from '../common/errors.js';
import { sum } from '../common/statistics.js';
import type { Coupler } from '../devices/device.js';
import { type Graph, pairKey } from './graph.js';
import { EXACT_ENDS, pulseCost } from './pulses.js';
import { H, I, type Rotation, X, rotationOf } from './rotation.js';
import { type Link, type Step, link, moved, turn } from './steps.js';

const SDG = rotationOf('sdg');
const SXDG = rotationOf('sxdg');

/** The qubits that need H on both sides of the coupler's gate, to make of it a `name` whose second qubit is `b`. */
function turnedFor(name: Link['name'], b: number, coupler: Coupler): number[] {
  // Each of the gates is a cz with H around its target, if it has one. An H that both would need is left out.
  const targets = [...(name === 'cz' ? [] : [b]), ...(coupler.gate === 'cz' ? [] : [coupler.qubits[1]])];
  return targets[0] === targets[1] ? [] : targets;
}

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

  /** The quieter direction; between equals, the one whose changes of basis need the fewest pulses. */
  private couplerFor(name: Link['name'], a: number, b: number): Coupler {
    const added = (qubit: number): number => {
      const held = this.held.get(qubit) ?? I;
      return pulseCost(held.before(H), EXACT_ENDS) - pulseCost(held, EXACT_ENDS);
    };
    const cost = (coupler: Coupler): number => coupler.error + 1e-9 * sum(turnedFor(name, b, coupler).map(added));
    const couplers = this.graph.couplers.get(pairKey(this.graph, a, b)) ?? [];
    return couplers.reduce((best, next) => (cost(next) < cost(best) ? next : best));
  }

  link(name: Link['name'], a: number, b: number): void {
    const coupler = this.couplerFor(name, a, b);
    const { gate } = coupler;
    const [control, target] = coupler.qubits;
    const turned = turnedFor(name, b, coupler);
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
