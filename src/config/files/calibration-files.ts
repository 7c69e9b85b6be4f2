// A user's calibration: IBM's JSON documents under any names, its table in CSV, or a folder that holds them.
import { readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError, messageOf } from '../../common/errors.js';
import { listedWithAnd } from '../../common/format.js';
import { parseFrozenDevice } from '../../devices/device-schema.js';
import type { Device } from '../../devices/device.js';
import { deviceFromIbm } from '../../devices/ibm-reader.js';
import { deviceFromProperties } from '../../devices/properties-alone.js';
import { parseJson } from '../input/json.js';
import { isSection } from '../input/sections.js';
import { propertiesFromCsv } from './calibration-csv.js';
import { readTextFile } from './text.js';
import { warnOfFile } from './warnings.js';

/** In a folder that `export` wrote, it stands in for IBM's two files. */
export const FROZEN_CALIBRATION = 'qratchet-calibration.json';

/** Where their names do not tell a folder's files apart, up to this many are opened. */
const MAX_OPENED = 16;

export function readJson(file: string): unknown {
  return jsonIn(readTextFile(file), file);
}

function jsonIn(text: string, file: string): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    // Python's NaN, its printed dicts and the like. This parser also says where a fault is.
  }
  return typeof value === 'object' ? value : parseJson(text, file).value;
}

function listFolder(folder: string): string[] {
  try {
    return readdirSync(folder)
      .filter((entry) => /^[^.].*\.(json|csv|tsv)$/i.test(entry))
      .sort();
  } catch (error) {
    throw new InputError(`Cannot read the device folder "${folder}": ${messageOf(error)}`);
  }
}

/** The files that may hold the calibration at `path`. Of several properties files, conf_x.json takes props_x.json. */
export function calibrationFilesAt(path: string): string[] {
  if (!statSync(path).isDirectory()) {
    const swaps = [
      ['properties', 'configuration'],
      ['props', 'conf'],
    ].flatMap((pair) => [pair, pair.toReversed()]);
    const partners = swaps.map(([own, other]) => join(dirname(path), basename(path).replace(own, other)));
    const partner = partners.find(
      (file) => resolve(file) !== resolve(path) && statSync(file, { throwIfNoEntry: false })?.isFile(),
    );
    return partner ? [path, partner] : [path];
  }
  const entries = listFolder(path);
  if (entries.includes(FROZEN_CALIBRATION)) return [join(path, FROZEN_CALIBRATION)];
  const [configurations, properties] = [/^conf.*json$/i, /^prop.*json$/i].map((name) =>
    entries.filter((entry) => name.test(entry)),
  );
  const matching = properties.filter((entry) => entry === configurations[0]?.replace(/^conf/i, 'props'));
  const chosen = [matching, properties.filter((entry) => /^props/i.test(entry)), properties].find(
    ({ length }) => length === 1,
  );
  const names = configurations.length === 1 && chosen ? [...configurations, ...chosen] : entries;
  if (names.length > MAX_OPENED)
    throw new InputError(`${path}: it holds ${names.length} JSON and CSV files. Name the one that is the calibration.`);
  return names.map((name) => join(path, name));
}

interface Document {
  kind: 'configuration' | 'properties' | 'frozen';
  file: string;
  /** `assume` is told what a table lacks. */
  read(assume: (what: string) => void): unknown;
}

function kindOf(json: Record<string, unknown>): Document['kind'] | undefined {
  if ('couplers' in json && 'calibratedAt' in json) return 'frozen';
  if (Array.isArray(json.qubits) && ('gates' in json || 'last_update_date' in json)) return 'properties';
  return 'basis_gates' in json || 'n_qubits' in json ? 'configuration' : undefined;
}

/** By its content, or failing that its name. One file may hold both documents, each under a key. */
function documentsIn(file: string, isAlone: boolean): Document[] {
  const text = readTextFile(file);
  const isTable = !/\.json$/i.test(file) && !/^\s*[[{]/.test(text);
  if (isTable)
    return isAlone || /qubit/i.test(text.slice(0, 4096))
      ? [{ kind: 'properties', file, read: (assume) => propertiesFromCsv(text, file, assume) }]
      : [];
  const json = jsonIn(text, file);
  const parts = isSection(json) && kindOf(json) ? [json] : Object.values(json ?? {}).filter(isSection);
  const found = parts.flatMap((part): Document[] =>
    kindOf(part) ? [{ kind: kindOf(part)!, file, read: () => part }] : [],
  );
  const named = /^conf/i.test(basename(file)) ? 'configuration' : /^prop/i.test(basename(file)) ? 'properties' : null;
  return found.length > 0 || !named ? found : [{ kind: named, file, read: () => json }];
}

/** `files` are those of `calibrationFilesAt(path)`. `namesake` finds a shipped device by IBM's name for it. */
export function readCalibration(
  path: string,
  files: readonly string[],
  namesake: (name: string) => Device | undefined,
): Device {
  const documents = files.flatMap((file) => documentsIn(file, files.length === 1));
  const [frozen, configuration, properties] = (['frozen', 'configuration', 'properties'] as const).map((kind) => {
    const found = documents.filter((document) => document.kind === kind);
    if (found.length <= 1) return found.at(0);
    const names = listedWithAnd(found.map(({ file }) => basename(file)));
    throw new InputError(`${path}: it holds more than one calibration, in ${names}. Name one file.`);
  });
  if (frozen)
    return parseFrozenDevice(
      frozen.read(() => {}),
      frozen.file,
    );
  if (!properties) {
    const held = configuration ? 'only a configuration, which has no errors in it' : 'no calibration';
    throw new InputError(`${path}: it holds ${held}. Give IBM's properties as JSON, or its calibration table as CSV.`);
  }
  const assumed = new Set<string>();
  const assume = (what: string): void => void assumed.add(what);
  try {
    const figures = properties.read(assume);
    const name = basename(resolve(path)).replace(/\.\w+$/, '');
    const device = configuration
      ? deviceFromIbm(configuration.read(assume), figures, assume)
      : deviceFromProperties(figures, name, namesake, assume);
    if (assumed.size > 0) warnOfFile(`${path} lacks some figures, so this is assumed: ${[...assumed].join('; ')}.`);
    return device;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // The reader's messages start with the document at fault.
    const fileOf = (kind: string): string =>
      (kind === 'configuration' && configuration ? configuration : properties).file;
    throw new InputError(error.message.replace(/^(configuration|properties)(?=:)/, fileOf));
  }
}
