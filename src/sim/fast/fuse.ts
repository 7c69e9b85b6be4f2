// Folds all one-qubit channels into the two-qubit gates and measurements that follow them.
import { bitOf } from '../../circuit/circuit.js';
import { getOrAdd } from '../../common/collections.js';
import { InputError } from '../../common/errors.js';
import type { Parity } from '../detector-circuit.js';
import {
  type BranchChannel,
  type Channel,
  type ConditionalChannel,
  type Leak,
  type PauliChannel,
  type ZzPhase,
  qubitsOfChannel,
} from '../noise.js';
import { solveDetectors } from '../parities.js';
import {
  type BitValue,
  type Condition,
  type FusedCircuit,
  type FusedOperation,
  NONE,
  type Wire,
  operationsThatMatter,
} from './fused-circuit.js';
import { type OffsetValues, offsetAction } from './offsets.js';
import {
  type TransferMatrix,
  identityTransfer,
  isIdentity,
  mixedBefore,
  pauliFactors,
  thenBitFlip,
  thenDephasing,
  thenFactors,
  thenGate,
  thenRelaxation,
  thenRz,
} from './transfer.js';

/** Above this share, depolarizing is treated as any other Pauli channel is. */
const RARE_DEPOLARIZING = 0.1;

/** What a run starts from, and what is wanted of it. */
export interface Boundary {
  givenQubits: readonly number[];
  givenBits: readonly number[];
  keptQubits: readonly number[];
  /** Absent where every stretch of every qubit dephases independently. */
  offsets?: OffsetValues;
  /** The qubits whose leaks are followed. Any other's are twirled. */
  leaking?: readonly number[];
  /** Only the shots in which each of these ends as 0 are followed. */
  detectors?: readonly Parity[];
  /** Of a bit's last value, unless the detectors decide it. */
  useOf(bit: number): BitValue['use'];
}

/** Whether a Pauli channel on a pair treats X and Y alike on each qubit. */
function commutesWithRz({ chances }: PauliChannel): boolean {
  const swapped = (digit: number): number => (digit === 1 || digit === 2 ? 3 - digit : digit);
  return chances.every(
    (chance, pauli) =>
      chance === chances[(pauli & 12) | swapped(pauli & 3)] &&
      chance === chances[(swapped(pauli >> 2) << 2) | (pauli & 3)],
  );
}

class Fuser {
  readonly operations: FusedOperation[] = [];
  /** The value that each bit has now. */
  readonly values = new Map<number, BitValue>();
  /** The wire that each qubit is on now. */
  private readonly wires = new Map<number, Wire>();
  private slots = 0;

  /** The latest operation on each qubit whose leaks are followed. */
  readonly latestOfLeaking = new Map<number, FusedOperation>();

  constructor(
    private readonly offsets: OffsetValues | undefined,
    private readonly leaking: readonly number[] | undefined,
  ) {}

  wireOf(qubit: number): Wire {
    return getOrAdd(this.wires, qubit, () => ({
      qubit,
      pending: identityTransfer(),
      heldRz: 0,
      operations: [],
      kept: false,
    }));
  }

  /** What is pending on a qubit, with its `rz` no longer held back. */
  releaseRz(qubit: number): TransferMatrix {
    const wire = this.wireOf(qubit);
    if (wire.heldRz !== 0) thenRz(wire.pending, wire.heldRz);
    wire.heldRz = 0;
    return wire.pending;
  }

  write(bit: number, measurement: FusedOperation | null): void {
    const value: BitValue = { bit, slot: this.slots++, measurement, use: 'summed', isRead: false };
    if (measurement) measurement.value = value;
    this.values.set(bit, value);
  }

  add(channel: Channel): void {
    if (channel.kind === 'reset') this.wires.delete(channel.qubit);
    else if (channel.kind === 'measure') this.write(channel.bit, this.push(channel, [channel.qubit], null));
    else if (channel.kind === 'if') this.addConditional(channel);
    else if (channel.kind === 'flip') thenBitFlip(this.releaseRz(channel.qubit), channel.probability);
    else if (channel.kind === 'zz') this.addZz(channel);
    else this.addUnder(null, channel);
  }

  /** A phase on |11> is half that turn of each qubit about Z, and the opposite about ZZ, which is left to the kernel. */
  private addZz(channel: ZzPhase): void {
    if (channel.angle === 0) return;
    for (const wire of this.push(channel, channel.qubits, null).wires) wire.heldRz += channel.angle / 2;
  }

  private addUnder(condition: Condition | null, channel: BranchChannel): void {
    if (channel.kind === 'relax') thenRelaxation(this.wireOf(channel.qubit).pending, channel);
    else if (channel.kind === 'offset')
      thenDephasing(this.wireOf(channel.qubit).pending, ...offsetAction(channel, this.offsets));
    else if (channel.kind === 'leak') this.addLeak(condition, channel);
    else if (channel.kind === 'pauli') this.addPaulis(condition, channel);
    else if (channel.gate.qubits.length === 2) this.push(channel, channel.gate.qubits, condition);
    else if (channel.gate.name === 'rz') thenGate(this.wireOf(channel.gate.qubits[0]).pending, channel);
    else thenGate(this.releaseRz(channel.gate.qubits[0]), channel);
  }

  private addPaulis(condition: Condition | null, channel: PauliChannel): void {
    if (channel.chances.every((chance, pauli) => pauli === 0 || chance === 0)) return;
    if (channel.qubits.length === 1) thenFactors(this.releaseRz(channel.qubits[0]), pauliFactors(channel));
    else if (!this.foldIntoGate(condition, channel) && !this.addDepolarizing(condition, channel))
      this.push(channel, channel.qubits, condition);
  }

  /** False unless the channel comes straight after a gate on the same qubits. */
  private foldIntoGate(condition: Condition | null, channel: PauliChannel): boolean {
    const last = this.operations.at(-1);
    if (last?.channel?.kind !== 'gate' || last.condition !== condition || last.factors || channel.qubits.length !== 2)
      return false;
    const isUntouched = (wire: Wire, k: number): boolean =>
      wire === this.wires.get(channel.qubits[k]) && isIdentity(wire.pending);
    if (!last.wires.every(isUntouched)) return false;
    if (last.wires.some(({ heldRz }) => heldRz !== 0) && !commutesWithRz(channel)) return false;
    last.factors = pauliFactors(channel);
    return true;
  }

  /** False unless all the channel's Paulis are equally likely, and rare. */
  private addDepolarizing(condition: Condition | null, { qubits, chances }: PauliChannel): boolean {
    const share = chances[1] * 4 ** qubits.length;
    if (this.leaking || share > RARE_DEPOLARIZING || chances.length < 4 ** qubits.length) return false;
    if (chances.some((chance, pauli) => pauli > 0 && chance !== chances[1])) return false;
    const mixed = qubits.map((qubit) => mixedBefore(this.wireOf(qubit).pending));
    if (!mixed.every((each) => each !== null)) return false;
    this.pushAhead({ kind: 'depolarize', share, mixed }, qubits, condition);
    return true;
  }

  private addLeak(condition: Condition | null, channel: Leak): void {
    const { qubit, probability } = channel;
    if (probability === 0) return;
    if (this.leaking?.includes(qubit)) this.pushAhead(channel, [qubit], condition);
    else thenFactors(this.wireOf(qubit).pending, [1, 1 - probability, 1 - probability, 1 - probability]);
  }

  private addConditional(channel: ConditionalChannel): void {
    const values: BitValue[] = [];
    const expected: number[] = [];
    let canHold = channel.value < 2 ** channel.bits.length;
    channel.bits.forEach((bit, place) => {
      const value = this.values.get(bit);
      if (value) expected[values.push(value) - 1] = bitOf(channel.value, place);
      else if (bitOf(channel.value, place) === 1) canHold = false;
    });
    if (!canHold) return channel.else.forEach((inner) => this.addUnder(null, inner));
    // What is pending is not folded across the edges of a branch.
    for (const qubit of qubitsOfChannel(channel)) this.push(null, [qubit], null);
    for (const [branch, isElse] of [[channel.then, false] as const, [channel.else, true] as const]) {
      const condition = { values, expected, isElse };
      for (const inner of branch) this.addUnder(condition, inner);
      for (const qubit of new Set(branch.flatMap(qubitsOfChannel))) this.push(null, [qubit], condition);
    }
  }

  /** An operation, with what is pending on its qubits. */
  push(channel: FusedOperation['channel'], qubits: readonly number[], condition: Condition | null): FusedOperation {
    const operation = this.pushAhead(channel, qubits, condition);
    const keepsZ =
      channel !== null && (channel.kind === 'gate' ? channel.gate.name === 'cz' : channel.kind !== 'pauli');
    for (const wire of operation.wires) {
      if (!keepsZ) this.releaseRz(wire.qubit);
      operation.before.push(wire.pending);
      wire.pending = identityTransfer();
    }
    return operation;
  }

  /** An operation that can run ahead of what is pending. */
  private pushAhead(
    channel: FusedOperation['channel'],
    qubits: readonly number[],
    condition: Condition | null,
  ): FusedOperation {
    const wires = qubits.map((qubit) => this.wireOf(qubit));
    const operation: FusedOperation = {
      channel,
      factors: undefined,
      follows: NONE,
      value: null,
      condition,
      wires,
      before: [],
    };
    for (const wire of this.leaking ? wires : NONE) {
      if (!this.leaking!.includes(wire.qubit)) continue;
      const latest = this.latestOfLeaking.get(wire.qubit);
      if (latest && !latest.wires.includes(wire)) operation.follows = [...operation.follows, latest];
      this.latestOfLeaking.set(wire.qubit, operation);
    }
    this.operations.push(operation);
    return operation;
  }
}

export function fuse(channels: readonly Channel[], boundary: Boundary): FusedCircuit {
  const fuser = new Fuser(boundary.offsets, boundary.leaking);
  const given = boundary.givenQubits.map((qubit) => fuser.wireOf(qubit));
  for (const bit of boundary.givenBits) fuser.write(bit, null);
  for (const channel of channels) fuser.add(channel);
  for (const qubit of boundary.keptQubits) {
    // A qubit that ends with a reset may still be leaked.
    if (fuser.latestOfLeaking.get(qubit)?.wires.includes(fuser.wireOf(qubit)) === false)
      fuser.push(null, [qubit], null);
    fuser.releaseRz(qubit);
  }
  const kept = boundary.keptQubits.map((qubit) => fuser.wireOf(qubit));
  for (const wire of kept) wire.kept = true;
  const lastValues = [...fuser.values.values()];
  const inOrder = lastValues.toSorted((a, b) => a.slot - b.slot).map(({ bit }) => bit);
  const solved = solveDetectors(boundary.detectors ?? [], inOrder);
  if (!solved) throw new InputError('The checks contradict one another, so no shot is accepted.');
  for (const value of lastValues) {
    const parity = solved.get(value.bit);
    value.use = parity ? 'postselected' : boundary.useOf(value.bit);
    if (parity && (parity.bits.length > 0 || parity.isInverted))
      value.equals = {
        values: parity.bits.map((bit) => fuser.values.get(bit)!),
        isInverted: parity.isInverted ?? false,
      };
  }
  return { operations: operationsThatMatter(fuser.operations), given, kept, lastValues };
}
