// Writes src/devices/snapshots/ from IBM's files: npx tsx scripts/make-snapshots.ts FOLDER
// FOLDER holds one folder for each device (berlin, boston, ...), as qiskit-ibm-runtime's fake_provider/backends does.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadDevice } from '../src/config/files/devices.js';
import { packagePath } from '../src/config/files/package.js';
import type { Device } from '../src/devices/device.js';
import { SHIPPED_DEVICES, type Snapshot } from '../src/devices/shipped.js';

function snapshotOf(device: Device): Snapshot {
  return {
    ...device,
    qubits: device.qubits.map((qubit) => [
      qubit.t1,
      qubit.t2,
      qubit.readoutError,
      qubit.probMeas1Prep0,
      qubit.probMeas0Prep1,
      qubit.readoutDuration,
      qubit.operational,
      Object.fromEntries(Object.entries(qubit.gates).map(([name, gate]) => [name, [gate.error, gate.duration]])),
      ...((qubit.initError === undefined ? [] : [qubit.initError]) as [number?]),
    ]),
    couplers: device.couplers.map((link) => [link.gate, ...link.qubits, link.error, link.duration, link.operational]),
  };
}

const source = process.argv[2];
if (!source) throw new Error("Name the folder that holds IBM's files, one folder for each device.");
for (const name of SHIPPED_DEVICES) {
  const device = { ...loadDevice(join(source, name.replace('fake_', ''))), name };
  const oneRowEachLine = JSON.stringify(snapshotOf(device)).replace(/(\],|:\[)\[/g, '$1\n[');
  writeFileSync(packagePath('src/devices/snapshots', `${name}.json`), `${oneRowEachLine}\n`);
}
