// A lab that sets an encoded state on a device against the same state on bare qubits.
import { CORRELATED } from '../../../src/campaign/faults.js';
import { formatPercent } from '../../../src/common/format.js';
import { findBestBareQubit } from '../../../src/experiment/analysis/bare-qubit.js';
import { enumerateSingleFaults, summariseFaults } from '../../../src/experiment/analysis/faults.js';
import { evaluateCompiled } from '../../../src/experiment/evaluate.js';
import { yieldOf } from '../../../src/experiment/metrics.js';
import { compileFeasible } from '../../../src/experiment/preparation/compile.js';
import { type Recipe, withChanges } from '../../../src/experiment/recipe.js';
import { defaultRecipe, protocolOf } from '../../../src/protocols/index.js';
import { RECIPE_KNOBS } from './knobs.js';
import { choice, defineLab, fields, namedChoice } from './lab.js';
import { EXACT } from './workbench.js';

const DESIGN_NAMES = {
  t_textbook: 'T state, textbook recipe',
  t_short: 'T state, short encoder, no check',
  h_plain: 'H states, encoder alone',
  h_checked: 'H states, magic checked',
  cz_plain: 'CZ state, encoder alone',
  cz_checked: 'CZ state, magic checked',
};

const DESIGNS: Record<keyof typeof DESIGN_NAMES, Partial<Recipe>> = {
  t_textbook: {},
  t_short: { encoder_style: 'cx_13_10_02', verification: 'none', layout_method: 'least_error' },
  h_plain: { protocol: 'h_622', circuit: 'plain', optimization_level: 1 },
  h_checked: { protocol: 'h_622', circuit: 'checked', optimization_level: 1 },
  cz_plain: { protocol: 'cz_422', circuit: 'plain', optimization_level: 1 },
  cz_checked: { protocol: 'cz_422', circuit: 'unitary', optimization_level: 1 },
};

export const contest = defineLab({
  title: 'Encoded against bare, under realistic noise',
  knobs: {
    design: namedChoice('Design', DESIGN_NAMES),
    target_backend: { ...RECIPE_KNOBS.target_backend, initial: 'fake_boston' },
    heralded: namedChoice('Heralded', { no: 'No', yes: 'Yes' }),
    dynamical_decoupling: choice('Dynamical decoupling', ['none', 'xx']),
  },
  compute({ design, heralded, ...settings }, bench) {
    const protocol = protocolOf(DESIGNS[design]);
    const changes = { ...DESIGNS[design], ...settings, heralded: heralded === 'yes' };
    const recipe = withChanges(defaultRecipe(protocol), { ...changes, noise_model: 'realistic', repeats: 1 });
    const device = bench.devices(recipe.target_backend);
    const { compiled } = compileFeasible(protocol, recipe, bench.devices, EXACT.seed);
    const { metrics, details } = evaluateCompiled(protocol, compiled, recipe, device, EXACT);
    const every = enumerateSingleFaults(protocol, compiled, recipe, device);
    const faults = summariseFaults(every.filter(({ source }) => !(source in CORRELATED)));
    const error = metrics.logical_infidelity!;
    const bare = findBestBareQubit(protocol.state, device, 'realistic')!.checked_infidelity!;
    return {
      error,
      bare,
      faults,
      times_more: error / bare,
      times_less: bare / error,
      yield: yieldOf(metrics),
      harmful: faults.undetectable.count,
      two_qubit_gates: details.circuits.acceptance.two_qubit_count,
      bound: protocol.state.magicBound,
    };
  },
  facts: fields('error', 'bare', 'times_more', 'times_less', 'yield', 'harmful', 'two_qubit_gates', 'bound'),
  views: {
    numbers: (data) => ({
      kind: 'stats',
      stats: {
        Yield: formatPercent(data.yield),
        'Two-qubit gates': data.two_qubit_gates,
        'Harmful faults of one operation': `${data.harmful} of ${data.faults.examined}`,
      },
    }),
    bars: ({ error, bare }) => ({
      kind: 'bars',
      title: error < bare ? 'The encoded state has less error' : 'Bare qubits have less error',
      axis: 'Error before readout',
      bars: [
        { label: 'Encoded', value: error },
        { label: 'Best bare', value: bare, series: 1 },
      ],
    }),
  },
});
