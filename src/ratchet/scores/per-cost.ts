// Scores that pay for cheap circuits.
import { type Score, weightedCost } from './score.js';

export const weightedAcceptanceCost: Score = (metrics, quality, settings) => {
  const cost = weightedCost(metrics, settings);
  return { score: (quality * metrics.acceptance_rate) / cost, cost, extra: {} };
};

export const factoryThroughput: Score = (metrics, quality, settings) => {
  const { acceptance_rate: acceptance, logical_magic_witness: witness } = metrics;
  const cost = weightedCost(metrics, settings, 1.5);
  const score = (acceptance * witness) / cost;
  const extra = {
    accepted_states_per_shot: acceptance,
    logical_error_per_accepted: 1 - witness,
    accepted_per_unit_cost: acceptance / cost,
    quality_yield: quality * acceptance,
    // With no accepted shot there is no such figure, and JSON has no infinity.
    ...(acceptance > 1e-100 && { cost_per_accepted: cost / acceptance }),
    throughput_proxy: score,
  };
  return { score, cost, extra };
};
