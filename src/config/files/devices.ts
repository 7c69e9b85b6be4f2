import { readFileSync, readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError, messageOf, suggest } from '../../common/errors.js';
import { parseFrozenDevice } from '../../devices/device-schema.js';
import type { Device } from '../../devices/device.js';
import { deviceFromIbm } from '../../devices/ibm-reader.js';
import { SHIPPED_DEVICES, canonicalDeviceName, deviceFromSnapshot } from '../../devices/shipped.js';
import { packagePath } from './package.js';
import { readTextFile } from './text.js';

/** In a folder that `export` wrote, it stands in for IBM's two files. */
export const FROZEN_CALIBRATION = 'qratchet-calibration.json';

const BRING_YOUR_OWN =
  'To bring your own, name a folder that holds IBM\'s conf*.json and props*.json; "qratchet devices pull ibm_NAME" saves one.';

const shipped = new Map<string, Device>();

/** By absolute path. `version` changes with the files, so a long-lived worker sees a new calibration. */
const folders = new Map<string, { version: string; device: Device }>();

/** A shipped device by name. It never reads a path that the caller chose. */
export function loadShippedDevice(given: string): Device {
  const name = canonicalDeviceName(given);
  if (!SHIPPED_DEVICES.includes(name)) {
    throw new InputError(`Unknown device "${given}". ${suggestDevice(name)} ${BRING_YOUR_OWN}`);
  }
  let device = shipped.get(name);
  if (!device) {
    device = deviceFromSnapshot(JSON.parse(readFileSync(packagePath('src/devices/snapshots', `${name}.json`), 'utf8')));
    shipped.set(name, device);
  }
  return device;
}

/** A shipped device by name, or the device in a folder that holds IBM's conf*.json and props*.json. */
export function loadDevice(nameOrFolder: string): Device {
  const name = canonicalDeviceName(nameOrFolder);
  if (SHIPPED_DEVICES.includes(name)) return loadShippedDevice(name);
  const files = filesIn(nameOrFolder);
  const version = files.map(versionOf).join();
  const known = folders.get(resolve(nameOrFolder));
  if (known?.version === version) return known.device;
  const device = files.length === 1 ? parseFrozenDevice(readJson(files[0]), files[0]) : readDevice(files[0], files[1]);
  folders.set(resolve(nameOrFolder), { version, device });
  return device;
}

function suggestDevice(name: string): string {
  const match = `fake_${name.toLowerCase().replace(/^ibmq?_/, '')}`;
  return suggest(SHIPPED_DEVICES.includes(match) ? match : name, SHIPPED_DEVICES);
}

function listFolder(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT')
      throw new InputError(`Unknown device "${folder}". ${suggestDevice(folder)} ${BRING_YOUR_OWN}`);
    if (code === 'ENOTDIR') throw new InputError(`The device "${folder}" is a file. Name the folder that holds it.`);
    throw new InputError(`Cannot read the device folder "${folder}": ${messageOf(error)}`);
  }
}

function onlyFile(folder: string, entries: readonly string[], prefix: string): string {
  const found = entries.filter((entry) => new RegExp(`^${prefix}.*\\.json$`, 'i').test(entry));
  if (found.length === 1) return found[0];
  const held = found.length === 0 ? 'none' : found.join(' and ');
  throw new InputError(`${folder}: a device folder needs exactly one ${prefix}*.json, and this holds ${held}.`);
}

/** The configuration and the properties. Of several properties files, conf_x.json takes props_x.json. */
function filesIn(folder: string): string[] {
  const entries = listFolder(folder);
  if (entries.includes(FROZEN_CALIBRATION)) return [join(folder, FROZEN_CALIBRATION)];
  const configuration = onlyFile(folder, entries, 'conf');
  const match = configuration.replace(/^conf/i, 'props');
  const properties = entries.includes(match) ? match : onlyFile(folder, entries, 'props');
  return [join(folder, configuration), join(folder, properties)];
}

function versionOf(file: string): string {
  const stats = statSync(file, { throwIfNoEntry: false });
  return `${file}:${stats?.size}:${stats?.ctimeMs}`;
}

export function readJson(file: string): unknown {
  const text = readTextFile(file);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(`${file} is not JSON: ${messageOf(error)}. Use the file as IBM serves it.`);
  }
}

function readDevice(configurationFile: string, propertiesFile: string): Device {
  const [configuration, properties] = [readJson(configurationFile), readJson(propertiesFile)];
  try {
    return deviceFromIbm(configuration, properties);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // The reader's messages start with the document at fault.
    const fileOf = (document: string): string => (document === 'properties' ? propertiesFile : configurationFile);
    throw new InputError(error.message.replace(/^(configuration|properties)/, fileOf));
  }
}
