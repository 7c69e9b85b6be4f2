import { existsSync, readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError, suggest } from '../../common/errors.js';
import { abstractDevice, isAbstractDevice } from '../../devices/abstract.js';
import type { Device } from '../../devices/device.js';
import { BUILT_IN_DEVICES, SHIPPED_DEVICES, canonicalDeviceName, deviceFromSnapshot } from '../../devices/shipped.js';
import { calibrationFilesAt, readCalibration } from './calibration-files.js';
import { packagePath } from './package.js';

const BRING_YOUR_OWN =
  'To bring your own, name IBM\'s calibration table (CSV), its properties (JSON), or a folder that holds them; "qratchet devices pull ibm_NAME" saves one.';

const shipped = new Map<string, Device>();

/** By absolute path. `version` changes with the files, so a long-lived worker sees a new calibration. */
const brought = new Map<string, { version: string; device: Device }>();

/** A shipped or abstract device by name. It never reads a path that the caller chose. */
export function loadShippedDevice(given: string): Device {
  const name = canonicalDeviceName(given);
  if (isAbstractDevice(name)) return abstractDevice(name);
  if (!SHIPPED_DEVICES.includes(name)) refuseUnknown(given);
  let device = shipped.get(name);
  if (!device) {
    device = deviceFromSnapshot(JSON.parse(readFileSync(packagePath('src/devices/snapshots', `${name}.json`), 'utf8')));
    shipped.set(name, device);
  }
  return device;
}

/** A shipped device by name, or the calibration in a file or a folder. */
export function loadDevice(nameOrPath: string): Device {
  const name = canonicalDeviceName(nameOrPath);
  if (BUILT_IN_DEVICES.includes(name)) return loadShippedDevice(name);
  if (!existsSync(nameOrPath)) refuseUnknown(nameOrPath);
  const files = calibrationFilesAt(nameOrPath);
  const version = files.map(versionOf).join();
  const known = brought.get(resolve(nameOrPath));
  if (known?.version === version) return known.device;
  const device = readCalibration(nameOrPath, files, (own) => {
    const snapshot = snapshotOf(own);
    return snapshot === undefined ? undefined : loadShippedDevice(snapshot);
  });
  brought.set(resolve(nameOrPath), { version, device });
  return device;
}

/** `fake_fez` for `ibm_fez`. */
function snapshotOf(name: string): string | undefined {
  return SHIPPED_DEVICES.find((each) => each === `fake_${name.toLowerCase().replace(/^ibmq?_/, '')}`);
}

function refuseUnknown(given: string): never {
  throw new InputError(
    `Unknown device "${given}". ${suggest(snapshotOf(given) ?? given, BUILT_IN_DEVICES)} ${BRING_YOUR_OWN}`,
  );
}

function versionOf(file: string): string {
  const stats = statSync(file, { throwIfNoEntry: false });
  return `${file}:${stats?.size}:${stats?.ctimeMs}`;
}
