// Any circuit in H, S, T, CNOT and CZ, with the same two-qubit gates in the same order and few others.
import { type OneQubitGate, type Operation, gate, reset } from '../circuit/circuit.js';
import {
  AXIS,
  type Axis,
  PAULI_GATES,
  asPauliGates,
  gateOfPart,
  nextAxis,
  quarterTurnsOf,
} from '../circuit/pauli-gates.js';
import { anticommute } from '../circuit/pauli.js';
import { groupBy } from '../common/collections.js';
import { H, I, type Rotation, rotationOf, rx, rz } from '../compile/rotation.js';
import { tidied } from '../optimiser/steps.js';
import {
  END_FRAMES,
  FRAMES,
  MEASUREMENT_FRAMES,
  type Site,
  chooseFrames,
  cliffordBetween,
  frameOf,
  rotationFrames,
  spell,
} from './frames.js';
import type { Drawn } from './layout.js';

/** A rotation is an `rz`, and a two-qubit gate a `cz`. With no operation, the wire comes from outside or goes there. */
interface Step {
  operation?: Operation;
  sites: Site[];
}

/** Each takes Z to another axis. */
const TURNS = [I, H, rx(Math.PI / 2)];
const FIXED = FRAMES.slice(0, 1);

const isClifford = (angle: number): boolean => quarterTurnsOf(angle) !== null;

/**
 * A one-qubit gate as Cliffords and, between them, the angles of the fewest rotations about Z that are not Clifford. A
 * phase does nothing to a qubit that is known in Z, as it is `isKnownBefore` or `isKnownAfter` the gate.
 */
function splitGate(whole: Rotation, isKnownBefore: boolean, isKnownAfter: boolean): (Rotation | number)[] {
  const ways = TURNS.flatMap((into) =>
    TURNS.map((outOf) => {
      const { first, tilt, last } = into.inverse().before(whole).before(outOf).euler();
      const isFirstLost = isKnownBefore && into === I;
      const isLastLost = (isKnownAfter && outOf === I) || (isFirstLost && Math.abs(Math.sin(tilt)) < 1e-9);
      const parts = [into, isFirstLost ? 0 : first, H, tilt, H, isLastLost ? 0 : last, outOf.inverse()];
      return parts.map((part) => (typeof part === 'number' && isClifford(part) ? rz(part) : part));
    }),
  );
  const count = (parts: (Rotation | number)[]): number => parts.filter((part) => typeof part === 'number').length;
  return ways.reduce((best, way) => (count(way) < count(best) ? way : best));
}

function stepsOf(operations: readonly Operation[], kept: readonly number[], isBranch: boolean): Step[] {
  const steps: Step[] = [];
  /** By qubit: its last site, and its one-qubit gates since then. */
  const wires = new Map<number, { site?: Site; run: Rotation; isKnown: boolean }>();
  const wireOf = (qubit: number): NonNullable<ReturnType<typeof wires.get>> =>
    wires.get(qubit) ?? wires.set(qubit, { run: I, isKnown: !isBranch }).get(qubit)!;
  const turn = (qubit: number, next: Rotation): void => void (wireOf(qubit).run = wireOf(qubit).run.before(next));

  /** Ends a wire's run of gates with a site. A rotation about Z passes a gate's end, and may then cancel another. */
  function addSite(qubit: number, frames: Site['frames'], kind?: Operation['kind']): Site {
    const wire = wireOf(qubit);
    if (!wire.site) {
      wire.site = { qubit, frames: isBranch ? FIXED : FRAMES, chosen: 0 };
      steps.push({ operation: isBranch ? undefined : reset(qubit), sites: [wire.site] });
    }
    const parts = splitGate(wire.run, wire.isKnown, kind === 'measure');
    const last = parts.at(-2)!;
    const isPassed = kind === 'gate' && typeof last === 'number' && (parts.at(-1) as Rotation).isDiagonal;
    let clifford = I;
    const link = (own: Site['frames']): Site => {
      wire.site = { qubit, frames: own, chosen: 0, previous: { site: wire.site!, clifford } };
      clifford = I;
      return wire.site;
    };
    for (const part of isPassed ? parts.slice(0, -2) : parts) {
      if (typeof part !== 'number') clifford = clifford.before(part);
      else {
        const angle = tidied(Math.atan2(Math.sin(part), Math.cos(part)));
        const site = link(rotationFrames(angle, isClifford(2 * angle)));
        steps.push({ operation: gate('rz', [qubit], [angle]), sites: [site] });
      }
    }
    wire.run = isPassed ? rz(last) : I;
    wire.isKnown = kind === 'measure';
    return link(frames);
  }

  for (const operation of operations) {
    const { kind, qubits } = operation;
    if (kind === 'reset') wires.delete(qubits[0]);
    if (kind === 'measure' || kind === 'if') {
      const frames = kind === 'if' ? FIXED : MEASUREMENT_FRAMES;
      steps.push({ operation, sites: qubits.map((qubit) => addSite(qubit, frames, kind)) });
    }
    for (const part of kind === 'gate' ? asPauliGates(operation) : []) {
      if (part.kind === 'rotation') {
        turn(part.qubit, rotationOf(gateOfPart(part).name as OneQubitGate, [part.angle]));
        continue;
      }
      const sites = part.qubits.map((qubit, end) => {
        const isTarget = part.axes[end] === AXIS.X;
        if (isTarget) turn(qubit, H);
        const site = addSite(qubit, END_FRAMES, 'gate');
        if (isTarget) turn(qubit, H);
        return Object.assign(site, { chosen: Number(isTarget) });
      });
      sites.forEach((site, end) => (site.partner = sites[1 - end]));
      steps.push({ operation: gate('cz', part.qubits), sites });
    }
  }
  for (const qubit of kept) steps.push({ sites: [addSite(qubit, FIXED)] });
  return steps;
}

/** Whether an `if` applies nothing but Paulis. */
export function isPauliFeedback(operation: Operation): boolean {
  const isPauli = (each: Operation): boolean => each.kind === 'gate' && /^[xyz]$/.test(each.name);
  return operation.kind === 'if' && [...operation.then, ...operation.else].every(isPauli);
}

/**
 * It gives each result with the same chance, and then leaves the same state on the qubits that are `kept`. Waits and
 * barriers are dropped, and Paulis go back to the resets where they can. A branch of an `if` starts from any state.
 */
export function readableForm(operations: readonly Operation[], kept: readonly number[], isBranch = false): Drawn[] {
  const steps = stepsOf(operations, kept, isBranch);
  const allSites = steps.flatMap(({ sites }) => sites);
  chooseFrames([...groupBy(allSites, ({ qubit }) => qubit).values()]);

  const backwards: Drawn[] = [];
  /** By qubit: the Pauli that is still to be drawn, at this point or earlier. */
  const paulis: Axis[] = [];
  const drawPauli = (qubit: number, axis: Axis): void => {
    if (axis) backwards.push(gate(PAULI_GATES[axis], [qubit]));
    paulis[qubit] = 0;
  };
  for (const { operation, sites } of steps.toReversed()) {
    const qubits = sites.map(({ qubit }) => qubit);
    const [{ axis, angle }, other] = sites.map(frameOf).concat(FIXED);
    const flips = sites.map((site) => anticommute(paulis[site.qubit] ?? 0, frameOf(site).axis));
    if (!operation) drawPauli(qubits[0], paulis[qubits[0]]);
    else if (operation.kind === 'if') {
      const [then, otherwise] = [operation.then, operation.else].map((branch) => readableForm(branch, qubits, true));
      const readable = { ...operation, then, else: otherwise };
      if (!isPauliFeedback(readable)) for (const qubit of qubits) drawPauli(qubit, paulis[qubit]);
      backwards.push(readable);
    } else if (operation.kind === 'reset') {
      backwards.push({ ...operation, axis, isFlipped: flips[0] });
      paulis[qubits[0]] = 0;
    } else if (operation.kind === 'measure') {
      drawPauli(qubits[0], flips[0] ? nextAxis(axis) : 0);
      backwards.push({ ...operation, axis });
    } else if (angle !== undefined) {
      const signed = flips[0] ? -angle : angle;
      backwards.push(isClifford(2 * angle) ? gate(signed > 0 ? 't' : 'tdg', qubits) : gate('rz', qubits, [signed]));
    } else {
      backwards.push(gateOfPart({ kind: 'controlled', qubits: [qubits[0], qubits[1]], axes: [axis, other.axis] }));
      if (flips[0]) paulis[qubits[1]] ^= other.axis;
      if (flips[1]) paulis[qubits[0]] ^= axis;
    }
    for (const site of sites) {
      const { qubit, previous } = site;
      if (!previous) continue;
      const between = cliffordBetween(frameOf(previous.site), previous.clifford, frameOf(site));
      const { pauli, names } = spell(between.before(rotationOf(PAULI_GATES[paulis[qubit] ?? 0])));
      backwards.push(...names.map((name) => gate(name, [qubit])).reverse());
      paulis[qubit] = pauli;
    }
  }
  return backwards.reverse();
}
