// Up to 0.2.0, `discover` and the shipped rung 6 searched for the state before its syndrome is known. The command that
// started such a campaign must still join it, and the campaign must keep its meaning.
import { type Recipe, type Value, fieldValue } from '../experiment/recipe.js';
import type { RungConfig } from '../ratchet/rung/config.js';
import type { Queryable } from '../store/database.js';
import { readExecutions } from '../store/queries.js';
import { DISCOVERY_NAME, HERALDED_START } from './discovery/designs.js';
import type { StartRequest } from './start-request.js';

const RUNG_NAMES = [DISCOVERY_NAME, 'Beyond bare qubits'];

const FORMER_START: Record<string, Value> = { heralded: false, dynamical_decoupling: 'none' };

/** Where `asked` has today's default and `frozen` the former one, the field is as `frozen` has it. */
function keepFormerStart(asked: RungConfig, frozen: RungConfig | undefined, pinned: readonly string[]): RungConfig {
  if (!frozen || !RUNG_NAMES.includes(asked.name)) return asked;
  const kept = Object.entries(HERALDED_START).flatMap(([field, value]) =>
    !pinned.includes(field) &&
    asked.bootstrap_incumbent[field] === value &&
    fieldValue(frozen.bootstrap_incumbent, field) === FORMER_START[field]
      ? [field]
      : [],
  );
  if (kept.length === 0) return asked;
  const fields = [
    ...Object.entries(asked.bootstrap_incumbent).filter(([field]) => !kept.includes(field)),
    ...Object.entries(frozen.bootstrap_incumbent).filter(([field]) => kept.includes(field)),
  ];
  return { ...asked, bootstrap_incumbent: Object.fromEntries(fields) as Recipe };
}

/** `pinned` names the fields that the user has set, which are never changed. */
export async function withFormerDefaults(
  database: Queryable,
  start: StartRequest,
  pinned: readonly string[],
): Promise<{ start: StartRequest; warnings: string[] }> {
  const { campaign, input, request } = start;
  const frozen = (await readExecutions(database, campaign)).flatMap(({ execution }) => execution.configs);
  const configs = request.configs.map((asked) =>
    keepFormerStart(
      asked,
      frozen.find(({ rung }) => rung === asked.rung),
      pinned,
    ),
  );
  const warnings = configs.flatMap(({ rung, bootstrap_incumbent: spec }, index) => {
    const fields = Object.keys(FORMER_START).map((field) => `${field}=${String(fieldValue(spec, field))}`);
    return configs[index] === request.configs[index]
      ? []
      : `Campaign ${campaign} began rung ${rung} with ${fields.join(' and ')}, and keeps them.`;
  });
  if (warnings.length === 0) return { start, warnings };
  const given = configs.map((config) => ({ ...config }));
  return { start: { ...start, input: { ...input, configs: given }, request: { ...request, configs } }, warnings };
}
