// The protocol t_422: the T state in the [[4,2,2]] code. docs/rung-files.md gives its state and its fields.
import { type Estimate, productOfEstimates } from '../../common/statistics.js';
import type { Metrics, StandardErrors } from '../../experiment/metrics.js';
import type { Protocol } from '../../experiment/protocol.js';
import type { Recipe } from '../../experiment/recipe.js';
import { CODE, T_STATE } from './code.js';
import { designSpace } from './design-space.js';
import { FIFTEEN_TO_ONE } from './distillation.js';
import { type TStateFields, T_FIELDS, prepareTState } from './preparation.js';

/** Its own metrics. */
export type TStateMetrics = Record<'logical_x' | 'logical_y' | 'spectator_logical_z', number>;

/** The magic qubit's fidelity with |T>, times the spectator's with |0>. */
function witnessFrom(x: Estimate, y: Estimate, spectator: Estimate): Estimate {
  const magic = {
    value: (1 + (x.value + y.value) / Math.SQRT2) / 2,
    error: Math.hypot(x.error, y.error) / Math.sqrt(8),
  };
  return productOfEstimates(magic, { value: (1 + spectator.value) / 2, error: spectator.error / 2 });
}

/** The witness has (1 + Z)/2 as a factor, so its error and the spectator's are not independent. */
function spectatorCorrelation(metrics: Metrics & TStateMetrics, errors: StandardErrors): number {
  const whole = (1 + metrics.spectator_logical_z) * (errors.logical_magic_witness ?? 0);
  const part = Math.abs(metrics.logical_magic_witness) * (errors.spectator_logical_z ?? 0);
  return whole > 0 ? Math.min(1, part / whole) : 0;
}

export const T_SETTINGS = {
  logical_x: CODE.logicalOperator('IX'),
  logical_y: CODE.logicalOperator('IY'),
  spectator_z: CODE.logicalOperator('ZI'),
};

export const T_422: Protocol = {
  name: 't_422',
  state: T_STATE,
  fields: T_FIELDS,
  prepare: (recipe: Recipe & TStateFields) => prepareTState(recipe),
  settings: T_SETTINGS,
  metrics: {
    logical_x: { label: 'Logical X' },
    logical_y: { label: 'Logical Y' },
    spectator_logical_z: {
      label: 'Spectator Z',
      quality: {
        key: 'spectator_alignment',
        defaultWeights: { cheap: 0.05, expensive: 0.1 },
        fromValue: (z) => (1 + z) / 2,
      },
      witnessCorrelation: spectatorCorrelation,
    },
  },
  estimate(mean) {
    const x = mean('logical_x');
    const y = mean('logical_y');
    const z = mean('spectator_z');
    return { logical_x: x, logical_y: y, spectator_logical_z: z, logical_magic_witness: witnessFrom(x, y, z) };
  },
  distillation: FIFTEEN_TO_ONE,
  designs: { space: (pinned) => designSpace(pinned as Partial<TStateFields>), checkField: 'verification' },
};
