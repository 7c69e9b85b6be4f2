// The form in which circuits are searched. All one-qubit Clifford gates are moved back to the resets, so a circuit is a
// list of Pauli-controlled gates, rotations and measurements. Signs are left out, and `signs.ts` works them out at the end.
import type { Axis } from '../circuit/pauli-gates.js';

/** Checkpoints and found circuits store these types, so their keys are a stored format. */
export interface PauliGate {
  /** A `pair` is a `cz` turned to an axis on each wire. */
  kind: 'pair' | 'rotation' | 'measure';
  wire: number;
  axis: Axis;
  /** -1 unless it is a pair. */
  other: number;
  /** Of a measurement: the axis in which its wire is then reset, or 0 if the wire goes on as it is. */
  otherAxis: Axis;
  /** Of a rotation: its place among the specification's angles. */
  rotation: number;
  /** On a device with layers: how many layers it runs before the last in which it could. */
  advance: number;
}

/** A physical qubit in use. Its resets cut it into stretches, each of which ends in a measurement or as data. */
export interface Wire {
  qubit: number;
  /** It starts in an eigenstate of this axis. */
  start: Axis;
  /** The data qubit that it ends as; -1 for an ancilla. */
  data: number;
  /** The axis in which an ancilla is measured at last. */
  end: Axis;
}

export interface PauliCircuit {
  wires: readonly Wire[];
  gates: readonly PauliGate[];
}

export function pauliPair(wire: number, axis: Axis, other: number, otherAxis: Axis): PauliGate {
  return { kind: 'pair', wire, axis, other, otherAxis, rotation: -1, advance: 0 };
}

export function pauliRotation(wire: number, axis: Axis, rotation: number): PauliGate {
  return { kind: 'rotation', wire, axis, other: -1, otherAxis: 0, rotation, advance: 0 };
}

export function pauliMeasurement(wire: number, axis: Axis, resetAxis: Axis): PauliGate {
  return { kind: 'measure', wire, axis, other: -1, otherAxis: resetAxis, rotation: -1, advance: 0 };
}

export function wireOn(qubit: number, start: Axis, data: number, end: Axis): Wire {
  return { qubit, start, data, end };
}

/** The same circuit in new objects of one shape, on which the search runs faster than on what JSON gives. */
export function copyOf({ wires, gates }: PauliCircuit): PauliCircuit {
  return {
    wires: wires.map(({ qubit, start, data, end }) => wireOn(qubit, start, data, end)),
    gates: gates.map((gate) => withAdvance(gate, gate.advance)),
  };
}

/** Whether it is a measurement and a reset, and so ends one stretch and starts the next. */
export function isReset({ other, otherAxis }: PauliGate): boolean {
  return other < 0 && otherAxis !== 0;
}

export function touches(gate: PauliGate, wire: number): boolean {
  return gate.wire === wire || gate.other === wire;
}

/** 0 where the gate does not touch the wire. */
export function axisOn(gate: PauliGate, wire: number): Axis {
  return gate.wire === wire ? gate.axis : gate.other === wire ? gate.otherAxis : 0;
}

/** Whether the gate commutes with this Pauli. */
export function keepsAxis(gate: PauliGate, wire: number, axis: Axis): boolean {
  return gate.wire === wire ? gate.axis === axis && !isReset(gate) : gate.other !== wire || gate.otherAxis === axis;
}

export function withAxes({ kind, wire, other, rotation, advance }: PauliGate, axis: Axis, otherAxis: Axis): PauliGate {
  return { kind, wire, axis, other, otherAxis, rotation, advance };
}

export function withAxis(gate: PauliGate, wire: number, axis: Axis): PauliGate {
  return gate.wire === wire ? withAxes(gate, axis, gate.otherAxis) : withAxes(gate, gate.axis, axis);
}

export function withAdvance({ kind, wire, axis, other, otherAxis, rotation }: PauliGate, advance: number): PauliGate {
  return { kind, wire, axis, other, otherAxis, rotation, advance };
}

/** The same gate with each wire w as `places[w]`. */
export function onWires(gate: PauliGate, places: ArrayLike<number>): PauliGate {
  const wire = places[gate.wire];
  const other = gate.other < 0 ? -1 : places[gate.other];
  if (wire === gate.wire && other === gate.other) return gate;
  const { kind, axis, otherAxis, rotation, advance } = gate;
  return { kind, wire, axis, other, otherAxis, rotation, advance };
}

/**
 * Puts a one-qubit Clifford gate on a wire before the gate at `end`, and moves it back to the wire's last reset. It takes
 * each axis to `images[axis]`.
 */
export function withEarlierAxes(
  circuit: PauliCircuit,
  wire: number,
  end: number,
  images: ArrayLike<Axis>,
): PauliCircuit {
  const { wires } = circuit;
  const gates = circuit.gates.slice();
  for (let place = end - 1; place >= 0; place--) {
    const gate = gates[place];
    if (!touches(gate, wire)) continue;
    if (isReset(gate)) {
      gates[place] = withAxes(gate, gate.axis, images[gate.otherAxis]);
      return { wires, gates };
    }
    gates[place] = withAxis(gate, wire, images[axisOn(gate, wire)]);
  }
  const own = wires[wire];
  return { wires: wires.with(wire, wireOn(own.qubit, images[own.start], own.data, own.end)), gates };
}

/** The places between which a wire is not reset, around `place`: the reset before or -1, and the next or the end. */
export function stretchAround({ gates }: PauliCircuit, wire: number, place: number): { before: number; after: number } {
  const isOwnReset = (at: number): boolean => gates[at].wire === wire && isReset(gates[at]);
  let before = place - 1;
  let after = place;
  while (before >= 0 && !isOwnReset(before)) before--;
  while (after < gates.length && !isOwnReset(after)) after++;
  return { before, after };
}

/** The wire with another axis for the reset at `place`, or with -1, for its start. */
export function withResetAxis({ wires, gates }: PauliCircuit, wire: number, place: number, axis: Axis): PauliCircuit {
  const { qubit, data, end } = wires[wire];
  return place < 0
    ? { wires: wires.with(wire, wireOn(qubit, axis, data, end)), gates }
    : { wires, gates: gates.with(place, withAxes(gates[place], gates[place].axis, axis)) };
}

/** The same for the measurement at `place`, or past the last gate, for an ancilla's end. */
export function withMeasuredAxis(circuit: PauliCircuit, wire: number, place: number, axis: Axis): PauliCircuit {
  const { wires, gates } = circuit;
  const { qubit, start, data } = wires[wire];
  return place === gates.length
    ? { wires: wires.with(wire, wireOn(qubit, start, data, axis)), gates }
    : { wires, gates: gates.with(place, withAxis(gates[place], wire, axis)) };
}

const isInUse: boolean[] = [];

/** Without the stretches that are measured with nothing done to them, and the wires that then have none. */
export function withoutIdleStretches(circuit: PauliCircuit): PauliCircuit {
  const { wires, gates } = circuit;
  for (let wire = 0; wire < wires.length; wire++) isInUse[wire] = false;
  for (let place = 0; place < gates.length; place++) {
    const gate = gates[place];
    if (gate.other >= 0) isInUse[gate.other] = true;
    if (gate.kind !== 'measure') isInUse[gate.wire] = true;
    else if (isInUse[gate.wire]) isInUse[gate.wire] = !isReset(gate);
    else {
      const { before } = stretchAround(circuit, gate.wire, place);
      const shorter = { wires, gates: gates.toSpliced(place, 1) };
      return withoutIdleStretches(isReset(gate) ? withResetAxis(shorter, gate.wire, before, gate.otherAxis) : shorter);
    }
  }
  const idle = wires.findIndex(({ data }, wire) => data < 0 && !isInUse[wire]);
  if (idle < 0) return circuit;
  const { before } = stretchAround(circuit, idle, gates.length);
  if (before >= 0) {
    const shorter = { wires, gates: gates.toSpliced(before, 1) };
    return withoutIdleStretches(withMeasuredAxis(shorter, idle, gates.length - 1, gates[before].axis));
  }
  const places = wires.map((_, wire) => (wire > idle ? wire - 1 : wire));
  return withoutIdleStretches({ wires: wires.toSpliced(idle, 1), gates: gates.map((gate) => onWires(gate, places)) });
}
