import { ABSTRACT_DEVICES } from './abstract.js';
import type { Coupler, Device, NativeTwoQubitGate, Qubit } from './device.js';

/** Each has a file snapshots/<name>.json. */
export const SHIPPED_DEVICES: readonly string[] = [
  'fake_aachen',
  'fake_berlin',
  'fake_boston',
  'fake_brisbane',
  'fake_brussels',
  'fake_fez',
  'fake_kingston',
  'fake_kyoto',
  'fake_marrakesh',
  'fake_miami',
  'fake_perth',
  'fake_pittsburgh',
  'fake_sherbrooke',
  'fake_strasbourg',
  'fake_torino',
];

/** Every device that needs no file of the user's: the snapshots, and the abstract ones. */
export const BUILT_IN_DEVICES: readonly string[] = [...SHIPPED_DEVICES, ...ABSTRACT_DEVICES];

/** `FakeBrisbaneV2` is `fake_brisbane` and `IBM_Fez` is `ibm_fez`. Anything else, such as a folder, is unchanged. */
export function canonicalDeviceName(name: string): string {
  const lower = name.trim().toLowerCase();
  const shipped = lower.replace(/^fake[_-]?([a-z]+?)(_?v2)?$/, 'fake_$1');
  if (SHIPPED_DEVICES.includes(shipped)) return shipped;
  const lattice = ABSTRACT_DEVICES.find((each) => each.replaceAll('_', '') === lower.replace(/[ _-]/g, ''));
  if (lattice) return lattice;
  return /^ibm_[a-z]+$/.test(lower) ? lower : name;
}

type QubitRow = [
  t1: number | null,
  t2: number | null,
  readoutError: number,
  probMeas1Prep0: number,
  probMeas0Prep1: number,
  readoutDuration: number,
  operational: boolean,
  gates: Record<string, [error: number, duration: number]>,
  initError?: number,
];

type CouplerRow = [NativeTwoQubitGate, control: number, target: number, error: number, duration: number, live: boolean];

/** A device with its qubits and couplers as rows, which loses nothing and takes half the space. */
export type Snapshot = Omit<Device, 'qubits' | 'couplers'> & { qubits: QubitRow[]; couplers: CouplerRow[] };

function qubitFromRow(row: QubitRow): Qubit {
  const [t1, t2, readoutError, probMeas1Prep0, probMeas0Prep1, readoutDuration, operational, pairs, initError] = row;
  const gates = Object.fromEntries(
    Object.entries(pairs).map(([name, [error, duration]]) => [name, { error, duration }]),
  );
  const qubit = { t1, t2, readoutError, probMeas1Prep0, probMeas0Prep1, readoutDuration, operational, gates };
  return initError === undefined ? qubit : { ...qubit, initError };
}

function couplerFromRow([gate, control, target, error, duration, operational]: CouplerRow): Coupler {
  return { gate, qubits: [control, target], error, duration, operational };
}

/** `json` is the parsed content of one of our own snapshot files, so it is not checked. */
export function deviceFromSnapshot(json: unknown): Device {
  const snapshot = json as Snapshot;
  return { ...snapshot, qubits: snapshot.qubits.map(qubitFromRow), couplers: snapshot.couplers.map(couplerFromRow) };
}

/** Whether a name means one of IBM's own machines. Any other device is simulated. */
export function isLiveDevice(name: string): boolean {
  return /^ibm_\w+$/.test(name);
}
