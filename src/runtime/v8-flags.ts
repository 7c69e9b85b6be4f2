// V8's defaults assume spare cores for its helpers, and the simulation threads and the servers leave none.
import { setFlagsFromString } from 'node:v8';

/** Little survives a young collection here, so helpers only take time from the threads. */
const SERIAL_SCAVENGE = '--no-parallel-scavenge';
/** Each thread optimises the same code anew, so these two make optimising cheaper. */
const NO_ARRAY_INLINING = '--no-turbo-inline-array-builtins';
const LESS_INLINING = '--max-inlined-bytecode-size-cumulative=450';

/**
 * By Node's major version; others keep their defaults. Two threads evaluated 13% more recipes a second with these on
 * Node 22, and 18% more on Node 24, where less inlining did not help (medians of five and ten rounds).
 */
const FLAGS: Partial<Record<number, string[]>> = {
  20: [SERIAL_SCAVENGE, NO_ARRAY_INLINING, LESS_INLINING],
  22: [SERIAL_SCAVENGE, NO_ARRAY_INLINING, LESS_INLINING],
  24: [SERIAL_SCAVENGE, NO_ARRAY_INLINING],
};

/** Holds for the whole process, so the library never calls it. */
export function tuneV8(): void {
  for (const flag of FLAGS[parseInt(process.versions.node)] ?? []) setFlagsFromString(flag);
}
