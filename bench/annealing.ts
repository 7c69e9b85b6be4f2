// Moves of annealing in a second of CPU time, and the estimated error that so many moves reach.
import { table } from '../src/cli/output.js';
import { formatNumber } from '../src/common/format.js';
import { loadDevice } from '../src/config/files/devices.js';
import { freezeFile } from '../src/experiment/frozen-files.js';
import type { Recipe } from '../src/experiment/recipe.js';
import { AnnealingRun } from '../src/optimiser/run.js';
import { defaultRecipe, protocolOf } from '../src/protocols/index.js';
import { STEANE_ZERO, definitionFor } from '../tests/support/codes.js';

const MOVES = 60_000;

const ON_BOSTON = { protocol: 'cz_422', circuit: 'unitary', target_backend: 'fake_boston', heralded: true } as const;
const IN_LAYERS = { target_backend: 'all_to_all', noise_model: 'uniform' } as const;
const STEANE = {
  protocol: freezeFile('steane', definitionFor('zero steane')),
  circuit: freezeFile('zero.stim', { qasm: STEANE_ZERO }),
};

const CASES: [name: string, Partial<Recipe>, maxQubits?: number][] = [
  ['CZ state, scheduled', { ...ON_BOSTON, noise_model: 'scheduled' }, 10],
  ['CZ state, realistic', { ...ON_BOSTON, noise_model: 'realistic', dynamical_decoupling: 'xx' }, 10],
  ['Steane zero, corrected', { ...IN_LAYERS, ...STEANE, final_check: 'correct' }],
  ['Cultivated T state, with triples', { ...IN_LAYERS, protocol: 't_colour', circuit: 'cultivated' }],
];

export function benchAnnealing(): void {
  const rows = CASES.map(([name, changes, maxQubits]) => {
    const protocol = protocolOf(changes);
    const recipe = { ...defaultRecipe(protocol), ...changes } as Recipe;
    const search = { recipe, moves: MOVES, minYield: 0.4, key: [0], maxQubits };
    const run = new AnnealingRun(protocol, search, loadDevice(recipe.target_backend));
    const start = process.cpuUsage();
    while (!run.isDone) run.advance();
    const { user, system } = process.cpuUsage(start);
    const { movesDone, logicalError } = run.progress();
    return [name, String(Math.round((1e6 * movesDone) / (user + system))), formatNumber(logicalError ?? NaN)];
  });
  console.log(table(['search', 'moves a second', `estimated error after ${MOVES}`], rows));
}
