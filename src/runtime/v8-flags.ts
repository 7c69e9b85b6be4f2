import { setFlagsFromString } from 'node:v8';

/** V8's defaults assume spare cores for its helpers, and the simulation threads and the servers leave none. */
const FLAGS = [
  // Little survives a young collection here, so helpers only take time from the threads.
  '--no-parallel-scavenge',
  // Each thread optimises the same code anew. Left to itself, that takes a third of a short campaign's CPU time.
  '--max-inlined-bytecode-size-cumulative=450',
  '--no-turbo-inline-array-builtins',
];

/** Holds for the whole process, so the library never calls it. It does nothing after Node 20, whose flags these are. */
export function tuneV8(): void {
  if (process.versions.v8.startsWith('11.3.')) setFlagsFromString(FLAGS.join(' '));
}
