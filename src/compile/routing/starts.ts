// Starting sites worth routing from. Left to itself, the router places a qubit by its first few gates; or, if it meets
// a barrier, measurement or `if` before any, on the first site that is free.
import { type RouterSettings, route } from './beam-search.js';
import { emitRoute } from './emit.js';
import { type RoutingProblem, buildRoutingProblem } from './problem.js';
import type { Region } from './region.js';

/** Where the gates alone would start; and where routing them forward and then backward ends, as SABRE does. */
export function proposeStarts(
  problem: RoutingProblem,
  region: Region,
  settings: RouterSettings,
  beam: number,
): number[][] {
  const { width, stages, instructions } = problem;
  const gatesAlone = { ...problem, stages: stages.map((stage) => ({ ...stage, nonGates: [] })) };
  const [forward] = route(gatesAlone, region, settings, beam, null);
  const reversed = buildRoutingProblem(
    instructions.filter(({ kind }) => kind === 'entangler').reverse(),
    width,
    'by qubit',
  );
  const [backward] = route(reversed, region, settings, beam, forward.sites.slice(0, width));
  return [emitRoute(gatesAlone, region, forward, false).start, backward.sites.slice(0, width)];
}
