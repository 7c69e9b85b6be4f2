// What `realistic` costs beside `scheduled` and without its fitted effects, and how near its mean over frequency offsets is to a plain one.
import { bitsOfMask } from '../src/circuit/circuit.js';
import { table } from '../src/cli/output.js';
import { placePreparation } from '../src/client/preparations/evaluate.js';
import { formatFixed, formatNumber } from '../src/common/format.js';
import { loadDevice } from '../src/config/files/devices.js';
import { packagePath } from '../src/config/files/package.js';
import { NO_FITTED_EFFECTS } from '../src/devices/assumptions.js';
import { evaluateRecipe } from '../src/experiment/evaluate.js';
import { compileFeasible } from '../src/experiment/preparation/compile.js';
import { circuitOf } from '../src/experiment/preparation/compiled.js';
import { postselectionMask } from '../src/experiment/preparation/preparation-of.js';
import { type Recipe, withChanges } from '../src/experiment/recipe.js';
import { DEFAULT_RECIPE, protocolOf } from '../src/protocols/index.js';
import { acceptedState } from '../src/sim/fast/evolve.js';
import { type Channel, noisyParts } from '../src/sim/noise.js';
import { cpuSeconds } from './cpu-time.js';
import { plainAverage } from './plain-average.js';

const OPTIONS = { seed: 0, evaluation: 'exact', calibration_drift: 0 } as const;

const tState = (changes: Partial<Recipe>): Recipe =>
  withChanges(DEFAULT_RECIPE, { noise_model: 'realistic', ...changes });

/** A design for the CZ state, as placed on Boston. */
export function czState(design: string, ...set: string[]): Recipe {
  const circuit = packagePath('tests/fixtures/placed', `boston-${design}.qasm`);
  return placePreparation({ circuit, protocol: 'cz_422', device: 'fake_boston', noise: 'realistic', set }).spec;
}

/** The logical error as the simulator gives it, and by a plain average. */
export function errorBothWays(recipe: Recipe): { ours: number; plain: number } {
  const protocol = protocolOf(recipe);
  const { compiled, noiseDevice } = compileFeasible(protocol, recipe, loadDevice, 0);
  const { body } = noisyParts(
    circuitOf(compiled, 'acceptance').operations,
    compiled.body.length,
    noiseDevice,
    'realistic',
  );
  const run = (channels: Channel[]): Float64Array =>
    acceptedState(channels, compiled.dataQubits, bitsOfMask(postselectionMask(protocol, recipe)));
  const [ours, plain] = [run(body), plainAverage(body, run)].map(
    (state) => protocol.state.qualityOf(state).logical_infidelity,
  );
  return { ours, plain };
}

export function benchNoise(): void {
  const recipes: Record<string, Recipe> = {
    't_422 on Brisbane': tState({}),
    't_422 on Fez': tState({ target_backend: 'fake_fez' }),
    't_422 on Fez, one ancilla': tState({ target_backend: 'fake_fez', ancilla_strategy: 'reused_single' }),
  };
  for (const design of ['unitary', 'recorded', 'adaptive']) {
    recipes[design] = czState(design);
    recipes[`${design}, heralded`] = czState(design, 'heralded=true');
    recipes[`${design}, heralded, xx`] = czState(design, 'heralded=true', 'dynamical_decoupling=xx');
  }
  const rows = Object.entries(recipes).map(([name, recipe]) => {
    const device = loadDevice(recipe.target_backend);
    const variants: Partial<Recipe>[] = [{ noise_model: 'scheduled' }, NO_FITTED_EFFECTS, {}];
    const [scheduled, unfitted, realistic] = cpuSeconds(
      variants.map(
        (changes) => () => evaluateRecipe(protocolOf(recipe), withChanges(recipe, changes), () => device, OPTIONS),
      ),
    );
    const { ours, plain } = errorBothWays(recipe);
    const costs = [scheduled, unfitted, realistic].map((seconds) => formatFixed(1000 * seconds, 1));
    const error = `${formatFixed(100 * Math.abs(ours / plain - 1), 2)}%`;
    return [name, ...costs, formatFixed(realistic / unfitted, 2), formatNumber(ours, 3), error];
  });
  const models = ['scheduled, ms', 'no fitted effects, ms', 'realistic, ms'];
  console.log(table(['recipe', ...models, 'times', 'logical error', 'averaging error'], rows));
}
