// Made-up metrics and scores, so that the right answer is known.
import { Random } from '../../src/common/random.js';
import { parseRungConfig } from '../../src/config/rung.js';
import { DEFAULT_RECIPE } from '../../src/protocols/index.js';
import { extractLesson } from '../../src/ratchet/lessons/index.js';
import { runRungInMemory } from '../../src/ratchet/rung/in-memory.js';

export const METRICS = {
  acceptance_rate: 0.8,
  logical_x: 0.65,
  logical_y: 0.65,
  spectator_logical_z: 0.9,
  logical_magic_witness: 0.9,
  ideal_encoded_fidelity: 1,
  noisy_encoded_fidelity: 0.92,
  state_fidelity: 0.9405,
  codespace_rate: 0.95,
  logical_infidelity: 0.01,
  stability_score: 0.98,
  two_qubit_count: 40,
  runtime_estimate: 300,
  depth: 50,
  shot_count: 4000,
  queue_cost_proxy: 0,
  preparation_seconds: 4e-6,
  dominant_failure_mode: 'residual coherent/noisy error',
};

/** 324 recipes. */
export const DIMENSIONS = {
  seed_style: ['h_p', 'ry_rz', 'u_magic'],
  encoder_style: ['cx_chain', 'line'],
  verification: ['both', 'z_only', 'x_only'],
  postselection: ['all_measured', 'z_only', 'none'],
  ancilla_strategy: ['dedicated_pair', 'reused_single'],
  optimization_level: [1, 2, 3],
};

export function configOf(file = {}, search = {}) {
  return parseRungConfig({ search_space: { dimensions: DIMENSIONS, ...search }, ...file }, 'test');
}

/** A score is sampled if it has an error. */
export function scored(score, error = 0, metrics = {}) {
  const rest = { quality: 1, cost: 1, extra: {}, metrics: { ...METRICS, ...metrics }, standard_errors: {} };
  return { score, standard_error: error, sampled: error > 0, ...rest };
}

export function trialOf(id, cheap, changes = {}, expensive = null) {
  const place = { experiment_id: id, rung: 1, step: 1, role: 'challenger', parent_id: null, position: 0 };
  const result = { cheap, expensive, infeasible_reason: cheap ? null : 'no live placement' };
  return { spec: { ...DEFAULT_RECIPE, ...changes }, mutation: id, origin: 'proposed', ...place, ...result };
}

/** Runs a rung on a made-up score, with normal noise of deviation `error`. */
export function runMadeUp(config, scoreOf, { error = 0, seed = 0, rules = [], ...rest } = {}) {
  const random = new Random(seed, 'noise');
  const score = (recipe) => ({
    cheap: scored(scoreOf(recipe) + error * random.normal(), error),
    infeasible_reason: null,
  });
  return runRungInMemory({ config, score, seed, inheritance: { winner: null, rules }, ...rest });
}

export function lessonOf(config, { trials, steps = [], winner = trials[0] }) {
  return extractLesson({
    config,
    seed: 0,
    propagated: null,
    dimensions: config.search_space.dimensions,
    trials,
    steps,
    winner,
  });
}
