// The circuits from which a search starts when its protocol lists none, and none is given.
import { memoised } from '../common/collections.js';
import { freezeFile } from '../experiment/frozen-files.js';
import type { Protocol } from '../experiment/protocol.js';
import type { FinalCheck } from '../experiment/recipe.js';
import { synthesisePreparations } from '../optimiser/synthesis/index.js';

/** Building takes seconds, and a config is read again for each `--set`. */
const built = memoised((_protocol: Protocol): Partial<Record<FinalCheck, string[]>> => ({}));

/** Their references. They depend on no campaign's seed, so a command that is run again finds its campaign. */
export function builtStarts(protocol: Protocol, finalCheck: FinalCheck): string[] {
  return (built(protocol)[finalCheck] ??= synthesisePreparations(protocol.state, { finalCheck }).map((circuit) =>
    freezeFile('built', circuit),
  ));
}
