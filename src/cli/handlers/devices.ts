import { loadDevice } from '../../config/files/devices.js';
import { SHIPPED_DEVICES } from '../../devices/shipped.js';
import { type DeviceSummary, summariseDevice } from '../../devices/summary.js';
import { type OutputOptions, printResult, table } from '../output.js';

const HEAD = ['device', 'date', 'gates', '1q error', '2q error', 'readout', 'dead qubits', 'dead couplers'];

const percent = (error: number | null): string => (error === null ? '-' : `${(100 * error).toPrecision(2)}%`);

function rowOf(device: DeviceSummary): string[] {
  return [
    device.name,
    device.calibrated_at.slice(0, 10),
    device.gates.join(' '),
    percent(device.median_one_qubit_error),
    percent(device.median_two_qubit_error),
    percent(device.median_readout_error),
    `${device.dead_qubits.length} of ${device.qubits}`,
    `${device.dead_couplers.length} of ${device.couplers}`,
  ];
}

export function listDevices(names: readonly string[], options: OutputOptions): void {
  const summaries = (names.length > 0 ? names : SHIPPED_DEVICES).map((name) => summariseDevice(loadDevice(name)));
  printResult(options, summaries, () => `${table(HEAD, summaries.map(rowOf))}\nErrors are medians over live parts.`);
}
