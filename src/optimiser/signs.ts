// From the searched form back to real operations: the one-qubit Clifford gates, and the Paulis that set every sign.
import { type Operation, gate } from '../circuit/circuit.js';
import { AXES, AXIS, type Axis, nextAxis, quarterTurned, rotationAbout } from '../circuit/pauli-gates.js';
import { bitAt, parityOf, solve, vectorOfBits } from '../experiment/code/binary.js';
import { type ValidCircuit, endSite, flipsAt, startSite } from './flips.js';
import { Layout } from './layers.js';
import { isReset } from './pauli-circuit.js';
import { type Specification, axesOfGenerator, traceBack } from './specification.js';
import { type Step, type StepCircuit, operationOfStep, tidied, turnStep } from './steps.js';

const { X, Y, Z } = AXIS;

/** What a qubit, or a pair, does in one layer. */
interface Action {
  /** Counted back from the end. */
  layer: number;
  steps: Step[];
  /** Of a measurement: its bit in the flips. */
  result?: number;
}

/** A change that costs nothing, and negates whatever its flips hold. */
interface SignChange {
  observables: number;
  detectors: number;
  apply(): void;
}

/** By axis of the searched form: the qubit's own axis, or 0 while nothing has decided it. */
type Frame = Axis[];

function completed(frame: Frame, like: Frame = [0, 1, 2, 3]): Frame {
  const orders = AXES.flatMap((x) => AXES.flatMap((y) => (x === y ? [] : [[0, x, y, x ^ y]])));
  const fitting = orders.filter((order) => order.every((own, axis) => !frame[axis] || frame[axis] === own));
  return fitting.find((order) => String(order) === String(like)) ?? fitting[0];
}

/** The axes of the fewest quarter turns that lead from one frame to another. */
function quarterTurnsBetween(from: Frame, to: Frame): Axis[] {
  const turned = (frame: Frame, about: Axis): Frame => frame.map((own) => quarterTurned(own, about));
  return [[], [X], [Y], [Z], [X, Z], [Z, X]].find((axes) => String(axes.reduce(turned, from)) === String(to))!;
}

/** H, which takes Z to X and back. */
const hadamard = (qubit: number): Step[] => [turnStep(qubit, Z, 2), turnStep(qubit, Y, 1)];

/** One of a wire's operations. */
interface Use {
  kind: 'reset' | 'measure' | 'close' | 'pair' | 'rotation';
  site: number;
  axis: Axis;
  /** Of a measurement: its bit in the flips, and its misread's site. */
  result?: number;
  misread?: number;
  rotation?: number;
}

/** Each wire's operations, the last first. */
function usesOf(circuit: ValidCircuit): Use[][] {
  let result = 0;
  const uses = circuit.wires.map(({ data, end }, wire): Use[] => {
    const site = endSite(circuit, wire);
    return data < 0 ? [{ kind: 'close', site, axis: end, result: result++, misread: site }] : [];
  });
  for (let place = circuit.gates.length - 1; place >= 0; place--) {
    const each = circuit.gates[place];
    const { kind, wire, axis, other, otherAxis, rotation } = each;
    const site = 2 * place;
    if (isReset(each)) {
      uses[wire].push({ kind: 'reset', site, axis: otherAxis });
      uses[wire].push({ kind: 'close', site: site + 1, axis, result: result++, misread: site + 1 });
    } else if (kind === 'measure') uses[wire].push({ kind, site, axis, result: result++, misread: site + 1 });
    else uses[wire].push({ kind, site, axis, rotation });
    if (other >= 0) uses[other].push({ kind, site: site + 1, axis: otherAxis });
  }
  circuit.wires.forEach(({ start }, wire) =>
    uses[wire].push({ kind: 'reset', site: startSite(circuit, wire), axis: start }),
  );
  return uses;
}

/** The frame just after each of a wire's operations, which are given the last first. */
function framesOf(uses: readonly Use[], { bases, cliffords }: Layout): Frame[] {
  let frame: Frame = [0, 1, 2, 3];
  const open = uses.map(({ kind, site, axis }) => {
    if (kind === 'close' || cliffords[site]) frame = [0, 0, 0, 0];
    const after = frame;
    if (kind !== 'rotation') frame[axis] = bases[site];
    else if (frame[axis] === X || frame[axis] === Z) frame = frame.map((own, each) => (each === axis ? own : 0));
    return after;
  });
  const frames: Frame[] = [];
  open.forEach((each, place) => frames.push(completed(each, frames[place - 1])));
  return frames;
}

/** A circuit whose results all read 0 in a shot that needs no frame, but for the `inverted` ones. */
export interface SignedCircuit {
  /** The first layer first. Result r, as flips count them, goes into bit `resultCount - 1 - r`. */
  layers: Operation[][];
  resultCount: number;
  inverted: number;
  steps: StepCircuit;
}

class Writer {
  readonly actions: Action[] = [];
  /** Negated angles, results that read 1, resets to |1>, and Paulis on qubits that wait. */
  readonly negations: SignChange[] = [];
  readonly inversions: SignChange[] = [];
  readonly atResets: SignChange[] = [];
  readonly inWaits: SignChange[] = [];
  readonly angles: number[];
  inverted = 0;
  private readonly layout: Layout;
  /** Paulis on the data in a layer of their own, for when no other place serves. */
  private readonly atEnd: SignChange[] = [];

  constructor(
    private readonly circuit: ValidCircuit,
    private readonly specification: Specification,
    private readonly isLayered: boolean,
  ) {
    const { bases, layers } = (this.layout = new Layout().layOut(circuit));
    this.angles = [...specification.angles];
    circuit.gates.forEach(({ wire, other }, place) => {
      if (other < 0) return;
      const qubits = [circuit.wires[wire].qubit, circuit.wires[other].qubit] as const;
      const axes = [bases[2 * place], bases[2 * place + 1]] as const;
      this.add(layers[2 * place], [{ kind: 'controlled', qubits, axes }]);
    });
    usesOf(circuit).forEach((uses, wire) => this.addWire(wire, uses));
    this.inWaits.push(...this.atEnd);
    this.actions.sort((a, b) => b.layer - a.layer);
  }

  get steps(): StepCircuit {
    const steps = this.actions.flatMap((action) => action.steps);
    return { steps, angles: this.angles, dataQubits: dataQubitsOf(this.circuit) };
  }

  private add(layer: number, steps: Step[], result?: number): Step[] {
    this.actions.push({ layer, steps, result });
    return steps;
  }

  private change(site: number, axis: Axis, apply: () => unknown): SignChange {
    const at = flipsAt(site, axis);
    return { observables: this.circuit.flips[at], detectors: this.circuit.flips[at + 1], apply };
  }

  private addWire(wire: number, uses: readonly Use[]): void {
    const { qubit, data } = this.circuit.wires[wire];
    const { layers, nextLayers, bases, cliffords } = this.layout;
    const { flippedBy, dataCount } = this.specification;
    const frames = framesOf(uses, this.layout);
    const pauliChanges = (site: number, frame: Frame, steps: Step[]): SignChange[] =>
      [X, Z].map((axis) => this.change(site, axis, () => steps.unshift(turnStep(qubit, frame[axis], 2))));
    if (data >= 0) this.atEnd.push(...pauliChanges(uses[0].site, [0, 1, 2, 3], this.add(-1, [])));
    uses.forEach(({ kind, site, axis, result, misread, rotation }, place) => {
      const frame = frames[place];
      const toX = bases[site] === X ? hadamard(qubit) : [];
      if (kind === 'reset') {
        const steps = this.add(layers[site], [{ kind: 'reset', qubit }, ...toX]);
        this.atResets.push(this.change(site, nextAxis(axis), () => steps.splice(1, 0, turnStep(qubit, X, 2))));
      } else if (kind === 'rotation') {
        const quarters =
          quarterTurnsBetween(frames[place + 1], frame).length > 0 && !cliffords[uses[place + 1].site] ? 1 : 0;
        const turning = quarters ? [turnStep(qubit, frame[axis], 1)] : [];
        this.add(layers[site], [{ kind, qubit, axis: frame[axis], rotation: rotation! }, ...turning]);
        const observables = flippedBy[4 * (dataCount + rotation!) + Z];
        this.negations.push({ observables, detectors: 0, apply: () => (this.angles[rotation!] *= -1) });
      } else if (kind !== 'pair') {
        // In layers, H on both sides spells a measurement in X. Elsewhere a qubit that is done with is left alone.
        const back = kind === 'close' && !this.isLayered ? [] : toX;
        this.add(layers[site], [...toX, { kind: 'measure', qubit }, ...back], result);
        this.inversions.push(this.change(misread!, X, () => (this.inverted ^= 1 << result!)));
      }
      if (kind === 'close' || layers[site] - nextLayers[site] < 2) return;
      const next = place > 0 ? frames[place - 1] : [0, 1, 2, 3];
      const steps = cliffords[site] ? quarterTurnsBetween(frame, next).map((about) => turnStep(qubit, about, 1)) : [];
      this.inWaits.push(...pauliChanges(site, frame, this.add(layers[site] - 1, steps)));
    });
  }
}

/** Applies those of the changes that together set the signs which the specification asks for. */
function setSigns(writer: Writer, changes: SignChange[], circuit: ValidCircuit, specification: Specification): void {
  const { dataCount, angles, negative } = specification;
  const generatorCount = dataCount + angles.length;
  const results = writer.actions.flatMap(({ result }) => result ?? []).reverse();
  const vectorOf = (each: { observables: number; detectors: number }): bigint =>
    BigInt(each.observables >>> 0) | (BigInt(each.detectors >>> 0) << 32n);
  // Each generator, and each result that is no pivot, is fixed once it is multiplied by some pivots.
  const pivots = circuit.randomResults.reduce((all, { pivot }) => all | pivot, 0);
  const bits = [
    ...Array(generatorCount).keys(),
    ...results.flatMap((each) => ((pivots >>> each) & 1 ? [] : 32 + each)),
  ];
  const fixed = bits.map((bit) =>
    circuit.randomResults.reduce(
      (vector, each) => vector | (((vectorOf(each) >> BigInt(bit)) & 1n) << BigInt(63 - Math.clz32(each.pivot))),
      1n << BigInt(bit),
    ),
  );
  const products = fixed.map((vector, place) => ({
    axes: place < generatorCount ? axesOfGenerator(specification, place) : new Array<Axis>(generatorCount).fill(0),
    results: [...results.keys()].filter((fromLast) => bitAt(vector, 32 + results[fromLast])),
  }));
  const { isNegative } = traceBack(writer.steps, products);

  const wrong = vectorOfBits(isNegative) ^ BigInt(negative >>> 0);
  const effects = changes.map((change) => vectorOfBits(fixed.map((vector) => parityOf(vector & vectorOf(change)))));
  for (const place of solve(effects, wrong)!) changes[place].apply();
}

export function dataQubitsOf({ wires }: Pick<ValidCircuit, 'wires'>): number[] {
  return wires
    .filter(({ data }) => data >= 0)
    .sort((a, b) => a.data - b.data)
    .map(({ qubit }) => qubit);
}

/**
 * In layers, a sign is set by a Pauli where its qubit would wait, or by a result that reads 1. Otherwise it is set at a
 * reset, and every result reads 0.
 */
export function withSigns(circuit: ValidCircuit, specification: Specification, isLayered: boolean): SignedCircuit {
  const writer = new Writer(circuit, specification, isLayered);
  const { actions, angles, negations, inversions, atResets, inWaits } = writer;
  setSigns(writer, [...negations, ...(isLayered ? inversions : atResets), ...inWaits], circuit, specification);
  const resultCount = actions.filter(({ result }) => result !== undefined).length;
  const signed: SignedCircuit = { layers: [], resultCount, inverted: writer.inverted, steps: writer.steps };
  for (const { layer, steps, result = 0 } of actions.filter((action) => action.steps.length > 0)) {
    const operations = (signed.layers[actions[0].layer - layer] ??= []);
    const [first] = steps;
    if (first.kind === 'rotation') {
      const { qubit, axis, rotation } = first;
      const angle = tidied(angles[rotation] + ((steps.length - 1) * Math.PI) / 2);
      operations.push(rotationAbout(axis, qubit, angle));
      continue;
    }
    for (let at = 0; at < steps.length; at++) {
      const step = steps[at];
      const isH =
        step.kind === 'turn' && JSON.stringify(steps.slice(at, at + 2)) === JSON.stringify(hadamard(step.qubit));
      operations.push(isH ? gate('h', [step.qubit]) : operationOfStep(step, angles, resultCount - 1 - result));
      at += Number(isH);
    }
  }
  const length = Math.max(signed.layers.length, actions[0].layer + 1);
  return { ...signed, layers: Array.from({ length }, (_, layer) => signed.layers[layer] ?? []) };
}
