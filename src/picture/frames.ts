// Between its one-qubit Cliffords, each operation of a wire can be drawn in several frames: one end of a CZ as a dot or,
// between two H gates, as a CNOT's target. This chooses the frames that leave the fewest one-qubit gates.
import type { OneQubitGate } from '../circuit/circuit.js';
import { AXIS, type Axis } from '../circuit/pauli-gates.js';
import { Random } from '../common/random.js';
import { sum } from '../common/statistics.js';
import { H, I, type Rotation, rotationOf } from '../compile/rotation.js';

export interface Frame {
  /** The operation is drawn as if `before` had been run before it, and `after` were undone after it. */
  before: Rotation;
  after: Rotation;
  /** The axis that it is then drawn about. */
  axis: Axis;
  /** Of a rotation, as drawn. */
  angle?: number;
}

/** One qubit's part in an operation, which acts about Z. */
export interface Site {
  qubit: number;
  frames: readonly Frame[];
  /** The place in `frames` of the one to draw. The first choice wins a tie. */
  chosen: number;
  /** The site before it on its wire, with the Clifford between them. A wire's start has none. */
  previous?: { site: Site; clifford: Rotation };
  /** The other end of a two-qubit gate. Both cannot be targets. */
  partner?: Site;
}

const SPELLINGS = ['', 'h', 's', 'sdg', 'h s', 'h sdg', 's h', 'sdg h', 'h s h', 'h sdg h'].map((text) => {
  const names = text.split(' ').filter(Boolean) as OneQubitGate[];
  return { names, undone: names.reduce((all, name) => all.before(rotationOf(name)), I).inverse() };
});

/** A Clifford as a Pauli and then the fewest of H, S and S†. The Pauli is the identity where it can be. */
export function spell(clifford: Rotation): { pauli: Axis; names: OneQubitGate[] } {
  const ways = SPELLINGS.map(({ names, undone }) => {
    const { w, x, y, z } = clifford.before(undone);
    return { pauli: [w, x, y, z].findIndex((part) => Math.abs(part) > 0.9), names };
  });
  return ways.find(({ pauli }) => pauli === 0) ?? ways.find(({ pauli }) => pauli > 0)!;
}

const S = rotationOf('s');

/** Those of a reset: Z stays, or becomes X or Y. */
export const FRAMES: readonly Frame[] = [
  ...[I, H, S, S.before(H)].map((turn, place) => ({ before: turn, after: turn, axis: place % 2 ? AXIS.X : AXIS.Z })),
  ...[I, S].map((phase) => phase.before(H).before(S)).map((turn) => ({ before: turn, after: turn, axis: AXIS.Y })),
];

/** Those of one end of a two-qubit gate. Each even one is a dot, and the next is a target. */
export const END_FRAMES = FRAMES.filter(({ axis }) => axis !== AXIS.Y);

/** A phase does nothing beside a measurement, so the two sides may differ by one. */
export const MEASUREMENT_FRAMES = FRAMES.flatMap(({ before, axis }) =>
  FRAMES.filter((other) => other.axis === axis).map(({ after }) => ({ before, after, axis })),
);

/** A rotation can take in a quarter turn. An odd multiple of pi/4 is always drawn as T or as its inverse. */
export function rotationFrames(angle: number, isLikeT: boolean): Frame[] {
  const angles = isLikeT ? [Math.PI / 4, -Math.PI / 4] : [angle, angle - (Math.sign(angle) * Math.PI) / 2];
  return [I, S].flatMap((before) =>
    angles
      .toSorted((a, b) => Math.abs(a - angle) - Math.abs(b - angle))
      .map((drawn) => ({
        before,
        after: before.before(rotationOf('rz', [drawn - angle])),
        axis: AXIS.Z,
        angle: drawn,
      })),
  );
}

export const frameOf = ({ frames, chosen }: Site): Frame => frames[chosen];

/** What is left to draw between two frames. */
export function cliffordBetween(earlier: Frame, clifford: Rotation, later: Frame): Rotation {
  return earlier.after.inverse().before(clifford).before(later.before);
}

/** What a gate with two targets costs, in one-qubit gates, in each pass over the wires. The last leaves none. */
const PENALTIES = [0.1, 0.3, 0.6, 1, 1.5, 2.5, 1000];
const TRIES = 24;
const TIE = 1 / 1024;

/** Sets each site's `chosen`. `wires` has each wire's sites in order. A wire's best frames, given the others', are exact. */
export function chooseFrames(wires: readonly (readonly Site[])[]): void {
  const sites = wires.flat();
  /** By wire, site, frame and the previous site's frame: the gates between the two. */
  const costs = wires.map((wire) =>
    wire.map(({ frames, chosen, previous }, place) =>
      frames.map((frame, index) =>
        (wire[place - 1]?.frames ?? [frame]).map(
          (earlier) =>
            (previous ? spell(cliffordBetween(earlier, previous.clifford, frame)).names.length : 0) +
            (index === chosen ? 0 : frame.axis === AXIS.Y ? 8 * TIE : TIE),
        ),
      ),
    ),
  );
  const settle = (index: number, penalty: number): number => {
    const wire = wires[index];
    const sources: number[][] = [];
    let totals = [0];
    wire.forEach(({ frames, partner }, place) => {
      const ways = costs[index][place].map((gates) => gates.map((count, earlier) => count + totals[earlier]));
      const least = ways.map((each) => Math.min(...each));
      sources.push(ways.map((each, frame) => each.indexOf(least[frame])));
      const isTaken = partner && frameOf(partner).axis === AXIS.X;
      totals = least.map((total, frame) => total + (isTaken && frames[frame].axis === AXIS.X ? penalty : 0));
    });
    const total = Math.min(...totals);
    wire.reduceRight((frame, site, place) => sources[place][(site.chosen = frame)], totals.indexOf(total));
    return total;
  };

  const random = new Random('frames');
  let best = { total: Infinity, chosen: sites.map(({ chosen }) => chosen) };
  for (let attempt = 0; attempt < TRIES; attempt++) {
    let total = 0;
    // The first try starts from the circuit as it is written, and so never adds a gate to it.
    for (const penalty of attempt === 0 ? PENALTIES.slice(-1) : PENALTIES)
      total = sum(random.shuffled([...wires.keys()]).map((index) => settle(index, penalty)));
    if (total < best.total) best = { total, chosen: sites.map(({ chosen }) => chosen) };
    // Each later one starts from the best so far, with some wires turned from dots to targets.
    sites.forEach((site, place) => (site.chosen = best.chosen[place]));
    for (const wire of wires.filter(() => random.uniform() < 0.4))
      for (const site of wire) if (site.partner) site.chosen ^= 1;
  }
  sites.forEach((site, place) => (site.chosen = best.chosen[place]));
}
