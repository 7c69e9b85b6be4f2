import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, messageOf } from '../common/errors.js';
import { type CompiledRecipe, circuitOf } from '../experiment/compiled-recipe.js';
import { type CircuitName, forEachCircuit } from '../experiment/metrics.js';
import { toQasm } from '../sim/qasm/write.js';

/** Writes acceptance.qasm and the other three into `folder`, which is made if need be. Returns their paths. */
export function writeCircuits(compiled: CompiledRecipe, folder: string): Record<CircuitName, string> {
  return writeQasm(
    forEachCircuit((name) => toQasm(circuitOf(compiled, name))),
    folder,
  );
}

/** The same, for circuits that are text already. */
export function writeQasm(texts: Record<CircuitName, string>, folder: string): Record<CircuitName, string> {
  try {
    mkdirSync(folder, { recursive: true });
    return forEachCircuit((name) => {
      const path = join(folder, `${name}.qasm`);
      writeFileSync(path, texts[name]);
      return path;
    });
  } catch (error) {
    throw new InputError(
      `--out: cannot write to "${folder}" (${messageOf(error)}). Name a folder that you may write to.`,
    );
  }
}
