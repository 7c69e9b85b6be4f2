// How often tomography's 95% intervals hold a recipe's exact fidelity, and how far each estimate lies from it.
import { table } from '../src/cli/output.js';
import { formatFixed } from '../src/common/format.js';
import { mean } from '../src/common/statistics.js';
import { loadDevice } from '../src/config/files/devices.js';
import { compileRecipe } from '../src/experiment/preparation/compile.js';
import type { Recipe } from '../src/experiment/recipe.js';
import { basesFor } from '../src/experiment/tomography/bases.js';
import { type Fidelities, type Fitter, reconstruct } from '../src/experiment/tomography/reconstruct.js';
import { calibratedReadout, simulateCounts, simulateState } from '../src/experiment/tomography/simulated.js';
import { deliveredStateCircuit } from '../src/experiment/tomography/state-circuit.js';
import { DEFAULT_RECIPE } from '../src/protocols/index.js';
import { CODE, DATA_QUBITS, T_STATE } from '../src/protocols/t-422/code.js';
import { T_422 } from '../src/protocols/t-422/index.js';

const SEEDS = 100;

const CASES: [Partial<Recipe>, Fitter][] = [
  [{ target_backend: 'fake_brisbane', shots: 2048 }, 'linear'],
  [{ target_backend: 'fake_fez', shots: 256 }, 'linear'],
  [{ target_backend: 'fake_fez', shots: 2048 }, 'lstsq'],
];

function rowOf(changes: Partial<Recipe>, fitter: Fitter): (string | number)[] {
  const recipe: Recipe = { ...DEFAULT_RECIPE, noise_model: 'scheduled', ...changes };
  const noise = { device: loadDevice(recipe.target_backend), model: recipe.noise_model };
  const preparation = deliveredStateCircuit(T_422, compileRecipe(T_422, recipe, noise.device, 0), recipe);
  const readout = preparation.qubits.map((qubit) => calibratedReadout(qubit, noise));
  const known = { subset: DATA_QUBITS, readout, target: T_STATE.physical, exact: simulateState(preparation, noise) };
  const fits = Array.from({ length: SEEDS }, (_, seed) => {
    const counts = simulateCounts(preparation, noise, basesFor(4, [DATA_QUBITS]), { shots: recipe.shots, seed });
    return reconstruct({ ...known, counts, fitter, seed, code: CODE });
  });
  const held = (all: Fidelities[], name: 'fidelity_interval' | 'raw_fidelity_interval'): number =>
    all.filter((fit) => fit[name]![0] <= fit.exact_fidelity! && fit.exact_fidelity! <= fit[name]![1]).length;
  const bias = (name: 'fidelity' | 'raw_fidelity'): string =>
    formatFixed(mean(fits.map((fit) => fit[name]! - fit.exact_fidelity!)), 4);
  const reach = mean(fits.map(({ raw_fidelity, raw_fidelity_interval }) => raw_fidelity! - raw_fidelity_interval![0]));
  const logical = fits.map((fit) => fit.logical!);
  return [
    ...[recipe.target_backend, recipe.shots, fitter, bias('fidelity'), bias('raw_fidelity'), formatFixed(reach, 4)],
    ...[held(fits, 'raw_fidelity_interval'), held(fits, 'fidelity_interval'), held(logical, 'raw_fidelity_interval')],
  ];
}

export function benchTomography(): void {
  const head = ['device', 'shots', 'fitter', 'bias', 'raw bias', 'raw reach', 'raw held', 'held', 'logical raw held'];
  console.log(`Of ${SEEDS} seeds:`);
  console.log(
    table(
      head,
      CASES.map(([changes, fitter]) => rowOf(changes, fitter)),
    ),
  );
}
