import { existsSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { distance } from 'fastest-levenshtein';
import { InputError, suggest } from '../../common/errors.js';
import { DEFAULT_PROTOCOL } from '../../protocols/index.js';
import { type RungConfig, rungProtocol, rungSchema } from '../../ratchet/rung/config.js';
import { nameKey } from '../input/scalars.js';
import type { Path } from '../input/schema-reader.js';
import { parseYaml } from '../input/yaml.js';
import { parseSets } from '../recipe.js';
import { parseRungConfig, withStartChanged } from '../rung.js';
import { packagePath } from './package.js';
import { readTextFile } from './text.js';

export const SHIPPED_CONFIGS: readonly string[] = ['rung1', 'rung2', 'rung3', 'rung4', 'rung5'];

const MAX_BYTES = 2 ** 20;

/** A rung file, or a shipped rung where no file has that name, with `--set` changes to its starting recipe. */
export function loadConfig(fileOrShippedName: string, sets: readonly string[] = []): RungConfig {
  return loadLocatedConfig(fileOrShippedName, sets).config;
}

export interface LocatedConfig {
  config: RungConfig;
  /** Where a field was given: "--set", or its file and line. */
  placeOf: (path: Path) => string;
}

export function loadLocatedConfig(fileOrShippedName: string, sets: readonly string[]): LocatedConfig {
  const { config, placeOf } = readConfig(configPath(fileOrShippedName));
  const changes = parseSets(rungProtocol(config), sets);
  return {
    config: withStartChanged(config, changes),
    placeOf: (path) => (path[0] === 'bootstrap_incumbent' && path[1] in changes ? '--set' : placeOf(path)),
  };
}

/** Safe for a name from the network: it reads nothing but the package's own files. */
export function loadShippedConfig(name: string): RungConfig {
  return readConfig(shippedConfigPath(name)).config;
}

export function shippedConfigPath(name: string): string {
  const shipped = shippedNamed(name);
  if (!shipped) throw new InputError(`No shipped config is named "${name}". ${suggest(name, SHIPPED_CONFIGS)}`);
  return packagePath('configs', `${shipped}.yaml`);
}

function shippedNamed(name: string): string | undefined {
  return SHIPPED_CONFIGS.find((shipped) => shipped === nameKey(name));
}

function configPath(given: string): string {
  // A folder called rung1, such as a store, does not hide the shipped rung.
  const isFile = existsSync(given) && !statSync(given).isDirectory();
  if (!isFile && shippedNamed(given)) return shippedConfigPath(given);
  if (existsSync(given)) return given;
  const near = shippedNamed(basename(given).replace(/\.ya?ml$/i, ''));
  const fix = near
    ? `For the shipped rung, write "${near}".`
    : `Give a rung file or one of ${SHIPPED_CONFIGS.join(', ')}.`;
  throw new InputError(`${given}: there is no such file. ${fix}`);
}

function readConfig(path: string): LocatedConfig {
  const { value, anchorKeys, lineOf } = parseYaml(readTextFile(path, MAX_BYTES), path);
  if (value === null) throw new InputError(`${path}: the file is empty. "qratchet init" writes one to start from.`);
  for (const key of anchorKeys.filter(isAnchorHolder)) Reflect.deleteProperty(Object(value), key);
  const placeOf = (field: Path): string => `${path}, line ${lineOf(field)}`;
  return { config: parseRungConfig(value, placeOf), placeOf };
}

/** A key such as `common`, made up to hold anchors, rather than one of the file's keys or a slip for one. */
function isAnchorHolder(key: string): boolean {
  return Object.keys(rungSchema(DEFAULT_PROTOCOL).shape).every(
    (known) => distance(nameKey(key), nameKey(known)) > known.length / 4,
  );
}
