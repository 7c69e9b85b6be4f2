// Codes and preparations beside t_422, built by hand.
import { readFileSync, readdirSync } from 'node:fs';
import {
  type Circuit,
  type Operation,
  barrier,
  bitCountOf,
  bitsOfMask,
  gate,
  measure,
} from '../../src/circuit/circuit.js';
import { letterOn, signedMean } from '../../src/circuit/pauli.js';
import { parseQasm } from '../../src/circuit/qasm/parse.js';
import { type CompileOptions, compile } from '../../src/compile/compile.js';
import { packagePath } from '../../src/config/files/package.js';
import type { Device } from '../../src/devices/device.js';
import { EncodedState } from '../../src/experiment/code/encoded-state.js';
import { StabilizerCode } from '../../src/experiment/code/stabilizer-code.js';
import type { CompiledPreparation } from '../../src/experiment/preparation/compiled.js';
import type { Protocol } from '../../src/experiment/protocol.js';
import { acceptedState } from '../../src/sim/fast/evolve.js';
import { type NoiseModel, noisyChannels } from '../../src/sim/noise.js';

/** Each circuit of a folder of fixtures, with the keys of its JSON file. */
export function fixturesIn(folder: string) {
  const read = (file) => readFileSync(packagePath('tests/fixtures', folder, file), 'utf8');
  return readdirSync(packagePath('tests/fixtures', folder))
    .filter((file) => file.endsWith('.qasm'))
    .map((file) => ({
      file,
      circuit: parseQasm(read(file), file),
      ...JSON.parse(read(file.replace('.qasm', '.json'))),
    }));
}

export const czDesign = (name: string) =>
  parseQasm(readFileSync(packagePath('tests/fixtures/cz-designs', `${name}.qasm`), 'utf8'), name);

const T_AMPLITUDES = [1, [Math.SQRT1_2, Math.SQRT1_2]];

// As protocol files give them.
export const CZ_422 = {
  stabilizers: ['XXXX', 'ZZZZ'],
  logical_x: ['IXIX', 'IIXX'],
  logical_z: ['IIZZ', 'IZIZ'],
  state: [1, 1, 1, 0],
};
export const T_STEANE = {
  stabilizers: ['XIXIXIX', 'XXIIXXI', 'XXXXIII', 'ZIZIZIZ', 'ZZIIZZI', 'ZZZZIII'],
  logical_x: ['XXXXXXX'],
  logical_z: ['ZZZZZZZ'],
  state: T_AMPLITUDES,
};
/** The five-qubit code in its graph form, with one stabilizer negated. */
export const T_FIVE = {
  stabilizers: ['-ZIZYY', 'IZYYZ', 'ZYYZI', 'YYZIZ'],
  logical_x: ['ZZZZZ'],
  logical_z: ['XZIIZ'],
  state: T_AMPLITUDES,
};

export const targetOf = (file) => new EncodedState(new StabilizerCode(file), file.state);

/** The gates that measure a stabilizer with one ancilla, which reads 0 in the code. */
export function checkGates(stabilizer: string, ancilla: number): Operation[] {
  const width = stabilizer.replace('-', '').length;
  const controlled = [...Array(width).keys()].flatMap((qubit) => {
    const letter = letterOn(stabilizer, qubit);
    if (letter === 'Y') return [gate('sdg', [qubit]), gate('cx', [ancilla, qubit]), gate('s', [qubit])];
    return letter === 'I' ? [] : [gate(letter === 'X' ? 'cx' : 'cz', [ancilla, qubit])];
  });
  const sign = stabilizer.startsWith('-') ? [gate('z', [ancilla])] : [];
  return [gate('h', [ancilla]), ...controlled, ...sign, gate('h', [ancilla])];
}

const cxs = (...pairs: number[][]) => pairs.map((pair) => gate('cx', pair));
const hs = (...qubits: number[]) => qubits.map((qubit) => gate('h', [qubit]));

export const STEANE_ENCODER = [
  ...hs(2, 0, 1, 3),
  gate('t', [2]),
  ...cxs([2, 4], [2, 5], [0, 2], [0, 4], [0, 6], [1, 2], [1, 5], [1, 6], [3, 4], [3, 5], [3, 6]),
];

export const FIVE_ENCODER = [
  ...hs(4),
  gate('t', [4]),
  ...cxs([4, 3], [3, 2], [2, 1], [1, 0]),
  ...hs(0, 1, 2, 3, 4),
  ...[0, 1, 2, 3, 4].map((qubit) => gate('cz', [qubit, (qubit + 1) % 5])),
  gate('z', [0]),
];

/** An encoder, its first `count` stabilizers measured, and the readout. With `reuse`, one ancilla is reset each time. */
export function checkedEncoder(file, encoder: Operation[], count: number, reuse = false): Circuit {
  const width = file.logical_x[0].length;
  const checks = file.stabilizers.slice(0, count).flatMap((stabilizer, bit) => {
    const ancilla = width + (reuse ? 0 : bit);
    const fresh = reuse && bit > 0 ? [{ kind: 'reset', qubits: [ancilla] }] : [];
    return [...fresh, ...checkGates(stabilizer, ancilla), measure(ancilla, bit)];
  });
  const readout = [...Array(width).keys()].map((qubit) => measure(qubit, count + qubit));
  const registers = [
    { name: 'syndrome', size: count },
    { name: 'readout', size: width },
  ];
  return { registers, operations: [...encoder, ...checks, ...readout] };
}

const syndromeMask = ({ registers: [first] }: Circuit) => (first.name === 'syndrome' ? 2 ** first.size - 1 : 0);

/** A circuit whose last register is `readout`, split where that is measured. */
export function asPreparation(circuit: Circuit): CompiledPreparation {
  const first = bitCountOf(circuit) - circuit.registers.at(-1).size;
  const isReadout = (operation) => operation.kind === 'measure' && operation.bit >= first;
  const acceptance = circuit.operations.filter(isReadout).sort((a, b) => a.bit - b.bit);
  const dataQubits = acceptance.map(({ qubits }) => qubits[0]);
  return {
    registers: circuit.registers,
    body: circuit.operations.filter((operation) => !isReadout(operation)),
    endings: { acceptance },
    placement: dataQubits,
    dataQubits,
    encoder: { operations: [], dataQubits },
  };
}

/** A protocol for one circuit. Its witness is the chance that the stabilizer made of Zs, if it has one, reads +1. */
export function protocolFor(file, circuit: Circuit): Protocol {
  const state = targetOf(file);
  const visible = state.code.group.findLast(
    (member) => /^-?[IZ]+$/.test(member) && signedMean(state.physical, member) > 0,
  );
  return {
    name: 'by_hand',
    state,
    fields: {},
    prepare: () => ({
      encoder: [],
      checks: [],
      outputQubits: state.code.dataQubits,
      postselected: syndromeMask(circuit),
    }),
    settings: {},
    metrics: {},
    estimate: (mean) => ({ logical_magic_witness: { value: (1 + mean('acceptance', visible).value) / 2, error: 0 } }),
  };
}

/** The figures of the accepted state just before `readout`. */
export function delivered(target: EncodedState, circuit: Circuit, device: Device, model: NoiseModel) {
  const { body, endings, dataQubits } = asPreparation(circuit);
  const channels = noisyChannels([...body, ...endings.acceptance], device, model).filter(
    (channel) => !(channel.kind === 'measure' && channel.bit >= endings.acceptance[0].bit),
  );
  const state = acceptedState(channels, dataQubits, bitsOfMask(syndromeMask(circuit)));
  return { acceptance_rate: state[0], ...target.qualityOf(state) };
}

/** With a barrier before the readout, so that a compiler keeps the phases of the delivered state. */
export function withStateKept(circuit: Circuit): Circuit {
  const { body, endings, dataQubits } = asPreparation(circuit);
  return { ...circuit, operations: [...body, barrier(dataQubits), ...endings.acceptance] };
}

export const withoutBarriers = (circuit: Circuit): Circuit => ({
  ...circuit,
  operations: circuit.operations.filter(({ kind }) => kind !== 'barrier'),
});

/** A preparation's compilations. A misread `readout` adds no logical error, and a misread check adds little. */
export function compilePreparation(circuit: Circuit, device: Device, options: Partial<CompileOptions>): Circuit[] {
  const bits = circuit.registers.flatMap(({ name, size }) =>
    Array.from({ length: size }, () => ({ weight: name === 'readout' ? 0 : 0.25, readsZero: name === 'syndrome' })),
  );
  const all = {
    level: 3,
    layout: 'sabre',
    routing: 'sabre',
    approximationDegree: 1,
    seed: 0,
    weights: { scheduled: true, bits },
    ...options,
  } as const;
  return compile(withStateKept(circuit).operations, device, all).map(({ operations }) =>
    withoutBarriers({ ...circuit, operations }),
  );
}
