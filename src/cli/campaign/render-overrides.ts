// What `--set` and `--device` did to a campaign's rungs.
import { groupBy } from '../../common/collections.js';
import { listedWithAnd } from '../../common/format.js';
import type { LocatedConfig } from '../../config/files/rung-files.js';

function rungsOf(located: readonly LocatedConfig[]): string {
  return `${located.length === 1 ? 'rung' : 'rungs'} ${listedWithAnd(located.map(({ config }) => String(config.rung)))}`;
}

/** A field of the recipe is only where a rung starts, so this names the rungs that may still move it. */
function describeSearched(located: readonly LocatedConfig[], [section, field]: string[]): string {
  const isDevice = field === 'target_backend';
  const moving = located.filter(
    ({ config }) => config.search_space.dimensions[field] || (isDevice && config.transfer_backends.length > 0),
  );
  if (section !== 'bootstrap_incumbent' || moving.length === 0) return '';
  const fix = isDevice ? '--device holds all to one' : `--set dimensions.${field}=null stops that`;
  return ` Other values are still tried in ${rungsOf(moving)}; ${fix}.`;
}

export function describeOverrides(located: readonly LocatedConfig[], device: string | undefined): string[] {
  const applied = located.flatMap((each) => each.overrides.map((override) => ({ ...override, each })));
  const sets = [...groupBy(applied, ({ text }) => text)].map(([text, own]) => {
    const changed = own.flatMap(({ isChange, each }) => (isChange ? each : []));
    const effect = changed.length > 0 ? `changed ${rungsOf(changed)}` : 'changed no rung: each has that already';
    return `--set ${text} ${effect}.${describeSearched(
      own.map(({ each }) => each),
      own[0].path,
    )}`;
  });
  return [...(device === undefined ? [] : [`--device ${device} is the only device of ${rungsOf(located)}.`]), ...sets];
}
