// Simulates a recorded run again, for the figures that are not stored.
import '../shell/no-eval.js';
import { expose } from 'comlink';
import { toQasm } from '../../../src/circuit/qasm/write.js';
import type { Device } from '../../../src/devices/device.js';
import { analyseAssumptions } from '../../../src/experiment/analysis/assumptions.js';
import { type ErrorBudget, computeErrorBudget } from '../../../src/experiment/analysis/budget.js';
import { type FrozenFiles, addFrozenFiles } from '../../../src/experiment/frozen-files.js';
import { compileRecipe } from '../../../src/experiment/preparation/compile.js';
import { circuitOf } from '../../../src/experiment/preparation/compiled.js';
import type { Recipe } from '../../../src/experiment/recipe.js';
import { type DensityMatrix, toDensityMatrix } from '../../../src/experiment/tomography/density.js';
import { simulateDeliveredState } from '../../../src/experiment/tomography/simulated.js';
import { protocolOf } from '../../../src/protocols/index.js';
import type { AssumptionReport } from '../../../src/sim/provenance.js';

export interface Question {
  recipe: Recipe;
  seed: number;
  target: Device;
  noise: Device;
  /** The `acceptance` circuit as it was recorded. */
  qasm: string;
  files: FrozenFiles;
}

export interface Findings {
  budget: ErrorBudget;
  assumptions: AssumptionReport | null;
  matrix: DensityMatrix;
  ideal: DensityMatrix;
}

/** Browsers and Node may round an angle's last digits differently. */
function withRoundedAngles(qasm: string): string {
  return qasm.replace(/-?\d+\.\d+(e-?\d+)?/g, (angle) => Number(angle).toFixed(7));
}

function analyse({ recipe, seed, target, noise, qasm, files }: Question): Findings {
  addFrozenFiles(files);
  const protocol = protocolOf(recipe);
  const compiled = compileRecipe(protocol, recipe, target, seed);
  if (withRoundedAngles(toQasm(circuitOf(compiled, 'acceptance'))) !== withRoundedAngles(qasm)) {
    throw new Error('This version of qratchet compiles the recipe to another circuit than the one on record.');
  }
  return {
    budget: computeErrorBudget(protocol, compiled, recipe, noise),
    assumptions: analyseAssumptions(protocol, compiled, recipe, noise),
    matrix: simulateDeliveredState(protocol, compiled, recipe, noise),
    ideal: toDensityMatrix(protocol.state.physical),
  };
}

export type Analyser = typeof analyse;

expose(analyse);
