// How well each noise model predicts counts that were measured.
import type { Outcomes } from '../circuit/circuit.js';
import { InputError } from '../common/errors.js';
import { sum } from '../common/statistics.js';
import { CALIBRATED_MODELS, type NoiseModel } from './models.js';

export interface ModelFit {
  /** Total variation distance: half the sum of |measured share - predicted probability|. */
  distance: number;
  /** The mean distance of this many shots drawn from the model itself. A right model comes out near it. */
  shot_noise_distance: number;
  /** The outcomes whose shares differ most, the greatest difference first. */
  largest_differences: { outcome: string; measured: number; predicted: number }[];
}

export interface CountsComparison {
  shots: number;
  models: Partial<Record<NoiseModel, ModelFit>>;
  /** Why a model is not among them, such as a circuit too large to simulate under it. */
  refused?: Partial<Record<NoiseModel, string>>;
}

const DIFFERENCES_LISTED = 4;

/** From this variance on, a binomial's mean deviation is a normal's to one part in ten thousand. */
const NORMAL_VARIANCE = 1000;

/** The mean of |count / shots - p|, by de Moivre's formula. */
function meanDeviation(probability: number, shots: number): number {
  const p = Math.min(probability, 1 - probability);
  if (p <= 0) return 0;
  const variance = shots * p * (1 - p);
  if (variance > NORMAL_VARIANCE) return Math.sqrt((2 * variance) / Math.PI) / shots;
  const above = Math.floor(shots * p) + 1;
  let logMass = (shots - above + 1) * Math.log1p(-p);
  for (let k = 1; k <= above; k++) logMass += Math.log(((shots - k + 1) * p) / k);
  return (2 * above * Math.exp(logMass)) / shots;
}

export function totalVariation(a: Outcomes, b: Outcomes): number {
  return sum(Object.keys({ ...a, ...b }).map((outcome) => Math.abs((a[outcome] ?? 0) - (b[outcome] ?? 0)))) / 2;
}

export function fitOf(probabilities: Outcomes, counts: Outcomes): ModelFit {
  const shots = sum(Object.values(counts));
  const rows = Object.keys({ ...probabilities, ...counts })
    .sort()
    .map((outcome) => ({ outcome, measured: (counts[outcome] ?? 0) / shots, predicted: probabilities[outcome] ?? 0 }));
  const gap = ({ measured, predicted }: (typeof rows)[number]): number => Math.abs(measured - predicted);
  return {
    distance: sum(rows.map(gap)) / 2,
    shot_noise_distance: sum(rows.map(({ predicted }) => meanDeviation(predicted, shots))) / 2,
    largest_differences: rows.sort((a, b) => gap(b) - gap(a)).slice(0, DIFFERENCES_LISTED),
  };
}

/** `counts` hold at least one shot. `predict` throws InputError for a model that cannot simulate the circuit. */
export function compareWithModels(counts: Outcomes, predict: (model: NoiseModel) => Outcomes): CountsComparison {
  const comparison: CountsComparison = { shots: sum(Object.values(counts)), models: {} };
  for (const model of CALIBRATED_MODELS) {
    try {
      comparison.models[model] = fitOf(predict(model), counts);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      comparison.refused = { ...comparison.refused, [model]: error.message };
    }
  }
  return comparison;
}

/** In the order of `CALIBRATED_MODELS`, whatever order the keys were stored in. */
export function fitsIn({ models }: CountsComparison): (ModelFit & { model: NoiseModel })[] {
  return CALIBRATED_MODELS.flatMap((model) => (models[model] ? { model, ...models[model] } : []));
}
