import { sum } from '../common/statistics.js';
import type { CircuitDetails, Metrics } from './metrics.js';
import type { CompiledPreparation } from './preparation/compiled.js';

export type RecipeCost = Pick<Metrics, 'two_qubit_count' | 'runtime_estimate' | 'depth'>;

/** The metrics that compiling alone decides, from the figures of the recipe's four circuits. */
export function recipeCostOf(
  { body }: CompiledPreparation,
  circuits: readonly Pick<CircuitDetails, 'two_qubit_count' | 'depth'>[],
): RecipeCost {
  const resets = body.filter(({ kind }) => kind === 'reset').length;
  return {
    two_qubit_count: sum(circuits.map((circuit) => circuit.two_qubit_count)),
    runtime_estimate: sum(circuits.map((circuit) => circuit.depth + 3 * circuit.two_qubit_count + 5 * resets)),
    depth: Math.max(...circuits.map(({ depth }) => depth)),
  };
}
