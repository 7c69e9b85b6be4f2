// Up to 0.2.0, `discover` and the shipped rung 6 searched for the state before its syndrome is known, and with another
// effort. The command that started such a campaign must still join it, and the campaign must keep its meaning.
import { DISCOVERY_NAME, HERALDED_START } from '../campaign/discovery.js';
import { type Recipe, type Value, fieldValue } from '../experiment/recipe.js';
import type { RungConfig } from '../ratchet/rung/config.js';
import { sameValue } from '../ratchet/space.js';
import type { Queryable } from '../store/database.js';
import { readExecutions } from '../store/queries.js';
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

/** A discovery of circuits that began with the effort of 0.2.0 keeps it, wherever the user sets none. */
function keepEffort(asked: RungConfig, frozen: RungConfig | undefined, pinned: readonly string[]): RungConfig {
  const searches = (config?: RungConfig): boolean =>
    config?.name === DISCOVERY_NAME && config.search_space.strategy === 'circuits';
  if (!frozen || !searches(asked) || !searches(frozen)) return asked;
  const former = <Section>(section: Section, effort: Partial<Section>): Partial<Section> =>
    Object.fromEntries(
      Object.entries(effort).filter(([key, value]) => !pinned.includes(key) && section[key as keyof Section] === value),
    ) as Partial<Section>;
  const kept = {
    ...asked,
    ...former(frozen, { step_budget: 8, patience: 3 }),
    search_space: {
      ...asked.search_space,
      ...former(frozen.search_space, { max_challengers_per_step: 6, moves_per_challenger: 80_000 }),
    },
  };
  return sameValue(kept, asked) ? asked : kept;
}

/** `pinned` names the keys that the user has set, which are never changed. */
export async function withFormerDefaults(
  database: Queryable,
  start: StartRequest,
  pinned: readonly string[],
): Promise<{ start: StartRequest; warnings: string[] }> {
  const { campaign, input, request } = start;
  const frozen = (await readExecutions(database, campaign)).flatMap(({ execution }) => execution.configs);
  const frozenOf = (asked: RungConfig): RungConfig | undefined => frozen.find(({ rung }) => rung === asked.rung);
  const started = request.configs.map((asked) => keepFormerStart(asked, frozenOf(asked), pinned));
  const warnings = started.flatMap(({ rung, bootstrap_incumbent: spec }, index) => {
    const fields = Object.keys(FORMER_START).map((field) => `${field}=${String(fieldValue(spec, field))}`);
    return started[index] === request.configs[index]
      ? []
      : `Campaign ${campaign} began rung ${rung} with ${fields.join(' and ')}, and keeps them.`;
  });
  const configs = started.map((asked) => keepEffort(asked, frozenOf(asked), pinned));
  if (configs.every((config, index) => config === request.configs[index])) return { start, warnings };
  return { start: { ...start, input: { ...input, configs }, request: { ...request, configs } }, warnings };
}
