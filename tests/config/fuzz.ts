// Seeded changes to good files. Each reader must end in a sound result or an InputError.
import { expect, test } from 'vitest';
import { bitCountOf, flattenBranches } from '../../src/circuit/circuit.js';
import { GATE_SHAPES } from '../../src/circuit/gates.js';
import { parseQasm } from '../../src/circuit/qasm/parse.js';
import { InputError } from '../../src/common/errors.js';
import { Random } from '../../src/common/random.js';
import { propertiesFromCsv } from '../../src/config/files/calibration-csv.js';
import { parsePlainCounts } from '../../src/config/files/counts/read.js';
import { reportFileWarningsTo } from '../../src/config/files/warnings.js';
import { parseJson } from '../../src/config/input/json.js';
import { deviceFromProperties } from '../../src/devices/properties-alone.js';
import { PROGRAMS } from '../circuit/programs.js';
import { COUNTS, TABLE, documents } from './samples.js';

const PIECES = [
  ...'[](){};:,$-*/=@#"\'\n\t\\é',
  ...'0 -1 1e999 0.5 99999999999 NaN null constructor __proto__'.split(' '),
];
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
        ends.refused++;
      }
    }
    expect(Math.min(ends.read, ends.refused)).toBeGreaterThan(rounds / 50);
  });
}
