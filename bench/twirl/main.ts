// How far the twirl is from the truth on the found circuits of the CZ state, heralded and under `realistic`.
import { gate } from '../../src/circuit/circuit.js';
import { table } from '../../src/cli/output.js';
import { formatFixed, formatNumber } from '../../src/common/format.js';
import { Random } from '../../src/common/random.js';
import { deviation, mean } from '../../src/common/statistics.js';
import { withFinalCheck } from '../../src/experiment/code/final-check.js';
import { judgeDelivered, qubitsUsedBy } from '../../src/experiment/measurement/delivered.js';
import { restrictNoiseDevice } from '../../src/experiment/preparation/feasibility.js';
import { postselectionMask } from '../../src/experiment/preparation/preparation-of.js';
import { preparedCircuitOf } from '../../src/experiment/preparation/prepared-circuit.js';
import { findBestWait } from '../../src/experiment/analysis/heralded.js';
import { type Channel, qubitsOfChannel, noiselessGate } from '../../src/sim/channels.js';
import { judgeCircuit } from '../../src/sim/faults/judge.js';
import { firstUnused, twirled } from '../../src/sim/faults/twirled.js';
import { type FoundCircuit, listFound, placeFound } from '../findings/found.js';
import { addedByCoherentErrors } from './coherent.js';

const DRAWS = 12;

/** A measurement of a qubit that is used again reads a copy in its place. */
function withLastMeasurementsOnly(channels: readonly Channel[]): Channel[] {
  let spare = firstUnused(channels).qubit;
  const isUsedAfter = (qubit: number, position: number): boolean =>
    channels
      .slice(position + 1)
      .some((each) => (each.kind === 'gate' || each.kind === 'measure') && qubitsOfChannel(each).includes(qubit));
  return channels.flatMap((channel, position) =>
    channel.kind === 'measure' && isUsedAfter(channel.qubit, position)
      ? [noiselessGate(gate('cx', [channel.qubit, spare])), { ...channel, qubit: spare++ }]
      : [channel],
  );
}

function rowOf(found: FoundCircuit): string[] {
  const { protocol, spec, compiled, devices } = placeFound(found, 'realistic');
  const { waiting, ...judged } = findBestWait(protocol, compiled, spec, devices);
  const device = restrictNoiseDevice(waiting, devices.noiseDevice);
  const whole = judgeDelivered(protocol, waiting, spec, device, 0).logical_infidelity;
  const prepared = preparedCircuitOf(waiting, postselectionMask(protocol, spec), device, 'realistic');
  const checked = (channels: Channel[]) => withFinalCheck(protocol.state, { ...prepared, channels }, 'detect');
  const [all, incoherent] = [
    prepared.channels,
    prepared.channels.filter(({ kind }) => kind !== 'zz' && kind !== 'offset'),
  ].map((channels) => judgeCircuit(checked(twirled(channels)), 0).logical_infidelity);
  const added = addedByCoherentErrors(checked(withLastMeasurementsOnly(prepared.channels)), DRAWS, new Random(0));
  const untwirled = whole - all + incoherent + mean(added);
  return [
    found.path,
    formatNumber(whole),
    `${formatFixed(untwirled / whole, 2)} ± ${formatFixed(deviation(added) / Math.sqrt(DRAWS) / whole, 3)}`,
    judged.twirled ? '' : formatFixed(judged.logical_infidelity / whole, 2),
  ];
}

/** Those of ten qubits show whether the method agrees with a density matrix, which takes minutes on 11 or 12. */
function isChecked(found: FoundCircuit): boolean {
  const width = qubitsUsedBy(placeFound(found, 'scheduled').compiled).length;
  return found.protocol === 'cz_422' && (width <= 10 || width > 12);
}

export function benchTwirl(): void {
  const rows = listFound().filter(isChecked).map(rowOf);
  console.log(table(['circuit', 'twirled error', 'times that, with coherent errors', 'by density matrix'], rows));
}
