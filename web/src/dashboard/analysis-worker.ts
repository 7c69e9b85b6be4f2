// Simulates a recorded run again, for the figures that are not stored.
import '../shell/no-eval.js';
import { expose } from 'comlink';
import type { Outcomes } from '../../../src/circuit/circuit.js';
import { toQasm } from '../../../src/circuit/qasm/write.js';
import { mapValues } from '../../../src/common/collections.js';
import type { BareQuestion } from '../../../src/dashboard/views.js';
import type { Device } from '../../../src/devices/device.js';
import { analyseAssumptions } from '../../../src/experiment/analysis/assumptions.js';
import { type BareQubit, findBestBareQubit } from '../../../src/experiment/analysis/bare-qubit.js';
import type { ErrorBudget } from '../../../src/experiment/analysis/budget-shares.js';
import { computeErrorBudget } from '../../../src/experiment/analysis/budget.js';
import { type Fault, enumerateSingleFaults } from '../../../src/experiment/analysis/faults.js';
import { evaluateCompiled } from '../../../src/experiment/evaluate.js';
import { type FrozenFiles, addFrozenFiles } from '../../../src/experiment/frozen-files.js';
import { compileRecipe } from '../../../src/experiment/preparation/compile.js';
import { circuitOf } from '../../../src/experiment/preparation/compiled.js';
import { type Recipe, assumedBy } from '../../../src/experiment/recipe.js';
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
  error_budget: ErrorBudget;
  /** Only under `realistic`. */
  assumptions?: AssumptionReport;
  faults: { examined: number; harmful: Fault[] };
  /** The exact outcomes of each circuit. */
  predicted: Record<string, Outcomes>;
  /** Over the basis states `kets`. */
  density: { matrix: DensityMatrix; ideal: DensityMatrix; kets: string[] };
}

/** As many as four qubits have. More could not be labelled on a phone. */
const MOST_BASIS_STATES = 16;

function overLikeliestStates(matrix: DensityMatrix, ideal: DensityMatrix): Findings['density'] {
  const { real } = matrix;
  const states = [...real.keys()]
    .sort((a, b) => real[b][b] - real[a][a])
    .slice(0, MOST_BASIS_STATES)
    .sort((a, b) => a - b);
  const part = (rows: number[][]): number[][] => states.map((row) => states.map((column) => rows[row][column]));
  const block = (whole: DensityMatrix): DensityMatrix => ({ real: part(whole.real), imag: part(whole.imag) });
  const kets = states.map((state) => state.toString(2).padStart(Math.log2(real.length), '0'));
  return { matrix: block(matrix), ideal: block(ideal), kets };
}

/** Browsers and Node may round an angle's last digits differently. */
function withRoundedAngles(qasm: string): string {
  return qasm.replace(/-?\d+\.\d+(e-?\d+)?/g, (angle) => Number(angle).toFixed(7));
}

/** Reports each finding as soon as it is known, the quickest first. `isStored` leaves out the budget and the assumptions. */
function analyse(
  { recipe, seed, target, noise, qasm, files }: Question,
  isStored: boolean,
  report: (findings: Partial<Findings>) => void,
): void {
  addFrozenFiles(files);
  const protocol = protocolOf(recipe);
  const compiled = compileRecipe(protocol, recipe, target, seed);
  if (withRoundedAngles(toQasm(circuitOf(compiled, 'acceptance'))) !== withRoundedAngles(qasm)) {
    throw new Error('This version of qratchet compiles the recipe to another circuit than the one on record.');
  }
  const exact = { seed, calibration_drift: 0, evaluation: 'exact' } as const;
  const { circuits } = evaluateCompiled(protocol, compiled, recipe, noise, exact).details;
  const isNarrow = circuits.acceptance.probabilities !== null;
  if (isNarrow) {
    const delivered = simulateDeliveredState(protocol, compiled, recipe, noise);
    report({
      predicted: mapValues(circuits, ({ probabilities }) => probabilities!),
      density: overLikeliestStates(delivered, toDensityMatrix(protocol.state.physical)),
    });
  }
  const faults = enumerateSingleFaults(protocol, compiled, recipe, noise);
  report({ faults: { examined: faults.length, harmful: faults.filter(({ harm }) => harm > 0) } });
  if (isStored) return;
  report({ error_budget: computeErrorBudget(protocol, compiled, recipe, noise, seed) });
  if (isNarrow) report({ assumptions: analyseAssumptions(protocol, compiled, recipe, noise) ?? undefined });
}

function findBare({ recipe, files, device }: BareQuestion): BareQubit | null {
  addFrozenFiles(files);
  return findBestBareQubit(protocolOf(recipe).state, assumedBy(recipe, device), recipe.noise_model);
}

const analyser = { analyse, findBare };

export type Analyser = typeof analyser;

expose(analyser);
