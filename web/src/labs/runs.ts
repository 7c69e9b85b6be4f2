// Labs that run one recipe on a device.
import { circuitCost } from '../../../src/circuit/circuit.js';
import { parseQasm } from '../../../src/circuit/qasm/parse.js';
import { formatNumber, formatPercent } from '../../../src/common/format.js';
import { summariseDevice } from '../../../src/devices/summary.js';
import { evaluateCompiled } from '../../../src/experiment/evaluate.js';
import { MAGIC_ERROR_RATE, witnessVerdict } from '../../../src/experiment/measurement/magic-test.js';
import type { FeasibleEvaluation } from '../../../src/experiment/metrics.js';
import { compileRecipe } from '../../../src/experiment/preparation/compile.js';
import { T_422 } from '../../../src/protocols/t-422/index.js';
import { magicBoundLine } from './ideal.js';
import { RECIPE_KNOBS, SCORE_KNOB, recipeOf } from './knobs.js';
import { defineLab, fields, namedChoice, slider } from './lab.js';
import { EXACT, type ScoreName, configOf, feasible, scoreOf } from './evaluator.js';

export const FIGURE_NAMES = {
  witness: 'Witness',
  acceptance: 'Acceptance',
  fidelity: 'Fidelity',
  logical_error: 'Logical error',
  two_qubit_gates: 'Two-qubit gates',
  depth: 'Depth',
  microseconds: 'Microseconds',
  quality: 'Quality',
  cost: 'Cost',
  score: 'Score',
};

type FigureName = keyof typeof FIGURE_NAMES;

/** The figures of a simulated run that the course talks about. Gates are those of one circuit. */
export function figuresOf(run: FeasibleEvaluation, scoreName: ScoreName): Record<FigureName, number> {
  const { metrics } = run;
  const { quality, cost, score } = scoreOf(run, scoreName);
  return {
    witness: metrics.logical_magic_witness,
    acceptance: metrics.acceptance_rate,
    fidelity: metrics.state_fidelity!,
    logical_error: metrics.logical_infidelity!,
    two_qubit_gates: run.details.circuits.acceptance.two_qubit_count,
    depth: metrics.depth,
    microseconds: metrics.preparation_seconds * 1e6,
    quality,
    cost,
    score,
  };
}

function statsOf(figures: Record<FigureName, number>, ...names: FigureName[]): Record<string, number> {
  return Object.fromEntries(names.map((name) => [FIGURE_NAMES[name], figures[name]]));
}

/** `p_value` is NaN for exact figures, which need no test. */
function witnessOf(run: FeasibleEvaluation): { witness: number; error: number; p_value: number; clears: boolean } {
  const { value, standard_error, p_value = NaN, clears } = witnessVerdict(T_422, run);
  return { witness: value, error: standard_error, p_value, clears };
}

export const recipe = defineLab({
  title: 'A recipe on a device',
  knobs: {
    ...RECIPE_KNOBS,
    score: SCORE_KNOB,
    evaluation: namedChoice('Figures from', { exact: 'Exact values', sampled: 'Drawn shots' }),
  },
  compute(settings, evaluator) {
    const recipe = recipeOf(settings);
    const run = feasible(evaluator.evaluateOneCircuit(recipe, { ...EXACT, evaluation: settings.evaluation }));
    const { encoder, checks } = T_422.prepare(recipe);
    const written_gates = circuitCost([...encoder, ...checks]).twoQubitGates;
    return { ...figuresOf(run, settings.score), ...witnessOf(run), written_gates, run, recipe, evaluator };
  },
  facts: fields(...(Object.keys(FIGURE_NAMES) as FigureName[]), 'error', 'p_value', 'written_gates'),
  views: {
    numbers: (data) => ({
      kind: 'stats',
      stats: {
        Witness: `${formatNumber(data.witness, 3)} ± ${formatNumber(data.error, 2)}`,
        ...statsOf(data, 'acceptance', 'fidelity', 'logical_error'),
      },
    }),
    size: (data) => ({ kind: 'stats', stats: statsOf(data, 'two_qubit_gates', 'depth', 'microseconds', 'witness') }),
    score: (data) => ({ kind: 'stats', stats: statsOf(data, 'quality', 'acceptance', 'cost', 'score') }),
    histogram: ({ run, recipe, evaluator }) => ({
      kind: 'histogram',
      title: 'Outcomes, with the data read in Z',
      caption: 'The four left bits read the data. Any to their right are the syndrome: XXXX, then ZZZZ last.',
      series: [
        {
          label: 'No noise',
          outcomes: evaluator.run({ ...recipe, noise_model: 'none' }).details.circuits.acceptance.probabilities!,
        },
        { label: `${recipe.shots} shots`, outcomes: run.details.circuits.acceptance.counts[0] },
      ],
    }),
    circuit: ({ run: { details } }) => ({
      kind: 'circuit',
      title: 'The compiled acceptance circuit',
      circuit: parseQasm(details.circuits.acceptance.qasm, 'acceptance'),
    }),
    map: ({ run, recipe, evaluator }) => ({
      kind: 'device',
      device: evaluator.devices(recipe.target_backend),
      placement: run.details.placement,
      circuit: parseQasm(run.details.circuits.acceptance.qasm, 'acceptance'),
    }),
    costs: ({ run }) => {
      const { base_cost, cost_weights } = configOf('weighted_acceptance_cost').score;
      const names = Object.keys(cost_weights) as (keyof typeof cost_weights)[];
      const terms = names.map((name) => ({ label: name, value: cost_weights[name] * run.metrics[name] }));
      const bars = [{ label: 'base_cost', value: base_cost }, ...terms];
      return { kind: 'bars', title: 'The terms of the cost, at their default weights', axis: 'Cost', bars };
    },
  },
});

export const device = defineLab({
  title: 'A calibration',
  knobs: { target_backend: RECIPE_KNOBS.target_backend },
  compute({ target_backend }, evaluator) {
    const device = evaluator.devices(target_backend);
    const summary = summariseDevice(device);
    return {
      device,
      live_couplers: summary.couplers - summary.dead_couplers.length,
      one_qubit_error: summary.median_one_qubit_error ?? NaN,
      two_qubit_error: summary.median_two_qubit_error ?? NaN,
      readout_error: summary.median_readout_error ?? NaN,
      t1_microseconds: 1e6 * (summary.median_t1_seconds ?? NaN),
    };
  },
  facts: fields('live_couplers', 'one_qubit_error', 'two_qubit_error', 'readout_error'),
  views: {
    numbers: (data) => ({
      kind: 'stats',
      stats: {
        'Median one-qubit error': formatPercent(data.one_qubit_error, 2),
        'Two-qubit': data.live_couplers > 0 ? formatPercent(data.two_qubit_error, 2) : 'all dead',
        Readout: formatPercent(data.readout_error, 2),
        T1: `${formatNumber(data.t1_microseconds, 3)} µs`,
      },
    }),
    map: ({ device }) => ({ kind: 'device', device, placement: [] }),
  },
});

const DRAWS = 20;

export const sampling = defineLab({
  title: 'The same experiment, again and again',
  knobs: {
    shots: RECIPE_KNOBS.shots,
    target_backend: RECIPE_KNOBS.target_backend,
    seed: slider('Random seed', 0, 9, 1, 0),
  },
  compute(settings, evaluator) {
    const recipe = recipeOf(settings);
    const exact = witnessOf(evaluator.run(recipe));
    const device = evaluator.devices(recipe.target_backend);
    const compiled = compileRecipe(T_422, recipe, device, EXACT.seed);
    const draws = Array.from({ length: DRAWS }, (_, draw) =>
      evaluateCompiled(T_422, compiled, recipe, device, {
        ...EXACT,
        evaluation: 'sampled',
        seed: settings.seed * DRAWS + draw,
      }),
    ).map(witnessOf);
    return { ...exact, draws, convincing: draws.filter(({ clears }) => clears).length };
  },
  facts: fields('convincing'),
  views: {
    numbers: ({ witness, error, convincing }) => ({
      kind: 'stats',
      stats: { 'Exact witness': witness, 'Standard error': error, 'Runs that show magic': `${convincing} of ${DRAWS}` },
    }),
    draws: ({ draws }) => ({
      kind: 'curve',
      title: 'Estimates of one witness',
      caption: `Bars are one standard error. A run shows magic if its p-value is at most ${MAGIC_ERROR_RATE}.`,
      axes: ['Run', 'Witness'],
      series: [true, false].map((showsMagic) => ({
        label: showsMagic ? 'Shows magic' : 'Does not',
        style: 'dots',
        points: draws.flatMap(({ witness, error, clears }, index) =>
          clears === showsMagic ? { x: index + 1, y: witness, error } : [],
        ),
      })),
      reference: magicBoundLine(1, DRAWS),
    }),
  },
});
