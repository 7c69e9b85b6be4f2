// One run of annealing, as an activity that can be cancelled, and that another worker can take up where it stood.
import { cancellationSignal } from '@temporalio/activity';
import { codeVersion } from '../config/files/package.js';
import type { Recipe } from '../experiment/recipe.js';
import type { CircuitSearch } from '../optimiser/plan.js';
import { recipeWithCircuit } from '../ratchet/strategies/circuits.js';
import { loadFrozenFilesIn, storeFrozenFilesIn } from '../store/frozen-files.js';
import { checkpointSaver, lastCheckpoint } from './attempts.js';
import { buildTasks } from './evaluate.js';
import { readLimits, withStartFiles } from './limits.js';
import type { AnnealingState, Resources } from './resources.js';

/** What the activity's heartbeats carry. */
export interface AnnealingCheckpoint extends AnnealingState {
  code_version: string;
}

/** The `anneal` activity. It gives the recipe that runs the circuit found, or null where no start fits the device. */
export async function anneal(
  resources: Resources,
  planHash: string,
  search: CircuitSearch,
  mayCheckpoint = true,
): Promise<Recipe | null> {
  const { database, blobs, evaluator } = resources;
  const plan = await blobs.plan(planHash);
  await loadFrozenFilesIn(database, search);
  const [task] = await buildTasks(blobs, { ...plan, backends: [] }, search.recipe);
  const starts = (await readLimits(database, plan.config, search.recipe))?.starts ?? [];
  const saved = mayCheckpoint ? lastCheckpoint<AnnealingCheckpoint>() : undefined;
  // Only the code that made a checkpoint can go on from it.
  const checkpoint = saved?.code_version === codeVersion() ? saved.checkpoint : undefined;
  const save = checkpointSaver<AnnealingCheckpoint>();
  const found = await evaluator.anneal(
    { task: withStartFiles(task, starts), search, starts, checkpoint },
    {
      signal: cancellationSignal(),
      onSlice: (state) => {
        if (mayCheckpoint) save({ ...state, code_version: codeVersion() });
      },
    },
  );
  const recipe = found && recipeWithCircuit(search, found);
  await storeFrozenFilesIn(database, recipe);
  return recipe;
}
