// A searched circuit as OpenQASM: a preparation like any other, which runs on its device as it is written.
import { type Operation, measure } from '../circuit/circuit.js';
import { joinLayers } from '../circuit/layers.js';
import { pauliOf } from '../circuit/pauli.js';
import { toQasm } from '../circuit/qasm/write.js';
import { couplingGraph } from '../compile/coupling-graph.js';
import { toInstructions } from '../compile/instructions.js';
import { LEVELS } from '../compile/levels.js';
import { lowerToDevice } from '../compile/synthesis/lower.js';
import type { Device } from '../devices/device.js';
import { describeTracking } from '../experiment/preparation/notes.js';
import { withSyndromeRegister } from '../experiment/preparation/syndrome-register.js';
import type { Tracking } from '../experiment/preparation/tracking.js';
import type { Parity } from '../sim/detector-circuit.js';
import { type RandomResult, type ValidCircuit, trackedResults } from './flips.js';
import { wireOn } from './pauli-circuit.js';
import type { Start } from './problem.js';
import { type SignedCircuit, dataQubitsOf, withSigns } from './signs.js';
import { type Specification, paulisFlipping } from './specification.js';

/** Each tracked result is free, and updates the frame. Each other is a check, together with those that it follows. */
function trackingOf(signed: SignedCircuit, tracked: readonly RandomResult[], specification: Specification): Tracking {
  const { resultCount, inverted } = signed;
  const all = [...Array(resultCount).keys()].reverse();
  const parityOf = (mask: number): Parity => {
    const results = all.filter((result) => (mask >>> result) & 1);
    const isInverted = results.filter((result) => (inverted >>> result) & 1).length % 2 === 1;
    return { bits: results.map((result) => resultCount - 1 - result), isInverted };
  };
  const checks = all.map((result) =>
    tracked.reduce((mask, { detectors, pivot }) => ((detectors >>> result) & 1 ? mask ^ pivot : mask), 1 << result),
  );
  const frame = tracked
    .filter(({ observables }) => observables !== 0)
    .map(({ observables, pivot }) => {
      const axes = new Array<number>(specification.dataCount).fill(0);
      for (const pauli of paulisFlipping(specification, observables)) axes[pauli >> 2] ^= pauli & 3;
      return { pauli: pauliOf(axes), ...parityOf(pivot) };
    });
  return { detectors: checks.filter((mask) => mask !== 0).map(parityOf), frame };
}

/** With the data on the first qubits and the ancillas on the next. */
function renumbered(circuit: ValidCircuit, dataCount: number): ValidCircuit {
  let next = dataCount;
  const wires = circuit.wires.map(({ start, data, end }) => wireOn(data < 0 ? next++ : data, start, data, end));
  return { ...circuit, wires };
}

/** A qubit starts in |0> with no reset. */
function withoutFirstResets(operations: readonly Operation[]): Operation[] {
  const started = new Set<number>();
  return operations.filter(({ kind, qubits }) => kind !== 'reset' || started.size === started.add(qubits[0]).size);
}

export interface Form {
  isLayered: boolean;
  tracksResults: boolean;
  /** Null for a circuit that is yet to be placed. */
  device: Device | null;
}

export function writeCircuit({ circuit: given, specification }: Start, form: Form): string {
  const { device, isLayered, tracksResults } = form;
  const circuit = device && !device.lattice ? given : renumbered(given, specification.dataCount);
  const signed = withSigns(circuit, specification, isLayered && Boolean(device?.lattice));
  const gates = (): Operation[] => withoutFirstResets(signed.layers.flat());
  const lowered = (on: Device): Operation[] =>
    lowerToDevice(toInstructions(gates()), couplingGraph(on), [...on.qubits.keys()], LEVELS[2], 1);
  const dataQubits = dataQubitsOf(circuit);
  const written = withSyndromeRegister({
    registers: [
      { name: 'results', size: signed.resultCount },
      { name: 'readout', size: dataQubits.length },
    ],
    body: !device ? gates() : device.lattice ? joinLayers(signed.layers) : lowered(device),
    dataQubits,
    ...trackingOf(signed, tracksResults ? trackedResults(circuit, specification) : [], specification),
  });
  const { registers, body } = written;
  return toQasm({
    registers,
    operations: [...body, ...dataQubits.map((qubit, data) => measure(qubit, signed.resultCount + data))],
    notes: describeTracking(written, registers).map((text) => `qratchet: ${text}`),
  });
}
