// What a proposal may not win by. A rung's file decides how recipes are judged, and a proposal competes on those terms.
import { ignoresCheck } from '../../experiment/preparation/preparation-of.js';
import { JUDGING_FIELDS, type Recipe, fieldValue, withChanges } from '../../experiment/recipe.js';
import { sameValue, showField } from '../space.js';
import { type RungConfig, rungProtocol } from './config.js';

/** Whether the rung's file names this value, in its starting recipe or its search space. */
function isOffered({ bootstrap_incumbent, search_space }: RungConfig, field: string, value: unknown): boolean {
  return [fieldValue(bootstrap_incumbent, field), ...(search_space.dimensions[field] ?? [])].some((own) =>
    sameValue(own, value),
  );
}

/** Why these changes would alter how recipes are judged, or null. Under drift, repeats choose the calibrations. */
export function whyChangesJudging(config: RungConfig | undefined, changes: Partial<Recipe>): string | null {
  // To ask for heralding only makes a recipe's task harder.
  const fields = [
    ...JUDGING_FIELDS,
    ...(changes.heralded === false ? ['heralded'] : []),
    ...(config?.tier_policy.calibration_drift ? ['repeats'] : []),
  ];
  const field = fields.find((name) => name in changes && !(config && isOffered(config, name, changes[name])));
  if (field === undefined) return null;
  return `${showField(changes as Recipe, field)} changes how recipes are judged, which only a rung's file can do`;
}

/** Why the incumbent with these changes cannot win, or null. */
export function whyIneligible(config: RungConfig, incumbent: Recipe, changes: Partial<Recipe>): string | null {
  const protocol = rungProtocol(config);
  const isOwn = Object.keys(protocol.fields).every(
    (field) => !(field in changes) || isOffered(config, field, changes[field]),
  );
  const beginsToIgnore = ignoresCheck(protocol, withChanges(incumbent, changes)) && !ignoresCheck(protocol, incumbent);
  const ignoring = beginsToIgnore && !isOwn ? 'it measures a check and then ignores it' : null;
  return whyChangesJudging(config, changes) ?? ignoring;
}
