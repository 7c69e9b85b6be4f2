// Folds all one-qubit channels into the two-qubit gates and measurements that follow them.
import type { Channel, NoisyGate, Readout } from '../noise.js';
import { type TransferMatrix, identityTransfer, thenGate, thenRelaxation } from './transfer.js';

/** The life of a qubit from |0> until it is reset or the circuit ends. */
export interface Wire {
  /** What has happened to it since its last operation. */
  pending: TransferMatrix;
  /** Its operations that can affect the result, the last first. */
  operations: FusedOperation[];
  /** Whether its final state is part of the result. */
  kept: boolean;
}

export interface FusedOperation {
  channel: NoisyGate | Readout;
  /** False for a measurement whose bit is overwritten later: it only dephases. */
  recorded: boolean;
  wires: Wire[];
  /** For each wire, what happens to it just before. */
  before: TransferMatrix[];
}

export interface FusedCircuit {
  /** In the circuit's order, less those that cannot affect the result. */
  operations: FusedOperation[];
  /** The first wires of the qubits that start in a given state. */
  given: Wire[];
  /** The last wires of the kept qubits. */
  kept: Wire[];
}

/** Goes backwards, keeping an operation only if it records a bit or something that is kept comes after it. */
function operationsThatMatter(operations: readonly FusedOperation[]): FusedOperation[] {
  const written = new Set<number>();
  const needed: FusedOperation[] = [];
  for (let i = operations.length - 1; i >= 0; i--) {
    const operation = operations[i];
    if (operation.channel.kind === 'measure') {
      operation.recorded = !written.has(operation.channel.bit);
      written.add(operation.channel.bit);
    }
    if (!operation.recorded && !operation.wires.some((wire) => wire.kept || wire.operations.length > 0)) continue;
    for (const wire of operation.wires) wire.operations.push(operation);
    needed.push(operation);
  }
  return needed.reverse();
}

/** The wire that each qubit is on now. */
type Wires = Map<number, Wire>;

function wireOf(current: Wires, qubit: number): Wire {
  let wire = current.get(qubit);
  if (!wire) current.set(qubit, (wire = { pending: identityTransfer(), operations: [], kept: false }));
  return wire;
}

function operationOf(channel: NoisyGate | Readout, current: Wires): FusedOperation {
  const operation: FusedOperation = { channel, recorded: false, wires: [], before: [] };
  for (const qubit of channel.kind === 'gate' ? channel.gate.qubits : [channel.qubit]) {
    const wire = wireOf(current, qubit);
    operation.wires.push(wire);
    operation.before.push(wire.pending);
    wire.pending = identityTransfer();
  }
  return operation;
}

function collectOperations(channels: readonly Channel[], current: Wires): FusedOperation[] {
  const operations: FusedOperation[] = [];
  for (const channel of channels) {
    if (channel.kind === 'reset') current.delete(channel.qubit);
    else if (channel.kind === 'relax') thenRelaxation(wireOf(current, channel.qubit).pending, channel);
    else if (channel.kind === 'measure' || channel.gate.qubits.length === 2)
      operations.push(operationOf(channel, current));
    else thenGate(wireOf(current, channel.gate.qubits[0]).pending, channel);
  }
  return operations;
}

export function fuse(
  channels: readonly Channel[],
  givenQubits: readonly number[],
  keptQubits: readonly number[],
): FusedCircuit {
  const current: Wires = new Map();
  const given = givenQubits.map((qubit) => wireOf(current, qubit));
  const operations = collectOperations(channels, current);
  const kept = keptQubits.map((qubit) => wireOf(current, qubit));
  for (const wire of kept) wire.kept = true;
  return { operations: operationsThatMatter(operations), given, kept };
}
