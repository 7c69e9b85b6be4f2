// Plans and calibrations are stored by hash and never change, so a worker keeps the ones that it uses.
import { LRUCache } from 'lru-cache';
import type { Calibrations } from '../campaign/execution.js';
import type { FrozenPlan } from '../campaign/rung.js';
import { InputError, suggest } from '../common/errors.js';
import type { Device, DeviceLookup } from '../devices/device.js';
import { toBlob } from './blob-codec.js';
import { getBlob, putBlobs } from './blobs.js';
import type { Database } from './database.js';
import { loadFrozenFilesIn } from './frozen-files.js';

/** A calibration as threads get it: its JSON in shared memory, so that sending it copies nothing. */
export interface SharedDevice {
  hash: string;
  json: Uint8Array;
}

export function shareDevice(hash: string, device: Device): SharedDevice {
  const bytes = Buffer.from(JSON.stringify(device));
  const json = new Uint8Array(new SharedArrayBuffer(bytes.length));
  json.set(bytes);
  return { hash, json };
}

export class BlobCache {
  private readonly values = new LRUCache<string, object>({ max: 200 });
  private readonly shared = new WeakMap<Device, SharedDevice>();

  constructor(private readonly database: Database) {}

  private async get<T extends object>(hash: string): Promise<T> {
    const value = (this.values.get(hash) as T | undefined) ?? (await getBlob<T>(this.database, hash));
    this.values.set(hash, value);
    return value;
  }

  /** Stores values and returns their hashes. */
  async put(values: readonly object[]): Promise<string[]> {
    const blobs = values.map(toBlob);
    await putBlobs(this.database, blobs);
    blobs.forEach(({ hash }, index) => this.values.set(hash, values[index]));
    return blobs.map(({ hash }) => hash);
  }

  async putDevices(byName: Map<string, Device>): Promise<Calibrations> {
    const hashes = await this.put([...byName.values()]);
    return Object.fromEntries([...byName.keys()].map((name, index) => [name, hashes[index]]));
  }

  async plan(hash: string): Promise<FrozenPlan> {
    const isKnown = this.values.has(hash);
    const plan = await this.get<FrozenPlan>(hash);
    if (!isKnown) await loadFrozenFilesIn(this.database, plan);
    return plan;
  }

  async devices(calibrations: Calibrations): Promise<DeviceLookup> {
    const devices = new Map<string, Device>();
    for (const [name, hash] of Object.entries(calibrations)) devices.set(name, await this.get<Device>(hash));
    return (name) => {
      const device = devices.get(name);
      if (device) return device;
      throw new InputError(`The campaign froze no calibration of "${name}". ${suggest(name, [...devices.keys()])}`);
    };
  }

  share(hash: string, device: Device): SharedDevice {
    if (!this.shared.has(device)) this.shared.set(device, shareDevice(hash, device));
    return this.shared.get(device)!;
  }
}
