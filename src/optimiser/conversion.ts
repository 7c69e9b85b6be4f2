// From signed steps to the form that is searched.
import { AXIS, type Axis, quarterTurned } from '../circuit/pauli-gates.js';
import {
  type PauliCircuit,
  type PauliGate,
  pauliMeasurement,
  pauliPair,
  pauliRotation,
  wireOn,
  withoutIdleStretches,
} from './pauli-circuit.js';
import type { StepCircuit } from './steps.js';

/** What is known of a wire's stretch, going backwards. */
interface Stretch {
  /** By each of the qubit's own axes: the axis of the searched form that it stands for. */
  frame: Axis[];
  /** The axis in which the wire's next stretch starts, from its reset until its measurement is met; otherwise 0. */
  nextStart: Axis;
  /** Its last measurement, until a gate is met. The turns just before it only choose its axis. */
  closing: { axis: Axis } | null;
}

export function toPauliCircuit({ steps, dataQubits }: StepCircuit): PauliCircuit {
  const touched = steps.flatMap((step) => (step.kind === 'controlled' ? step.qubits : step.qubit));
  const qubits = [...new Set([...dataQubits, ...touched])];
  const ends = qubits.map(() => ({ axis: AXIS.Z as Axis }));
  const stretches = qubits.map((): Stretch => ({ frame: [0, 1, 2, 3], nextStart: 0, closing: null }));
  const isUsedLater = qubits.map((_, wire) => wire < dataQubits.length);
  const gates: PauliGate[] = [];
  const axisOf = (wire: number, axis: Axis): Axis => {
    stretches[wire].closing = null;
    return stretches[wire].frame[axis];
  };
  for (const step of steps.toReversed()) {
    const wire = qubits.indexOf(step.kind === 'controlled' ? step.qubits[0] : step.qubit);
    const stretch = stretches[wire];
    if (step.kind === 'controlled') {
      const other = qubits.indexOf(step.qubits[1]);
      gates.push(pauliPair(wire, axisOf(wire, step.axes[0]), other, axisOf(other, step.axes[1])));
    } else if (step.kind === 'rotation') gates.push(pauliRotation(wire, axisOf(wire, step.axis), step.rotation));
    else if (step.kind === 'reset') stretch.nextStart ||= stretch.frame[AXIS.Z];
    else if (step.kind === 'turn') {
      const turned = (axis: Axis): Axis => (step.quarters & 1 ? quarterTurned(axis, step.axis) : axis);
      if (stretch.closing) stretch.closing.axis = turned(stretch.closing.axis);
      else stretch.frame = stretch.frame.map((_, axis) => stretch.frame[turned(axis)]);
    } else if (isUsedLater[wire] && stretch.nextStart === 0) {
      gates.push(pauliMeasurement(wire, axisOf(wire, AXIS.Z), 0));
    } else {
      const closing = pauliMeasurement(wire, AXIS.Z, stretch.nextStart);
      if (isUsedLater[wire]) gates.push(closing);
      stretches[wire] = { frame: [0, 1, 2, 3], nextStart: 0, closing: isUsedLater[wire] ? closing : ends[wire] };
      isUsedLater[wire] = true;
    }
  }
  const wires = qubits.map((qubit, wire) => {
    const { frame, nextStart } = stretches[wire];
    return wireOn(qubit, nextStart || frame[AXIS.Z], wire < dataQubits.length ? wire : -1, ends[wire].axis);
  });
  return withoutIdleStretches({ wires, gates: gates.reverse() });
}
