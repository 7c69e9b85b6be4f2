// Seeded changes to good files. Each reader must end in a sound result or an InputError.
import { expect, test } from 'vitest';
import { bitCountOf, flattenBranches } from '../../src/circuit/circuit.js';
import { GATE_SHAPES } from '../../src/circuit/gates.js';
import { parseQasm } from '../../src/circuit/qasm/parse.js';
import { readStim } from '../../src/circuit/stim/read.js';
import { InputError } from '../../src/common/errors.js';
import { Random } from '../../src/common/random.js';
import { propertiesFromCsv } from '../../src/config/files/calibration-csv.js';
import { parsePlainCounts } from '../../src/config/files/counts/read.js';
import { reportFileWarningsTo } from '../../src/config/files/warnings.js';
import { parseJson } from '../../src/config/input/json.js';
import { withSource } from '../../src/config/input/schema-reader.js';
import { parseYaml } from '../../src/config/input/yaml.js';
import { parseProtocol } from '../../src/config/protocol.js';
import { deviceFromProperties } from '../../src/devices/properties-alone.js';
import { PROGRAMS } from '../circuit/programs.js';
import { randomStim } from '../support/stim-circuits.js';
import { COUNTS, TABLE, documents } from './samples.js';

const PIECES = [
  ...'[](){};:,$-*/=@#"\'\n\t\\é',
  ...'0 -1 1e999 0.5 99999999999 NaN null constructor __proto__'.split(' '),
];
const RAW_VALIDATOR = /Invalid (input|option|string)|Too (small|big):|Unrecognized key|invalid_type/;
const isFigure = (value: unknown): boolean => typeof value !== 'number' || (value >= 0 && value < Infinity);

function checkCircuit(text: string): void {
  const circuit = parseQasm(text, 'fuzz');
  const isSound = flattenBranches(circuit.operations).every((each) => {
    if (!each.qubits.every(Number.isInteger) || new Set(each.qubits).size < each.qubits.length) return false;
    if (each.kind === 'gate')
      return (
        each.params.every(Number.isFinite) &&
        String(GATE_SHAPES[each.name]) === String([each.qubits.length, each.params.length])
      );
    return each.kind === 'measure' ? each.bit < bitCountOf(circuit) : each.kind !== 'delay' || isFigure(each.duration);
  });
  expect(isSound, text).toBe(true);
}

function checkDevice(properties: unknown, text: string): void {
  JSON.stringify(
    deviceFromProperties(
      properties,
      'fuzz',
      () => undefined,
      () => {},
    ),
    (_, value) => (isFigure(value) ? value : expect.fail(text)),
  );
}

function checkCounts(text: string): void {
  const counts = Object.entries(
    parsePlainCounts(text, 'fuzz', [
      { name: 'a', size: 1 },
      { name: 'b', size: 2 },
    ]),
  );
  expect(
    counts.every(([bits, count]) => /^[01]{3}$/.test(bits) && Number.isInteger(count) && count >= 0),
    text,
  ).toBe(true);
}

function checkStim(text: string): void {
  const { steps, bitCount, detectors, observables } = readStim(text, 'fuzz');
  const isRecord = (bit: number): boolean => Number.isInteger(bit) && bit >= 0 && bit < bitCount;
  const isChance = (chance: number): boolean => chance >= -1e-12 && chance <= 1 + 1e-12;
  const isSound =
    [...detectors, ...observables].every(({ bits }) => bits.every(isRecord)) &&
    steps.every(({ noise, record }) => [...(noise?.chances ?? []), record?.misread ?? 0].every(isChance)) &&
    flattenBranches(steps.flatMap(({ operations }) => operations)).every(
      (each) =>
        each.qubits.every((qubit) => Number.isInteger(qubit) && qubit >= 0) &&
        new Set(each.qubits).size === each.qubits.length &&
        (each.kind !== 'gate' || each.params.every(Number.isFinite)) &&
        (each.kind !== 'measure' || isRecord(each.bit)),
    );
  expect(isSound, text).toBe(true);
}

/** What is read is in the stored form, so reading that again changes nothing. */
function checkProtocol(text: string): void {
  const read = withSource('fuzz', () => parseProtocol(parseYaml(text, 'fuzz').value));
  expect(parseProtocol({ ...read, circuits: {} }), text).toEqual(read);
}

const PROTOCOLS = [
  'stabilizers: [-IZZ, ZZI, -ZIZ]\nlogical_x: [XXX]\nlogical_z: [ZII]\nstate: [0.9+0.j, (0.1-0.3j)]\n',
  'stabilizers: [Z1 Z2, Z2*Z3, Z_1Z_3]\nlogical_x: [X1X2X3]\nlogical_z: [IIZ]\nstate: T\n',
  'pauli_order: stim\nstabilizers:\n  - +XZZX_\n  - -_XZZX\n  - X_XZZ\n  - ZX_XZ\nlogical_x: XXXXX\nlogical_z: ZZZZZ\nstate: [1, [0, 1]]\n',
  'name: c\nhx: [[1, 1, 1, 1]]\nhz: [1111, 0000]\nlx: [1 0 1 0, 1 1 0 0]\nlz: [1100, 1010]\nstate: [zero, plus]\n',
  'name: c\ncheck_matrix: |\n  1 1 1 1 | 0 0 0 0\n  0 0 0 0 | 1 1 1 1\nstate: zero\n',
];

const STIM = [
  'QUBIT_COORDS(0, 1) 0\nRX 0\nREPEAT 2 {\n  CX 0 1\n  MR(0.01) !1\n  DETECTOR(1, 0) rec[-1]\n  SHIFT_COORDS(0, 1)\n}\nCZ rec[-1] 0\nMPP X0*Z1\nOBSERVABLE_INCLUDE(0) rec[-1]\n',
  'E(0.1) X0 Y1\nELSE_CORRELATED_ERROR(0.2) Z1\nPAULI_CHANNEL_1(0.1, 0, 0.2) 0\nHERALDED_ERASE(0.1) 1\nMPAD 0 1\nSPP X0*Y1\nR_Z(0.25) 0\nTICK\nMZZ 0 1\n',
  randomStim(1),
];

const MORE_PROGRAMS = [
  'c = measure q; if (c[0] && !c[1]) x q[0]; else { ctrl @ pow(0.5) @ h q[0], q[1]; } switch (c) { case 1, 2 { x q[0]; } default { } }',
  'gate g(t) a, b { negctrl @ inv @ rx(t) a, b; } pow(0.3) @ g(1) q[0], q[1];\n#pragma braket unitary([[0, 1.0im], [1.0, 0]]) q[0]\n',
];

const READERS: [name: string, samples: string[], check: (text: string) => void][] = [
  [
    'OpenQASM',
    [...PROGRAMS.map(([text]) => text), ...MORE_PROGRAMS].map((text) =>
      /qreg/.test(text) ? text : `qubit[4] q; bit[4] c; ${text}`,
    ),
    checkCircuit,
  ],
  [
    'a calibration table',
    [TABLE, TABLE.replaceAll('"', '')],
    (text) =>
      checkDevice(
        propertiesFromCsv(text, 'fuzz', () => {}),
        text,
      ),
  ],
  ['properties', [JSON.stringify(documents().properties)], (text) => checkDevice(parseJson(text, 'fuzz').value, text)],
  ['counts', COUNTS.map(([text]) => text), checkCounts],
  ['Stim', STIM, checkStim],
  ['a protocol', PROTOCOLS, checkProtocol],
];

export function fuzzReaders(seed: string, rounds: number): void {
  reportFileWarningsTo(() => {});
  test.each(READERS)('%s ends in a sound result or an InputError, whatever is done to it', (name, samples, check) => {
    const random = new Random(seed, name);
    const vocabulary = samples.flatMap((text) => text.split(/\b/));
    const ends = { read: 0, refused: 0 };
    for (let round = 0; round < rounds; round++) {
      const words = random.pick(samples).split(/\b/);
      for (let edits = 1 + random.below(2); edits > 0; edits--) {
        const place = random.below(words.length);
        const alike = vocabulary.filter((word) => /\w/.test(word) === /\w/.test(words[place] ?? ''));
        if (random.below(2)) words[place] = random.pick(alike);
        else words.splice(place, random.below(3), random.pick(PIECES));
      }
      try {
        check(words.join(''));
        ends.read++;
      } catch (error) {
        if (!(error instanceof InputError))
          throw new Error(`${String(error)}, from: ${words.join('')}`, { cause: error });
        if (RAW_VALIDATOR.test(error.message)) expect.fail(`${error.message}, from: ${words.join('')}`);
        ends.refused++;
      }
    }
    expect(Math.min(ends.read, ends.refused)).toBeGreaterThan(rounds / 50);
  });
}
