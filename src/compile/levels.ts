/** One round of routing on chosen qubits. */
export interface Pass {
  /** How many regions are routed, where the layout is free. */
  regions: number;
  /** How many partial routes the router follows, and how many of its finished ones are priced. */
  beam: number;
  routes: number;
}

/** What the compiler does at one optimisation level. docs/compiler.md tells it in words. */
export interface Level {
  /** Merge one-qubit gates, cancel pairs, reorder gates that commute, and use that a qubit is |0>. */
  simplify: boolean;
  /** Merge swaps into gates, bridge, and slide one-qubit gates through two-qubit ones. */
  fuse: boolean;
  /** The first look at a device: the quietest region of each of so many shapes. */
  scout: Pass;
  /** Then the best regions so far, or the fixed layout, pass by pass. */
  passes: readonly Pass[];
  /** How many candidates are worth a closer look than the estimate. */
  finalists: number;
}

const NARROW: Pass = { regions: 0, beam: 6, routes: 3 };
const SCOUT: Pass = { regions: 12, beam: 18, routes: 3 };
const POLISH: Pass = { regions: 1, beam: 24, routes: 3 };
const WIDE: Pass = { regions: 3, beam: 36, routes: 16 };

export const LEVELS: readonly Level[] = [
  { simplify: false, fuse: false, scout: { ...NARROW, regions: 3 }, passes: [NARROW], finalists: 1 },
  { simplify: true, fuse: false, scout: SCOUT, passes: [POLISH], finalists: 1 },
  { simplify: true, fuse: true, scout: SCOUT, passes: [POLISH], finalists: 1 },
  { simplify: true, fuse: true, scout: SCOUT, passes: [POLISH, WIDE], finalists: 6 },
];
