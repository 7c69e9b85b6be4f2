// A state to be measured, and the circuits that measure it.
import { errorAndDuration } from '../../circuit/calibration.js';
import { type Circuit, type Operation, bitCountOf, gate, measure } from '../../circuit/circuit.js';
import { type Basis, letterOn } from '../../circuit/pauli.js';
import type { Device } from '../../devices/device.js';
import { type CompiledPreparation, basisChange, trackingOf } from '../preparation/compiled.js';
import { draftOfStim } from '../preparation/from-stim.js';
import { postselectionMask } from '../preparation/preparation-of.js';
import { type Tracking, bitsMeasuredIn, detectorsOfMask, trackedBy, withFreeFrame } from '../preparation/tracking.js';
import { withChecks } from '../preparation/validity.js';
import type { Protocol } from '../protocol.js';
import type { Recipe } from '../recipe.js';
import { MAX_SUBSET } from './bases.js';

/** Hardware batches store it, so its keys are a stored format. */
export interface StateCircuit extends Circuit, Partial<Tracking> {
  /** The qubits that hold the state when the operations end. The first is rightmost in bases and bits. */
  qubits: readonly number[];
  /** A mask of the classical bits that must be 0 for a shot to be kept. `detectors` stands in for it. */
  rejected: number;
}

export function trackingOfState({ operations, rejected, detectors, frame = [] }: StateCircuit): Tracking {
  return withFreeFrame({ detectors: detectors ?? detectorsOfMask(rejected), frame }, bitsMeasuredIn(operations));
}

/** The `acceptance` circuit up to its readout. */
export function deliveredStateCircuit(protocol: Protocol, compiled: CompiledPreparation, recipe: Recipe): StateCircuit {
  const mask = postselectionMask(protocol, recipe);
  // A number holds no wider mask.
  const isWide = !Number.isSafeInteger(mask);
  return {
    registers: compiled.registers.slice(0, -1),
    operations: [...compiled.body, ...compiled.endings.acceptance.filter(({ kind }) => kind !== 'measure')],
    qubits: compiled.dataQubits,
    rejected: isWide ? 0 : mask,
    ...trackedBy(isWide ? trackingOf(compiled, 0) : compiled),
  };
}

/**
 * A circuit less its last measurements that no `if` reads. The state is that of the qubits they read, by bit. With none it is that of all
 * the declared qubits, idle ones too; or of those in use, where the register is a whole device's.
 */
export function toStateCircuit({ registers, operations }: Circuit, declaredQubits = 0): StateCircuit {
  const busy = new Set<number>();
  const readBits = new Set<number>();
  const last: { qubit: number; bit: number }[] = [];
  const readAt = new Map(
    operations.flatMap(({ kind, qubits }, place) => (kind === 'measure' ? [[qubits[0], place] as const] : [])),
  );
  const kept = operations.toReversed().filter((operation, fromEnd) => {
    const place = operations.length - 1 - fromEnd;
    if (operation.kind === 'measure' && !busy.has(operation.qubits[0]) && !readBits.has(operation.bit)) {
      last.push({ qubit: operation.qubits[0], bit: operation.bit });
      return false;
    }
    if (operation.kind === 'if') for (const bit of operation.bits) readBits.add(bit);
    const [first] = operation.qubits;
    // Qiskit pads a scheduled circuit with delays after its measurements, when the state has been read.
    if (operation.kind === 'delay' && !busy.has(first) && place > (readAt.get(first) ?? Infinity)) return false;
    if (operation.kind !== 'barrier') for (const qubit of operation.qubits) busy.add(qubit);
    return true;
  });
  const measured = new Set(last.sort((a, b) => a.bit - b.bit).map(({ qubit }) => qubit));
  const isSmall = declaredQubits > 0 && declaredQubits <= MAX_SUBSET;
  const acting = kept.flatMap(({ kind, qubits }) => (kind === 'barrier' || kind === 'delay' ? [] : qubits));
  const used = busy.size > MAX_SUBSET ? new Set(acting) : busy;
  const unmeasured = isSmall ? [...Array(declaredQubits).keys()] : [...used].sort((a, b) => a - b);
  const qubits = measured.size > 0 ? [...measured] : unmeasured;
  return { registers, operations: kept.reverse(), qubits, rejected: 0 };
}

/** A Stim file's data, in the shots that its checks keep and with its frame. Null if it leaves no qubit unmeasured. */
export function stateOfStim(text: string, source: string): StateCircuit | null {
  const draft = draftOfStim(text, source, null);
  if (draft.written.dataQubits.length === 0) return null;
  const { registers, body, dataQubits, ...tracking } = withChecks(draft);
  return {
    registers: registers.slice(0, -1),
    operations: body,
    qubits: dataQubits,
    rejected: 0,
    ...trackedBy(tracking),
  };
}

/** The state of other qubits of the same circuit. */
export function withStateQubits(state: StateCircuit, qubits: readonly number[]): StateCircuit {
  const frame = state.frame?.map(({ pauli, ...parity }) => ({
    ...parity,
    pauli: qubits.reduce(
      (text, qubit) => (state.qubits.includes(qubit) ? letterOn(pauli, state.qubits.indexOf(qubit)) : 'I') + text,
      '',
    ),
  }));
  return { ...state, qubits, ...trackedBy({ frame }) };
}

/** Z waits for as long as the pulse of X and Y takes, so that every basis sees the same schedule and the same state. */
export function timedBasisChange(basis: Basis, qubit: number, device: Device | null): Operation[] {
  if (basis !== 'Z') return basisChange(basis, qubit);
  const seconds = device ? errorAndDuration(gate('sx', [qubit]), device).duration : 0;
  if (!device || seconds === 0) return [];
  const [duration, unit] = device.dt > 0 ? [Math.round(seconds / device.dt), 'dt' as const] : [seconds, 's' as const];
  return [{ kind: 'delay', qubits: [qubit], duration, unit }];
}

/** The measurements of the state's qubits, into the bits after the preparation's own. */
export function readoutOf(preparation: StateCircuit): Operation[] {
  return preparation.qubits.map((qubit, i) => measure(qubit, bitCountOf(preparation) + i));
}

/** What follows the preparation to measure it in `basis`, such as "XZ". */
export function endingFor(preparation: StateCircuit, basis: string, device: Device | null): Operation[] {
  const turns = preparation.qubits.flatMap((qubit, i) => timedBasisChange(basis.at(-1 - i) as Basis, qubit, device));
  return [...turns, ...readoutOf(preparation)];
}
