// What is counted in the shots of a confirmation.
import type { Circuit, Outcomes } from '../../circuit/circuit.js';
import { sum } from '../../common/statistics.js';

/** In a shot of any of these circuits, each of these bits reads `value`. Bit 0 is rightmost in an outcome. */
export interface ShotEvent {
  circuits: string[];
  bits: number[];
  value: 0 | 1;
}

export interface Tally {
  hits: number;
  shots: number;
}

/** One item for each event of the mirror circuits. */
export interface OfMirror<Item> {
  /** All zeros after a logical Pauli, which means a logical error. One for each Pauli. */
  wrong: Item[];
  /** All zeros with no Pauli. */
  reference: Item;
  /** For each final check that the way back covers: a firing that is read as a pass, and `reference` with the check's qubit flipped. */
  covered: { misread: Item; undone: Item }[];
  /** For each other final check: the same misread, and `wrong` with its qubit flipped. */
  apart: { misread: Item; wrong: Item[] }[];
  /** That misread for every qubit. Absent in a step's mirror circuits, and in plans that were stored without it. */
  misreads?: Item[];
}

/** The same for the bare circuits. For each placement: all zeros after the sequence, and with no gates at all. */
export interface OfBare<Item> {
  bare: { repeated: Item; idle: Item }[];
}

export type OfEvents<Item> = OfMirror<Item> & OfBare<Item>;

/** Circuits by name, with the events to count in their shots. */
export interface Measurement<Events> {
  circuits: Record<string, Circuit>;
  events: Events;
}

export function mapMirror<From, To>(from: OfMirror<From>, change: (item: From) => To): OfMirror<To> {
  return {
    wrong: from.wrong.map((item) => change(item)),
    reference: change(from.reference),
    covered: from.covered.map(({ misread, undone }) => ({ misread: change(misread), undone: change(undone) })),
    apart: from.apart.map(({ misread, wrong }) => ({
      misread: change(misread),
      wrong: wrong.map((item) => change(item)),
    })),
    ...(from.misreads && { misreads: from.misreads.map((item) => change(item)) }),
  };
}

export function mapEvents<From, To>(from: OfEvents<From>, change: (item: From) => To): OfEvents<To> {
  const bare = from.bare.map(({ repeated, idle }) => ({ repeated: change(repeated), idle: change(idle) }));
  return { ...mapMirror(from, change), bare };
}

/** `first` and `second` are of the same events. */
export function zipEvents<A, B, To>(first: OfEvents<A>, second: OfEvents<B>, join: (a: A, b: B) => To): OfEvents<To> {
  const items: B[] = [];
  mapEvents(second, (item) => items.push(item));
  return mapEvents(first, (item) => join(item, items.shift()!));
}

/** `counts` are by the circuit's name. Given probabilities, hits over shots is the event's chance. */
export function tallyEvent({ circuits, bits, value }: ShotEvent, counts: Record<string, Outcomes>): Tally {
  const outcomes = circuits.flatMap((name) => Object.entries(counts[name]));
  const hits = outcomes.filter(([outcome]) => bits.every((bit) => Number(outcome.at(-1 - bit)) === value));
  return { hits: sum(hits.map(([, count]) => count)), shots: sum(outcomes.map(([, count]) => count)) };
}
