// A lab that judges a learner's preparation with no device: every gate and measurement fails with one chance.
import { bitsOfMask } from '../../../src/circuit/circuit.js';
import { pauliAt } from '../../../src/circuit/pauli.js';
import { parseQasm } from '../../../src/circuit/qasm/parse.js';
import { InputError } from '../../../src/common/errors.js';
import { formatFixed, formatPercent } from '../../../src/common/format.js';
import { sum } from '../../../src/common/statistics.js';
import { type FaultOutcome, SingleFaults } from '../../../src/experiment/analysis/single-faults.js';
import { readDraft, readPreparation } from '../../../src/experiment/preparation/validity.js';
import { placementOf, syndromeMask } from '../../../src/experiment/preparation/written.js';
import { protocolOf } from '../../../src/protocols/index.js';
import { acceptedState } from '../../../src/sim/fast/evolve.js';
import { type Channel, idealChannels } from '../../../src/sim/noise.js';
import { choice, defineLab, editor, fields } from './lab.js';
import { checkLimit, drawingOf, operationName } from './trace.js';

const SOURCE = 'The circuit';
const LIMITS = { qubits: 14, operations: 120 };
const FAULT_RATES = [0.0001, 0.0003, 0.001, 0.003, 0.01];
const ROUNDING = 1e-9;

/** With chance `rate` a gate is followed by one of its Pauli errors, all equally likely, and a measurement is misread. */
function withFaults(channel: Channel, rate: number): Channel {
  if (channel.kind === 'measure') return { ...channel, flip0: rate, flip1: rate };
  if (channel.kind !== 'gate') return channel;
  return { ...channel, depolarizing: rate / (1 - 4 ** -channel.gate.qubits.length) };
}

/** Each single fault of a channel, named as in "X0 Z2", with what becomes of it. */
function faultsAt(simulator: SingleFaults, channel: Channel, position: number): [string, FaultOutcome | null][] {
  if (channel.kind === 'measure') return [['misread', simulator.afterMisread(position)]];
  if (channel.kind !== 'gate') return [];
  const { qubits } = channel.gate;
  return Array.from({ length: 4 ** qubits.length - 1 }, (_, index) => {
    const letters = [...pauliAt(index + 1, qubits.length)].reverse();
    const name = letters.flatMap((letter, place) => (letter === 'I' ? [] : letter + qubits[place])).join('\u00a0');
    return [name, simulator.afterPauli({ position }, index + 1)];
  });
}

export const preparation = defineLab({
  title: 'Every single fault of a preparation',
  knobs: {
    qasm: editor('The preparation'),
    protocol: choice('Protocol', ['t_422', 'cz_422']),
    rate: choice('Chance of a fault, p', FAULT_RATES, 0.001),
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
      const harmful = faults.filter(([, outcome]) => outcome && outcome.harm > simulator.faultless.harm + ROUNDING);
      return {
        name: `${position + 1}. ${operationName(body[position])}`,
        total: faults.length,
        harmful: harmful.map(([name]) => name),
      };
    });
    const runs = FAULT_RATES.map((each) => {
      const held = acceptedState(
        channels.map((channel) => withFaults(channel, each)),
        written.dataQubits,
        postselected,
      );
      const { logical_infidelity, codespace_rate } = protocol.state.qualityOf(held);
      return { rate: each, error: logical_infidelity, yield: held[0] * codespace_rate };
    });
    return {
      ...runs.find((run) => run.rate === rate)!,
      circuit: parseQasm(qasm, SOURCE),
      places,
      runs,
      total: sum(places.map(({ total }) => total)),
      harmful: sum(places.map(({ harmful }) => harmful.length)),
      power: Math.log(runs[1].error / runs[0].error) / Math.log(runs[1].rate / runs[0].rate),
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
    circuit: ({ circuit }) => drawingOf(circuit),
    faults: ({ places, harmful }) => ({
      kind: 'table',
      title: harmful > 0 ? 'The harmful single faults' : 'No single fault does harm',
      caption:
        'A fault is harmful if a wrong state of the code can then be accepted. "X0 Z2" is X on qubit 0 and Z on qubit 2.',
      head: ['Just after operation', 'Faults'],
      rows: places.filter((place) => place.harmful.length > 0).map((place) => [place.name, place.harmful.join(', ')]),
    }),
    curve: ({ runs }) => ({
      kind: 'curve',
      title: 'Logical error against the chance of a fault',
      axes: ['Chance of a fault, p', 'Logical error'],
      logarithmic: true,
      line: { label: 'An error of p, to compare', points: FAULT_RATES.map((rate) => ({ x: rate, y: rate })) },
      dots: { label: 'This preparation', points: runs.map((run) => ({ x: run.rate, y: run.error })) },
    }),
  },
});
