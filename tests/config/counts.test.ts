import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeEach, expect, test } from 'vitest';
import { InputError } from '../../src/common/errors.js';
import { loadCounts, parseCircuitCounts, parsePlainCounts } from '../../src/config/files/counts/read.js';
import { reportFileWarningsTo } from '../../src/config/files/warnings.js';
import { COUNTS, samplerResult } from './samples.js';

const folder = mkdtempSync(join(tmpdir(), 'qratchet-counts-'));
afterAll(() => rmSync(folder, { recursive: true }));

let warnings: string[];
beforeEach(() => {
  warnings = [];
  reportFileWarningsTo((message) => warnings.push(message));
});

const REGISTERS = [{ name: 'a', size: 1 }, { name: 'b', size: 2 }]; // prettier-ignore

test.each(COUNTS.map(([text, warning]) => ({ text, warning })))('reads $text', ({ text, warning }) => {
  expect(parsePlainCounts(text, 'f', REGISTERS)).toEqual({ '001': 2, '110': 1 });
  expect(warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
});

test.each([
  ['{"001": 0.854, "110": 0.146}', /shares.*numbers of shots, not shares\.$/],
  ['{"quasi_dists": [{"1": 1.0}], "metadata": [{"shots": 100}]}', /holds shares/],
  ['outcome,probability\n001,1\n', /holds shares/],
  ['{"a": {"1": 2}, "b": {"00": 2}}', /2 sets of counts, such as "a" and "b"/],
  [samplerResult({ fields: { c: [[1], 3] } }, { fields: { c: [[1], 3] } }), /2 sets of counts/],
  ['{"1 00": 2}', /registers have 1, 2 bits from the left, and the circuit's have 2, 1/],
  ['{"001 010": 2}', /unclear which/],
  ['{"0x9": 2}', /"0x9" is not an outcome/],
  ['{"results": [{"data": {"counts": {"0x1": 2}}, "header": {"memory_slots": 5}}]}', /not an outcome/],
  ['{"1": 2, "0": 1}', /not an outcome/],
  ['{"001": 1,\n"0x1": 2}', /line 2: the outcome 001 is given twice/],
  ['outcome,count\n001,2\n110,\n', /line 3: "" is not a whole number/],
  ['outcome,count\n001,1,024\n', /line 2: this row has over 2 cells/],
  ['q0,q1,q2\n1,0,0\n', /columns are not known/],
  [samplerResult({ fields: { c: [[1], 3] } }).replace('"eJ', '"AA'), /array is damaged/],
  ['['.repeat(9999), /nested over/],
])('refuses %j', (text, message) => {
  expect(() => parsePlainCounts(text, 'f', REGISTERS)).toThrow(InputError);
  expect(() => parsePlainCounts(text, 'f', REGISTERS)).toThrow(message);
});

/** Qubit 0 in X and qubit 1 in Z, and then both in Y. */
const BY_BASIS = [
  '{"shots": 3, "counts": {"ZX": {"01": 2, "10": 1}, "YY": {"11": 3}}}',
  "{('X', 'Z'): {'01': 2, '10': 1}, ('Y', 'Y'): {'11': 3}}",
  '{"ZX": ["01", "10", "01"], "YY": {"counts": {"0x3": 3}}, "metadata": {"seed": 1}}',
  '[{"basis": "ZX", "counts": {"01": 2}}, {"basis": "YY", "counts": {"11": 3}}, {"basis": "ZX", "counts": {"10": 1}}]',
  '{"bases": ["ZX", "YY"], "counts": [{"01": 2, "10": 1}, {"11": 3}]}',
  '[{"counts": {"01 1": 1, "01 0": 1, "10 0": 1}, "metadata": {"m_idx": [1, 0], "clbits": [1, 2]}}, {"counts": {"11 0": 3}, "metadata": {"m_idx": [2, 2], "clbits": [1, 2]}}]',
  samplerResult(
    { fields: { c: [[1, 2, 1], 2] }, metadata: { m_idx: [1, 0] } },
    { fields: { c: [[3, 3, 3], 2] }, metadata: { basis: 'YY' } },
  ),
  'basis,outcome,count\nZX,01,2\nZX,10,1\nYY,11,3\n',
  'ZX,01,2\nZX,10,1\nYY,11,3\n',
  'basis,01,10,11\nZX,2,1,\nYY,,,3\n',
  ',ZX,YY\n01,2.0,\n10,1.0,\n11,,3.0\n',
  'outcome;ZX;YY\n01;2;\n10;1;\n11;;3\n',
];

test.each(BY_BASIS)('reads the bases of %j, for tomography and for score alike', (text) => {
  writeFileSync(join(folder, 'counts'), text);
  const [ZX, YY] = [{ '01': 2, '10': 1 }, { '11': 3 }];
  expect(loadCounts(join(folder, 'counts'))).toEqual({ counts: { ZX, YY }, width: 2 });
  if (text.includes("('")) return void expect(warnings).toEqual([expect.stringMatching(/first item as qubit 0/)]);
  expect(parseCircuitCounts(text, 'f', { first: 'ZX', second: 'YY' }, [{ name: 'c', size: 2 }])).toEqual({
    first: ZX,
    second: YY,
  });
});

test("a job's circuits are never matched by their order", () => {
  const text = samplerResult({ fields: { c: [[1], 1] } }, { fields: { c: [[0], 1] } });
  expect(() => parseCircuitCounts(text, 'f', { first: 'Z', second: 'X' }, [{ name: 'c', size: 1 }])).toThrow(
    /names none of the circuits.*metadata/,
  );
});
