/** What the compiler does at one optimisation level. docs/compiler.md tells it in words. */
export interface Level {
  /** Merge one-qubit gates, cancel pairs, reorder gates that commute, and use that a qubit is |0>. */
  simplify: boolean;
  /** Merge swaps into gates, bridge, and slide one-qubit gates through two-qubit ones. */
  fuse: boolean;
  /** How many shapes of region the placement search tries, and the router's beam on each. */
  shapes: number;
  scoutBeam: number;
  /** How many of the best regions are then routed again, and the beam for those and for a fixed layout. */
  regions: number;
  beam: number;
  /** How many of the routes from such a search are kept and priced. */
  routes: number;
  /** How many candidates are worth a closer look than the estimate. */
  finalists: number;
}

export const LEVELS: readonly Level[] = [
  { simplify: false, fuse: false, shapes: 3, scoutBeam: 6, regions: 0, beam: 6, routes: 3, finalists: 1 },
  { simplify: true, fuse: false, shapes: 6, scoutBeam: 12, regions: 1, beam: 20, routes: 3, finalists: 1 },
  { simplify: true, fuse: true, shapes: 12, scoutBeam: 12, regions: 1, beam: 24, routes: 3, finalists: 1 },
  { simplify: true, fuse: true, shapes: 24, scoutBeam: 24, regions: 3, beam: 36, routes: 16, finalists: 6 },
];
