/** What the compiler does at one optimisation level. docs/compiler.md tells it in words. */
export interface Level {
  /** Merge one-qubit gates, cancel pairs, and use that a qubit is |0>. */
  simplify: boolean;
  /** Reorder gates that commute, merge swaps into gates, bridge, and slide one-qubit gates through two-qubit ones. */
  commute: boolean;
  /** How many shapes of region the placement search tries, and the router's beam on each. */
  shapes: number;
  scoutBeam: number;
  /** How many of the best regions are then routed again, and the beam for those and for a fixed layout. */
  regions: number;
  beam: number;
  /** How many candidates are worth a closer look than the estimate. */
  finalists: number;
}

export const LEVELS: readonly Level[] = [
  { simplify: false, commute: false, shapes: 3, scoutBeam: 6, regions: 0, beam: 6, finalists: 1 },
  { simplify: true, commute: false, shapes: 6, scoutBeam: 10, regions: 0, beam: 10, finalists: 1 },
  { simplify: true, commute: true, shapes: 12, scoutBeam: 12, regions: 1, beam: 24, finalists: 1 },
  { simplify: true, commute: true, shapes: 24, scoutBeam: 24, regions: 3, beam: 36, finalists: 5 },
];
