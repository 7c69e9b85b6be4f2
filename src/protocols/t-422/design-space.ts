// The generated designs that `discover` searches.
import { sum } from '../../common/statistics.js';
import { computeSensitivities } from '../../experiment/analysis/sensitivity.js';
import { type Dimensions, type Recipe, defaultFields } from '../../experiment/recipe.js';
import { WALK_STYLES, anchorsOf } from './checks.js';
import { T_STATE } from './code.js';
import { GENERATED_ENCODER_NAMES } from './encoders.js';
import { type TStateFields, T_FIELDS, checksOf, prepareTState } from './preparation.js';

/** The logical error of an encoder alone, for each unit of depolarizing on its two-qubit gates. */
function sensitivityOf(encoder_style: TStateFields['encoder_style']): number {
  const unchecked = { ...defaultFields({ fields: T_FIELDS }), encoder_style, verification: 'none' } as Recipe &
    TStateFields;
  return sum(computeSensitivities(T_STATE, prepareTState(unchecked)).map(({ mixed }) => mixed));
}

/** With checks the space is large, so it holds only `line` and the encoders that let fewer faults pass than it does. */
function encodersFor(pins: Partial<TStateFields>): TStateFields['encoder_style'][] {
  if (pins.verification === 'none') return ['cx_chain', 'line', ...GENERATED_ENCODER_NAMES];
  const limit = sensitivityOf('line') - 1e-9;
  return ['line', ...GENERATED_ENCODER_NAMES.filter((name) => sensitivityOf(name) < limit)];
}

/** With one ancilla, many walks are the same circuit. */
function checkStylesFor({
  verification = 'both',
  ancilla_strategy,
}: Partial<TStateFields>): TStateFields['check_style'][] {
  const checks = checksOf({ verification });
  if (checks.length === 0) return ['direct'];
  const ancillas = ancilla_strategy === 'reused_single' ? 1 : checks.length;
  const starts = WALK_STYLES.map((style) => anchorsOf(style, ancillas, checks[0]).join());
  return ['direct', 'folded', ...WALK_STYLES.filter((_, i) => starts.indexOf(starts[i]) === i)];
}

/** The values that decide a recipe's logical error, for each field that is not pinned. */
export function designSpace(pins: Partial<TStateFields>): Dimensions {
  const space: Dimensions = {
    encoder_style: encodersFor(pins),
    verification: [...T_FIELDS.verification.values],
    check_style: checkStylesFor(pins),
    layout_method: ['least_error'],
  };
  return Object.fromEntries(Object.entries(space).filter(([field]) => !(field in pins)));
}
