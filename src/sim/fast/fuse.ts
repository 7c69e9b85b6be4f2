// Folds all one-qubit channels into the two-qubit gates and measurements that follow them.
import type { Channel, NoisyGate, Readout } from '../noise.js';
import { type Transfer, identityTransfer, thenGate, thenRelaxation } from './transfer.js';

/** The life of a qubit from |0> until it is reset or the circuit ends. */
export interface Wire {
  /** What has happened to it since its last event. */
  pending: Transfer;
  /** Its events that can affect the result, the last first. */
  events: FusedEvent[];
  /** Whether its final state is part of the result. */
  kept: boolean;
}

export interface FusedEvent {
  channel: NoisyGate | Readout;
  /** False for a measurement whose bit is overwritten later: it only dephases. */
  recorded: boolean;
  wires: Wire[];
  /** For each wire, what happens to it just before. */
  before: Transfer[];
}

export interface FusedCircuit {
  /** In the circuit's order, less those that cannot affect the result. */
  events: FusedEvent[];
  /** The first wires of the qubits that start in a given state. */
  given: Wire[];
  /** The last wires of the kept qubits. */
  kept: Wire[];
}

/** Goes backwards, keeping an event only if it records a bit or something that is kept comes after it. */
function eventsThatMatter(events: readonly FusedEvent[]): FusedEvent[] {
  const written = new Set<number>();
  const needed: FusedEvent[] = [];
  for (let i = events.length - 1; i >= 0; i--) {
    const event = events[i];
    if (event.channel.kind === 'measure') {
      event.recorded = !written.has(event.channel.bit);
      written.add(event.channel.bit);
    }
    if (!event.recorded && !event.wires.some((wire) => wire.kept || wire.events.length > 0)) continue;
    for (const wire of event.wires) wire.events.push(event);
    needed.push(event);
  }
  return needed.reverse();
}

/** The wire that each qubit is on now. */
type Wires = Map<number, Wire>;

function wireOf(current: Wires, qubit: number): Wire {
  let wire = current.get(qubit);
  if (!wire) current.set(qubit, (wire = { pending: identityTransfer(), events: [], kept: false }));
  return wire;
}

function eventOf(channel: NoisyGate | Readout, current: Wires): FusedEvent {
  const event: FusedEvent = { channel, recorded: false, wires: [], before: [] };
  for (const qubit of channel.kind === 'gate' ? channel.gate.qubits : [channel.qubit]) {
    const wire = wireOf(current, qubit);
    event.wires.push(wire);
    event.before.push(wire.pending);
    wire.pending = identityTransfer();
  }
  return event;
}

function collectEvents(channels: readonly Channel[], current: Wires): FusedEvent[] {
  const events: FusedEvent[] = [];
  for (const channel of channels) {
    if (channel.kind === 'reset') current.delete(channel.qubit);
    else if (channel.kind === 'relax') thenRelaxation(wireOf(current, channel.qubit).pending, channel);
    else if (channel.kind === 'measure' || channel.gate.qubits.length === 2) events.push(eventOf(channel, current));
    else thenGate(wireOf(current, channel.gate.qubits[0]).pending, channel);
  }
  return events;
}

export function fuse(
  channels: readonly Channel[],
  givenQubits: readonly number[],
  keptQubits: readonly number[],
): FusedCircuit {
  const current: Wires = new Map();
  const given = givenQubits.map((qubit) => wireOf(current, qubit));
  const events = collectEvents(channels, current);
  const kept = keptQubits.map((qubit) => wireOf(current, qubit));
  for (const wire of kept) wire.kept = true;
  return { events: eventsThatMatter(events), given, kept };
}
