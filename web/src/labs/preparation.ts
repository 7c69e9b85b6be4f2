// A lab that judges a learner's preparation with no device: every gate and measurement fails with one chance.
import { bitsOfMask } from '../../../src/circuit/circuit.js';
import { InputError } from '../../../src/common/errors.js';
import { formatFixed, formatPercent } from '../../../src/common/format.js';
import { sum } from '../../../src/common/statistics.js';
import { nameOf } from '../../../src/experiment/analysis/faults.js';
import { type ShotChances, SingleFaults } from '../../../src/experiment/analysis/single-faults.js';
import { deliveredBy } from '../../../src/experiment/measurement/delivered.js';
import { readDraft, readPreparation } from '../../../src/experiment/preparation/validity.js';
import { placementOf, syndromeMask } from '../../../src/experiment/preparation/written.js';
import { slopesOf } from '../../../src/experiment/sweep.js';
import { protocolOf } from '../../../src/protocols/index.js';
import { acceptedState } from '../../../src/sim/fast/evolve.js';
import { type Channel, idealChannels } from '../../../src/sim/noise.js';
import { FAULT_RATES, RATE_KNOB, errorCurve } from './fault-rates.js';
import { checkLimit, choice, defineLab, editor, fields } from './lab.js';
import { NO_CHANCE, operationName } from './trace.js';

const SOURCE = 'The circuit';
const LIMITS = { qubits: 14, operations: 120 };

/** With chance `rate` a gate is followed by one of its Pauli errors, all equally likely, and a measurement is misread. */
function withFaults(channel: Channel, rate: number): Channel {
  if (channel.kind === 'measure') return { ...channel, flip0: rate, flip1: rate };
  if (channel.kind !== 'gate') return channel;
  return { ...channel, depolarizing: rate / (1 - 4 ** -channel.gate.qubits.length) };
}

/** Each single fault of a channel, named as in "X0 Z2", with what becomes of it. */
function faultsAt(simulator: SingleFaults, channel: Channel, position: number): [string, ShotChances | null][] {
  if (channel.kind === 'measure') return [['misread', simulator.afterMisread(position)]];
  if (channel.kind !== 'gate') return [];
  const { qubits } = channel.gate;
  return Array.from({ length: 4 ** qubits.length - 1 }, (_, index) => [
    nameOf(qubits, index + 1).replace(' ', '\u00a0'),
    simulator.afterPauli({ position }, index + 1),
  ]);
}

export const preparation = defineLab({
  title: 'Every single fault of a preparation',
  knobs: {
    qasm: editor('The preparation'),
    protocol: choice('Protocol', ['t_422', 'cz_422']),
    rate: RATE_KNOB,
  },
  compute({ qasm, rate, ...settings }) {
    const protocol = protocolOf(settings);
    const { written } = readDraft(qasm, SOURCE, protocol.state.code.dataQubits.length);
    const body = written.body.filter(({ kind }) => kind !== 'barrier' && kind !== 'delay');
    checkLimit('qubits', placementOf(written).length, LIMITS.qubits);
    checkLimit('operations', body.length, LIMITS.operations);
    if (body.some(({ kind }) => kind === 'if' || kind === 'reset'))
      throw new InputError('This lab takes no "if" and no reset. "qratchet evaluate" takes both.');
    if (written.detectors || readPreparation(protocol, qasm, SOURCE).written.frame)
      throw new InputError(
        'This lab needs a readout register, and takes no parity and no frame. "qratchet evaluate" is freer.',
      );

    const channels = idealChannels(body);
    const postselected = bitsOfMask(syndromeMask(written.registers));
    const detectors = postselected.map((bit) => ({ bits: [bit] }));
    const simulator = new SingleFaults(protocol.state, { channels, detectors, dataQubits: written.dataQubits });
    const places = channels.map((channel, position) => {
      const faults = faultsAt(simulator, channel, position);
      const harmful = faults.filter(([, outcome]) => outcome && outcome.wrong > simulator.faultless.wrong + NO_CHANCE);
      return {
        name: `${position + 1}. ${operationName(body[position])}`,
        total: faults.length,
        harmful: harmful.map(([name]) => name),
      };
    });
    const sweep = FAULT_RATES.map((physical_error) => {
      const noisy = channels.map((channel) => withFaults(channel, physical_error));
      const accepted = acceptedState(noisy, written.dataQubits, postselected);
      return { physical_error, ...deliveredBy(protocol.state, accepted, 'detect') };
    });
    const chosen = sweep[FAULT_RATES.indexOf(rate)];
    return {
      rate,
      error: chosen.logical_infidelity,
      yield: chosen.yield,
      places,
      sweep,
      total: sum(places.map(({ total }) => total)),
      harmful: sum(places.map(({ harmful }) => harmful.length)),
      power: slopesOf(sweep)[1] ?? NaN,
    };
  },
  facts: fields('total', 'harmful', 'error', 'yield', 'power'),
  views: {
    numbers: (data) => ({
      kind: 'stats',
      stats: {
        'Harmful single faults': `${data.harmful} of ${data.total}`,
        [`Logical error at p = ${data.rate}`]: data.error,
        Yield: formatPercent(data.yield),
        'Error grows as p to the power': formatFixed(data.power, 1),
      },
    }),
    faults: ({ places, harmful }) => ({
      kind: 'table',
      title: harmful > 0 ? 'The harmful single faults' : 'No single fault does harm',
      caption:
        'A fault is harmful if a wrong state of the code can then be accepted. "X0 Z2" is X on qubit 0 and Z on qubit 2.',
      head: ['Just after operation', 'Faults'],
      rows: places.filter((place) => place.harmful.length > 0).map((place) => [place.name, place.harmful.join(', ')]),
    }),
    curve: ({ sweep }) => errorCurve({ 'This preparation': sweep }),
  },
});
