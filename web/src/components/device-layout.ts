// Where to draw each qubit, from the coupling graph alone. A coupler is about one unit long.
import type { Device } from '../../../src/devices/device.js';

export type Point = [x: number, y: number];

function neighboursOf({ qubits, couplers }: Device): number[][] {
  const neighbours = qubits.map(() => new Set<number>());
  for (const [a, b] of couplers.map((coupler) => coupler.qubits)) {
    neighbours[a].add(b);
    neighbours[b].add(a);
  }
  return neighbours.map((set) => [...set]);
}

/**
 * IBM numbers heavy-hex and square lattices row by row: a coupler between consecutive qubits runs across, and any
 * other runs down. Null where that does not give every qubit one place of its own.
 */
function onGrid(neighbours: number[][]): Point[] | null {
  const points = new Map<number, Point>([[0, [0, 0]]]);
  for (const [qubit, [x, y]] of points) {
    for (const next of neighbours[qubit]) {
      const step = Math.sign(next - qubit);
      const place: Point = Math.abs(next - qubit) === 1 ? [x + step, y] : [x, y + step];
      if (!points.has(next)) points.set(next, place);
      else if (String(points.get(next)) !== String(place)) return null;
    }
  }
  if (new Set([...points.values()].map(String)).size < neighbours.length) return null;
  return neighbours.map((_, qubit) => points.get(qubit)!);
}

/** Couplers from `start` to each qubit. One that is out of reach counts as just past the farthest. */
function hopsFrom(start: number, neighbours: number[][]): number[] {
  const hops = new Map([[start, 0]]);
  for (const [qubit, count] of hops) {
    for (const next of neighbours[qubit]) if (!hops.has(next)) hops.set(next, count + 1);
  }
  const beyond = Math.max(2, ...hops.values()) + 1;
  return neighbours.map((_, qubit) => hops.get(qubit) ?? beyond);
}

/** For any graph: stress majorisation, which makes distances on the page follow distances in the graph. */
function byStress(neighbours: number[][]): Point[] {
  const hops = neighbours.map((_, qubit) => hopsFrom(qubit, neighbours));
  const points = hops.map((row, qubit): Point => [row[0] + Math.cos(qubit), row[row.length >> 1] + Math.sin(qubit)]);
  for (let round = 0; round < 150; round++) {
    points.forEach(([x, y], qubit) => {
      let sumX = 0;
      let sumY = 0;
      let total = 0;
      points.forEach(([otherX, otherY], other) => {
        if (other === qubit) return;
        const wanted = Math.min(hops[qubit][other], hops[other][qubit]);
        const stretch = wanted / (Math.hypot(x - otherX, y - otherY) || 1);
        sumX += (otherX + stretch * (x - otherX)) / wanted ** 2;
        sumY += (otherY + stretch * (y - otherY)) / wanted ** 2;
        total += 1 / wanted ** 2;
      });
      points[qubit] = [sumX / total, sumY / total];
    });
  }
  return points;
}

/** A place for each qubit, with the least x and y at 0. */
export function layOut(device: Device): Point[] {
  const neighbours = neighboursOf(device);
  const points = onGrid(neighbours) ?? byStress(neighbours);
  const [left, top] = [0, 1].map((axis) => Math.min(...points.map((point) => point[axis])));
  return points.map(([x, y]) => [x - left, y - top]);
}
