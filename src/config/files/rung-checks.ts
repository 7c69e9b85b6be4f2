// The checks of a rung file that need its devices.
import { InputError } from '../../common/errors.js';
import { isLiveDevice } from '../../devices/shipped.js';
import { whyMalformed, whyNoPreparation, whyNothingRuns } from '../../experiment/preparation/feasibility.js';
import { BACKEND_FIELDS, type Recipe } from '../../experiment/recipe.js';
import { type RungConfig, backendsOf, rungProtocol } from '../../ratchet/rung/config.js';
import { nearestAlternatives } from '../../ratchet/rung/start.js';
import { withValue } from '../../ratchet/space.js';
import { whyAnyVariantInfeasible } from '../../ratchet/transfer.js';
import { FieldError, type Path, withSource } from '../input/schema-reader.js';
import { loadDevice } from './devices.js';
import { type LocatedConfig, type Overrides, loadLocatedConfigs } from './rung-files.js';

/** `loadLocatedConfigs`, which also refuses an unknown device, by its line. */
export function loadConfigsWithDevices(files: readonly string[], overrides: Overrides): LocatedConfig[] {
  const located = loadLocatedConfigs(files, overrides);
  for (const { config, placeOf } of located) withSource(placeOf, () => checkDevices(config));
  return located;
}

export function loadConfigWithDevices(file: string, overrides: Overrides): RungConfig {
  return loadConfigsWithDevices([file], overrides)[0].config;
}

/** `loadConfigWithDevices`, which also refuses a rung in which nothing can run, and warns of what will not. */
export function loadCheckedConfig(file: string, overrides: Overrides): { config: RungConfig; warnings: string[] } {
  const [{ config, placeOf }] = loadConfigsWithDevices([file], overrides);
  return withSource(placeOf, () => {
    const live = backendsOf(config).filter(isLiveDevice);
    const unchecked = live.map((name) => `${name} is a live device, so its name is checked when a campaign starts.`);
    return { config, warnings: live.length > 0 ? unchecked : feasibilityWarnings(config) };
  });
}

function namedDevices(config: RungConfig): [Path, string | null][] {
  const listed = (path: Path, names: readonly (string | null)[] = []): [Path, string | null][] =>
    names.map((name) => [path, name]);
  return [
    ...BACKEND_FIELDS.flatMap((field) => [
      ...listed(['bootstrap_incumbent', field], [config.bootstrap_incumbent[field]]),
      ...listed(['search_space', 'dimensions', field], config.search_space.dimensions[field]),
    ]),
    ...listed(['transfer_backends'], config.transfer_backends),
    [['hardware', 'backend_name'], config.hardware.backend_name],
  ];
}

function checkDevices(config: RungConfig): void {
  for (const [path, name] of namedDevices(config)) {
    try {
      if (name !== null && !isLiveDevice(name)) loadDevice(name);
    } catch (error) {
      throw error instanceof InputError ? new FieldError(path, error.message) : error;
    }
  }
}

function feasibilityWarnings(config: RungConfig): string[] {
  const { bootstrap_incumbent: start, transfer_backends } = config;
  const protocol = rungProtocol(config);
  const invalid = whyNoPreparation(protocol, start);
  if (invalid) throw new FieldError(['bootstrap_incumbent', 'circuit'], `${invalid}.`);
  const malformed = whyMalformed(protocol, start, loadDevice);
  if (malformed) throw new FieldError(['bootstrap_incumbent', 'initial_layout'], `${malformed}.`);

  const reasons = transfer_backends.map((name) => whyNothingRuns(protocol, loadDevice(name)));
  const usable = transfer_backends.filter((_, index) => reasons[index] === null);
  if (reasons.length > 0 && usable.length === 0) {
    throw new FieldError(['transfer_backends'], `nothing can run on any of them (${reasons[0]}). Name a live device.`);
  }
  const leftOut = reasons.flatMap((why, index) =>
    why ? [`${transfer_backends[index]} will be left out: ${why}.`] : [],
  );
  const unwinnable = (config.search_space.dimensions.circuit ?? []).flatMap((circuit) => {
    const why = whyNoPreparation(protocol, withValue(start, 'circuit', circuit));
    return why ? `${why}. It can never win.` : [];
  });
  return [...leftOut, ...unwinnable, ...startWarnings(config, usable)];
}

function startWarnings({ bootstrap_incumbent: start, search_space }: RungConfig, backends: string[]): string[] {
  const whyNot = (recipe: Recipe): string | null => whyAnyVariantInfeasible(recipe, backends, loadDevice);
  const why = whyNot(start);
  if (why === null) return [];
  const [alternative] = nearestAlternatives(start, search_space.dimensions, (recipe) => whyNot(recipe) === null);
  if (alternative) return [`The starting recipe cannot run, and will give way to one that can: ${why}.`];
  throw new FieldError(
    ['bootstrap_incumbent'],
    `it cannot run, nor can any recipe of the search space: ${why}. Change it.`,
  );
}
