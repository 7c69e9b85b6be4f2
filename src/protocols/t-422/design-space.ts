import { sum } from '../../common/statistics.js';
import { computeSensitivities } from '../../experiment/analysis/sensitivity.js';
import { RECIPE_FIELDS } from '../../experiment/recipe-schema.js';
import { DEFAULT_RECIPE, type Recipe, type RecipeField } from '../../experiment/recipe.js';
import { WALK_STYLES, anchorsOf } from './checks.js';
import { GENERATED_ENCODER_NAMES } from './encoders.js';
import { checksOf, logicalCircuitOf } from './preparation.js';

type Space = { [Field in RecipeField]?: Recipe[Field][] };

function exposureOf(encoder_style: Recipe['encoder_style']): number {
  const exposures = computeSensitivities(logicalCircuitOf({ ...DEFAULT_RECIPE, encoder_style, verification: 'none' }));
  return sum(exposures.map(({ mixed }) => mixed));
}

/** Each encoder is tried with every check, so beside checks only those that let fewer faults pass than `line` are. */
function encodersFor(pins: Partial<Recipe>): Recipe['encoder_style'][] {
  if (pins.verification === 'none') return ['cx_chain', 'line', ...GENERATED_ENCODER_NAMES];
  const limit = exposureOf('line') - 1e-9;
  return ['line', ...GENERATED_ENCODER_NAMES.filter((name) => exposureOf(name) < limit)];
}

/** With one ancilla, many walks are the same circuit. */
function checkStylesFor({ verification = 'both', ancilla_strategy }: Partial<Recipe>): Recipe['check_style'][] {
  const checks = checksOf({ verification });
  if (checks.length === 0) return ['direct'];
  const ancillas = ancilla_strategy === 'reused_single' ? 1 : checks.length;
  const starts = WALK_STYLES.map((style) => anchorsOf(style, ancillas, checks[0]).join());
  return ['direct', 'folded', ...WALK_STYLES.filter((_, i) => starts.indexOf(starts[i]) === i)];
}

/** The values that decide a recipe's logical error, for each field that is not pinned. */
export function designSpace(pins: Partial<Recipe>): Space {
  const space: Space = {
    encoder_style: encodersFor(pins),
    verification: RECIPE_FIELDS.verification.options,
    check_style: checkStylesFor(pins),
    layout_method: ['least_error'],
  };
  return Object.fromEntries(Object.entries(space).filter(([field]) => !(field in pins)));
}
