import { existsSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { distance } from 'fastest-levenshtein';
import { InputError, suggest } from '../../common/errors.js';
import { RECIPE_FIELDS } from '../../experiment/recipe-schema.js';
import type { Recipe } from '../../experiment/recipe.js';
import { RUNG_FILE } from '../../ratchet/rung/config.js';
import { FIELDS } from '../../ratchet/space.js';
import { nameKey } from '../input/scalars.js';
import type { Path } from '../input/schema-reader.js';
import { parseYaml } from '../input/yaml.js';
import { parseChanges } from '../recipe.js';
import { type RungConfig, parseRungConfig } from '../rung.js';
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
  const changes = parseSets(sets);
  return {
    config: { ...config, bootstrap_incumbent: { ...config.bootstrap_incumbent, ...changes } },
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
  for (const key of anchorKeys.filter(isOwnKey)) Reflect.deleteProperty(Object(value), key);
  const placeOf = (field: Path): string => `${path}, line ${lineOf(field)}`;
  return { config: parseRungConfig(value, placeOf), placeOf };
}

/** A key such as `common`, made up to hold anchors, rather than one of the file's keys or a slip for one. */
function isOwnKey(key: string): boolean {
  return Object.keys(RUNG_FILE.shape).every((known) => distance(nameKey(key), nameKey(known)) > known.length / 4);
}

/** Reads `--set` arguments such as "shots=1_000" and "initial_layout=[3,4,5,6]". The last for a field stands. */
export function parseSets(sets: readonly string[]): Partial<Recipe> {
  return Object.assign({}, ...sets.map(parseSet));
}

function parseSet(set: string): Partial<Recipe> {
  const equals = set.indexOf('=');
  if (equals < 1) throw new InputError(`--set ${set}: expected field=value, such as verification=z_only.`);
  const key = set.slice(0, equals).trim();
  const text = set
    .slice(equals + 1)
    .trim()
    .replace(/^(["'])(.*)\1$/s, '$2');
  const field = FIELDS.find((name) => nameKey(name) === nameKey(key));
  const takesText = field === undefined || RECIPE_FIELDS[field].safeParse(text).success;
  return parseChanges({ [key]: takesText ? text : (listIn(text, field) ?? text) }, '--set');
}

/** The items of "[1, 2]", "(1, 2)", "1,2" or "1 2", for a field that takes lists. */
function listIn(text: string, field: keyof Recipe): string[] | undefined {
  const issue = RECIPE_FIELDS[field].safeParse([]).error?.issues[0];
  if ((issue && issue.code !== 'too_small') || !/^[[(\d+-]|,/.test(text)) return undefined;
  const inside = text
    .replace(/^\[(.*)\]$|^\((.*)\)$/s, '$1$2')
    .trim()
    .replace(/,$/, '');
  return inside === '' ? [] : inside.split(inside.includes(',') ? ',' : /\s+/);
}
