import { deflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { decodeResults } from '../../src/ibm/results.js';
import { RESULT_SHAPES, wrap } from './ibm-documents.js';

const decode = (body: unknown, size: number, shots: number) =>
  decodeResults(JSON.stringify(body), [{ registers: [{ name: 'c', size }], shots }])[0];
const plain = (samples: string[], num_bits: number) => ({ results: [{ data: { c: { samples, num_bits } } }] });

function qiskit(array: string, num_bits: number) {
  const fields = { c: wrap('BitArray', { array: wrap('ndarray', array), num_bits }) };
  return wrap('PrimitiveResult', { pub_results: [wrap('SamplerPubResult', { data: wrap('DataBin', { fields }) })] });
}

const TEN_BITS = { '0000000001': 1, '1000000000': 1, '0100000011': 1 };

test('plain samples have bit 0 rightmost, also past 53 bits', () => {
  expect(decode(plain(['0x1', '0x3'], 2), 2, 2)).toEqual({ '01': 1, '11': 1 });
  expect(decode(plain(['0x8000000000000001'], 64), 64, 1)).toEqual({ [`1${'0'.repeat(62)}1`]: 1 });
});

test("Qiskit's encoding, as Qiskit wrote it", () => {
  const array =
    'eJyb7BfqGxDJyFDGUK2eklqcXKRupaBeU2qorqOgnpZfVFKUmBefX5SSChJ3S8wpTgWKF2ckFqQC+RrGOgpGmjoKtQpkAy4GRiYGRmYAHKAbvw==';
  expect(decode(qiskit(array, 10), 10, 3)).toEqual(TEN_BITS);
});

test('a column-major array in version 2 of .npy', () => {
  const header = "{'descr': '|u1', 'fortran_order': True, 'shape': (3, 2), }\n";
  const file = `\x93NUMPY\x02\x00${String.fromCharCode(header.length)}\0\0\0${header}\x00\x02\x01\x01\x00\x03`;
  expect(decode(qiskit(deflateSync(Buffer.from(file, 'latin1')).toString('base64'), 10), 10, 3)).toEqual(TEN_BITS);
});

test("the executor's encoding, as IBM's schema wrote it", () => {
  const body = { data: [{ results: { c: { dtype: 'bool', shape: [3, 2], data: 'eJzjBQAADgAO' } } }] };
  expect(decode(body, 2, 3)).toEqual({ '01': 1, '11': 1, '00': 1 });
});

test.each(Object.entries(RESULT_SHAPES))('%s registers are joined shot by shot', (_, encode) => {
  const registers = [
    { name: 'syndrome', size: 2 },
    { name: 'readout', size: 4 },
  ];
  // The two circuits have the same counts in each register, and differ in which go together.
  const circuits = [
    { registers, shots: [0b0001_00, 0b1110_10, 0b0001_00] },
    { registers, shots: [0b0001_10, 0b1110_00, 0b0001_00] },
  ];
  expect(decodeResults(JSON.stringify(encode(circuits)), Array(2).fill({ registers, shots: 3 }))).toEqual([
    { '000100': 2, '111010': 1 },
    { '000110': 1, '111000': 1, '000100': 1 },
  ]);
});

test.each([
  [plain(['0x1'], 2), /does not hold 2 shots of 2 bits/],
  [plain(['0x1', '0x1'], 3), /does not hold 2 shots of 2 bits/],
  [plain(['0x1', '0x4'], 2), /more than 2 bits/],
  [plain(['0x1', '10'], 2), /not hexadecimal/],
  [{ results: [{ data: {} }] }, /register c/],
  [{ results: [] }, /0 of 1 circuits/],
  ['Traceback', /none of the known shapes/],
])('results that are not what was asked for are refused (%#)', (body, message) => {
  expect(() => decode(body, 2, 2)).toThrow(message);
});
