/** One round of routing on chosen qubits. */
export interface RoutingPass {
  /** How many regions are routed, where the layout is free. */
  regions: number;
  /** How many partial routes the router follows, and how many of its finished ones are priced. */
  beam: number;
  routes: number;
}

/** What the compiler does at one optimisation level. docs/compiler.md tells it in words. */
export interface OptimizationLevel {
  /** Merge one-qubit gates, cancel pairs, reorder gates that commute, and use that a qubit is |0>. */
  simplify: boolean;
  /** Merge swaps into gates, bridge, and slide one-qubit gates through two-qubit ones. */
  mergeSwaps: boolean;
  /** The first look at a device: the quietest region of each of so many shapes. */
  coarse: RoutingPass;
  /** Then the best regions so far, or the fixed layout, pass by pass. */
  refinements: readonly RoutingPass[];
  /** How many compilations are worth a closer look than the estimate. */
  simulated: number;
}

const NARROW: RoutingPass = { regions: 0, beam: 6, routes: 3 };
const COARSE: RoutingPass = { regions: 12, beam: 18, routes: 3 };
const REFINE: RoutingPass = { regions: 1, beam: 24, routes: 3 };
const WIDE: RoutingPass = { regions: 3, beam: 36, routes: 16 };

export const LEVELS: readonly OptimizationLevel[] = [
  { simplify: false, mergeSwaps: false, coarse: { ...NARROW, regions: 3 }, refinements: [NARROW], simulated: 1 },
  { simplify: true, mergeSwaps: false, coarse: COARSE, refinements: [REFINE], simulated: 1 },
  { simplify: true, mergeSwaps: true, coarse: COARSE, refinements: [REFINE], simulated: 1 },
  { simplify: true, mergeSwaps: true, coarse: COARSE, refinements: [REFINE, WIDE], simulated: 6 },
];
