// `devices` and `devices pull`.
import { readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../common/errors.js';
import { formatPercent } from '../../common/format.js';
import { loadDevice } from '../../config/files/devices.js';
import { prepareFolder, writeAtomically } from '../../config/files/write.js';
import { ABSTRACT_DEVICES, isAbstractDevice } from '../../devices/abstract.js';
import { SHIPPED_DEVICES, canonicalDeviceName, isLiveDevice } from '../../devices/shipped.js';
import { type DeviceSummary, summariseDevice } from '../../devices/summary.js';
import { USUAL_ACCOUNT } from '../../ibm/account.js';
import { pullCalibration } from '../../ibm/backends.js';
import { connectToIbm } from '../../ibm/client.js';
import { type OutputOptions, printResult, table } from '../output.js';

const HEAD = ['device', 'date', 'qubits', 'gate', '1q error', '2q error', 'readout', 'dead'];

function rowOf(device: DeviceSummary): string[] {
  return [
    device.name,
    device.calibrated_at.slice(0, 10),
    String(device.qubits),
    device.gates.slice(0, device.gates.indexOf('rz')).join(' '),
    formatPercent(device.median_one_qubit_error, 2),
    formatPercent(device.median_two_qubit_error, 2),
    formatPercent(device.median_readout_error, 2),
    `${device.dead_qubits.length} / ${device.dead_couplers.length}`,
  ];
}

function listDevices(names: readonly string[], options: OutputOptions): void {
  const lattice = names.map(canonicalDeviceName).find(isAbstractDevice);
  if (lattice)
    throw new InputError(`${lattice} is abstract, and has no calibration to list. Its noise is set by physical_error.`);
  const summaries = (names.length > 0 ? names : SHIPPED_DEVICES).map((name) => summariseDevice(loadDevice(name)));
  printResult(
    options,
    summaries,
    () =>
      `${table(HEAD, summaries.map(rowOf))}\nErrors are medians over live parts. Dead: qubits / couplers.\nAbstract devices, with no calibration: ${ABSTRACT_DEVICES.join(', ')}.`,
  );
}

/** Saves IBM's two documents in a folder, which then serves as a device. */
async function pullDevice(given: string, options: OutputOptions & { out?: string; instance?: string }): Promise<void> {
  const name = canonicalDeviceName(given);
  if (!isLiveDevice(name)) throw new InputError(`"${given}" is not one of IBM's devices. Give a name such as ibm_fez.`);
  const client = await connectToIbm({ ...USUAL_ACCOUNT, instance: options.instance ?? null });
  const { configuration, properties, device } = await pullCalibration(client, name);

  const folder = options.out ?? `./${name}`;
  const files = new Map([
    [`conf_${name}.json`, configuration],
    [`props_${name}.json`, properties],
  ]);
  prepareFolder(folder, '--out');
  const other = readdirSync(folder).find((file) => /^(conf|props).*\.json$/i.test(file) && !files.has(file));
  if (other) throw new InputError(`--out ${folder}: it holds ${other}, and a folder is one device. Name another.`);
  for (const [file, document] of files) writeAtomically(join(folder, file), JSON.stringify(document));
  printResult(
    options,
    { ...summariseDevice(device), path: resolve(folder) },
    () => `Saved ${name} as calibrated at ${device.calibratedAt}. Name ${folder} wherever a device is asked for.`,
  );
}

export function register(program: Command): void {
  const devices = program
    .command('devices')
    .description('list devices with their calibration date, gates, median errors and dead parts')
    .argument('[device...]', 'names, or calibrations as CSV, JSON or folders (default: all shipped)')
    .action(listDevices);
  devices
    .command('pull')
    .description("save today's calibration of one of IBM's devices, for simulation")
    .argument('<name>', 'such as ibm_fez')
    .option('--out <folder>', 'where to save it (default: ./NAME)')
    .option('--instance <instance>', 'the IBM Cloud instance, by CRN or name')
    .action(pullDevice);
}
