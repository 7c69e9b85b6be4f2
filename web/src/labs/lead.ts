// A lab that sets an encoded state on a device against the same state on bare qubits, as `analysis.lead` does.
import { describeDecoupling, formatLead } from '../../../src/campaign/lead.js';
import { formatPercent } from '../../../src/common/format.js';
import { findBestBareQubit } from '../../../src/experiment/analysis/bare-qubit.js';
import { analyseDistance } from '../../../src/experiment/analysis/fault-distance.js';
import { findBestWait } from '../../../src/experiment/analysis/heralded.js';
import { simulateDelivered } from '../../../src/experiment/measurement/delivered.js';
import { compileFeasible } from '../../../src/experiment/preparation/compile.js';
import { restrictNoiseDevice } from '../../../src/experiment/preparation/feasibility.js';
import { type Recipe, assumedBy, withChanges } from '../../../src/experiment/recipe.js';
import { defaultRecipe, protocolOf } from '../../../src/protocols/index.js';
import { EXACT } from './evaluator.js';
import { RECIPE_KNOBS } from './knobs.js';
import { defineLab, fields, namedChoice } from './lab.js';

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

export const lead = defineLab({
  title: 'The lead over bare qubits, under realistic noise',
  knobs: {
    design: namedChoice('Design', DESIGN_NAMES),
    target_backend: { ...RECIPE_KNOBS.target_backend, initial: 'fake_boston' },
  },
  compute({ design, target_backend }, { devices }) {
    const protocol = protocolOf(DESIGNS[design]);
    const changes = { ...DESIGNS[design], target_backend, noise_model: 'realistic', repeats: 1 } as const;
    const recipe = withChanges(defaultRecipe(protocol), changes);
    const target = devices(target_backend);
    const noiseDevice = assumedBy(recipe, target);
    const { compiled } = compileFeasible(protocol, recipe, devices, EXACT.seed);
    const withNoWait = simulateDelivered(protocol, compiled, recipe, restrictNoiseDevice(compiled, noiseDevice));
    const heralded = findBestWait(protocol, compiled, recipe, { target, noiseDevice }, withNoWait);
    const bareQubits = findBestBareQubit(protocol.state, noiseDevice, recipe.noise_model)!;
    const error = heralded.logical_infidelity;
    const bare = bareQubits.checked_infidelity!;
    return {
      error,
      bare,
      lead: bare / error,
      times_worse: error / bare,
      unfair_lead: bareQubits.infidelity / withNoWait.logical_infidelity,
      yield: heralded.yield,
      decoupling: describeDecoupling(heralded),
      distance: analyseDistance(protocol, compiled, recipe, noiseDevice).distance!,
      bound: protocol.state.magicBound,
    };
  },
  facts: fields('error', 'bare', 'lead', 'times_worse', 'unfair_lead', 'yield', 'distance', 'bound'),
  views: {
    numbers: (data) => ({
      kind: 'stats',
      stats: {
        Lead: formatLead(data.lead),
        Yield: formatPercent(data.yield),
        'Tolerates a faulty gate': data.distance > 1 ? 'Yes' : 'No',
      },
    }),
    bars: ({ error, bare, decoupling }) => ({
      kind: 'bars',
      title: error < bare ? 'The encoded state has less error' : 'Bare qubits have less error',
      caption: `The encoded state is heralded, with ${decoupling}, and has a noiseless final check. Bare qubits have no wrong starts.`,
      axis: 'Error before readout',
      bars: [
        { label: 'Encoded', value: error },
        { label: 'Best bare', value: bare, series: 1 },
      ],
    }),
  },
});
