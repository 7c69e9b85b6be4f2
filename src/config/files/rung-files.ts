import { existsSync, statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { distance } from 'fastest-levenshtein';
import { InputError, suggest } from '../../common/errors.js';
import { DEFAULT_PROTOCOL } from '../../protocols/index.js';
import { type RungConfig, rungProtocol, rungSchema } from '../../ratchet/rung/config.js';
import { sameValue } from '../../ratchet/space.js';
import { nameKey } from '../input/scalars.js';
import { type Path, withSource } from '../input/schema-reader.js';
import { parseYaml } from '../input/yaml.js';
import {
  type Override,
  applyOverride,
  parseOverride,
  pathOf,
  unknownKey,
  withDevice,
  withProtocol,
} from '../overrides.js';
import { parseRungConfig } from '../rung.js';
import { packagePath } from './package.js';
import { resolveProtocol, resolveRungFiles } from './protocol-files.js';
import { readTextFile } from './text.js';

export const SHIPPED_CONFIGS: readonly string[] = ['rung1', 'rung2', 'rung3', 'rung4', 'rung5', 'rung6'];

const MAX_BYTES = 2 ** 20;

/** What the command line changes in the rung files that it names. */
export interface Overrides {
  /** `--set` arguments. */
  set?: readonly string[];
  device?: string;
}

/** A rung file, or a shipped rung where no file has that name, with `--set` changes. */
export function loadConfig(fileOrShippedName: string, set: readonly string[] = []): RungConfig {
  return loadLocatedConfigs([fileOrShippedName], { set })[0].config;
}

export interface LocatedConfig {
  config: RungConfig;
  /** The file's content, with the overrides. */
  content: unknown;
  /** Where a field was given: "--set", "--device", or its file and line. */
  placeOf: (path: Path) => string;
  /** False where it came over a network, so that neither it nor an override may name a file. */
  readsFiles: boolean;
  /** The `--set` arguments that reach it. */
  overrides: { text: string; path: string[]; isChange: boolean }[];
}

function reread(
  located: LocatedConfig,
  content: object,
  option: string,
  isOwn: (path: Path) => boolean,
): LocatedConfig {
  const placeOf = (path: Path): string => (isOwn(path) ? option : located.placeOf(path));
  return { ...located, content, placeOf, config: parseRungConfig(content, placeOf) };
}

function withOverride(located: LocatedConfig, override: Override, path: string[]): LocatedConfig {
  const content = withSource('--set', () => {
    const isProtocol = path.at(-1) === 'protocol';
    const changed = isProtocol
      ? withProtocol(
          located.content,
          located.config,
          located.readsFiles ? resolveProtocol(override.value) : override.value,
        )
      : applyOverride(located.content, located.config, override);
    return located.readsFiles ? (resolveRungFiles(changed) as object) : changed;
  });
  const next = reread(located, content, '--set', (field) => path.every((name, depth) => field[depth] === name));
  const isChange = !sameValue(next.config, located.config);
  return { ...next, overrides: [...located.overrides, { text: override.text, path, isChange }] };
}

/** Each `--set` goes to every rung that has its key, and must reach at least one. */
export function withOverrides(read: readonly LocatedConfig[], { set = [], device }: Overrides): LocatedConfig[] {
  const onDevice = (located: LocatedConfig): LocatedConfig =>
    reread(located, withDevice(located.content, device!), '--device', (path) => path.at(-1) === 'target_backend');
  // The protocol comes first, since it decides which other keys there are.
  const isProtocol = ({ key }: Override): number => Number(/(^|\.)protocol$/i.test(key));
  return set
    .map(parseOverride)
    .sort((a, b) => isProtocol(b) - isProtocol(a))
    .reduce(
      (all, override) => {
        const meant = all.filter(({ config }) => override.rung === null || override.rung === config.rung);
        if (meant.length === 0) throw new InputError(`--set ${override.text}: no file has "rung: ${override.rung}".`);
        const paths = all.map((each) => (meant.includes(each) ? pathOf(rungProtocol(each.config), override) : null));
        if (paths.every((path) => path === null)) throw unknownKey(rungProtocol(meant[0].config), override);
        if (device !== undefined && paths.some((path) => path?.includes('target_backend'))) {
          throw new InputError(`--set ${override.text}: --device sets that already. Leave one of them out.`);
        }
        return all.map((each, index) => (paths[index] ? withOverride(each, override, paths[index]) : each));
      },
      device === undefined ? [...read] : read.map(onDevice),
    );
}

export function loadLocatedConfigs(names: readonly string[], overrides: Overrides): LocatedConfig[] {
  return withOverrides(
    names.map((name) => readConfig(configPath(name))),
    overrides,
  );
}

/** A rung file's content, whose paths start from `folders` or else the working folder. With null, no file is read. */
export function locateConfig(
  value: unknown,
  placeOf: (path: Path) => string,
  folders: readonly string[] | null = [],
): LocatedConfig {
  const content = folders ? withSource(placeOf, () => resolveRungFiles(value, folders)) : value;
  return { config: parseRungConfig(content, placeOf), content, placeOf, readsFiles: folders !== null, overrides: [] };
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
  return locateConfig(value, placeOf, [dirname(path)]);
}

/** A key such as `common`, made up to hold anchors, rather than one of the file's keys or a slip for one. */
function isAnchorHolder(key: string): boolean {
  return Object.keys(rungSchema(DEFAULT_PROTOCOL).shape).every(
    (known) => distance(nameKey(key), nameKey(known)) > known.length / 4,
  );
}
