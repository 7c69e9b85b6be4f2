// Simulates a recorded run again, for the figures that are not stored.
import '../shell/no-eval.js';
import { expose } from 'comlink';
import type { Device } from '../../../src/devices/device.js';
import { type ErrorBudget, computeErrorBudget } from '../../../src/experiment/analysis/budget.js';
import { compileRecipe } from '../../../src/experiment/preparation/compile.js';
import { circuitOf } from '../../../src/experiment/preparation/compiled.js';
import type { Recipe } from '../../../src/experiment/recipe.js';
import type { DensityMatrix } from '../../../src/experiment/tomography/density.js';
import { simulateDeliveredState } from '../../../src/experiment/tomography/simulated.js';
import { toQasm } from '../../../src/circuit/qasm/write.js';

export interface Question {
  recipe: Recipe;
  seed: number;
  target: Device;
  noise: Device;
  /** The `acceptance` circuit as it was recorded. */
  qasm: string;
}

export interface Findings {
  budget: ErrorBudget;
  matrix: DensityMatrix;
}

/** Browsers and Node may round an angle's last digits differently. */
function rounded(qasm: string): string {
  return qasm.replace(/-?\d+\.\d+(e-?\d+)?/g, (angle) => Number(angle).toFixed(7));
}

function analyse({ recipe, seed, target, noise, qasm }: Question): Findings {
  const compiled = compileRecipe(recipe, target, seed);
  if (rounded(toQasm(circuitOf(compiled, 'acceptance'))) !== rounded(qasm)) {
    throw new Error('This version of qratchet compiles the recipe to another circuit than the one on record.');
  }
  return {
    budget: computeErrorBudget(compiled, recipe, noise),
    matrix: simulateDeliveredState(compiled, recipe, noise),
  };
}

export type Analyser = typeof analyse;

expose(analyse);
