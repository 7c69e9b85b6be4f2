// From the three shapes of IBM's results to counts.
import { inflateSync } from 'node:zlib';
import { z } from 'zod';
import type { Outcomes, Register } from '../circuit/circuit.js';
import { unpackBitRows, unpackByteRows } from '../circuit/packed-shots.js';
import { jsonOf } from './http.js';

/** One circuit's shots in order, by register. In each string the register's bit 0 is rightmost. */
type Shots = Record<string, string[]>;

const inflated = (base64: string): Buffer => inflateSync(Buffer.from(base64, 'base64'));

function bitsOf(value: bigint, width: number): string {
  const bits = value.toString(2).padStart(width, '0');
  if (bits.length > width) throw new Error(`a sample has more than ${width} bits`);
  return bits;
}

/** Few samples are distinct, so each is converted once and its string is shared. */
function fromHex(samples: string[], width: number): string[] {
  const known = new Map<string, string>();
  return samples.map((sample) => {
    if (!known.has(sample)) {
      if (!/^0x[0-9a-f]+$/i.test(sample)) throw new Error('a sample is not hexadecimal');
      known.set(sample, bitsOf(BigInt(sample), width));
    }
    return known.get(sample)!;
  });
}

function fromNpy(file: Buffer, width: number): string[] {
  const [start, length] = file[6] === 1 ? [10, file.readUInt16LE(8)] : [12, file.readUInt32LE(8)];
  const header = file.toString('latin1', start, start + length);
  const data = file.subarray(start + length);
  const rowBytes = Math.ceil(width / 8);
  const shots = data.length / rowBytes;
  if (file.toString('latin1', 0, 6) !== '\x93NUMPY' || !header.includes('u1') || !Number.isInteger(shots)) {
    throw new Error('an array is not a .npy file of bytes');
  }
  const bitsOfShot = unpackByteRows(data, width, /fortran_order['"]:\s*True/.test(header));
  return Array.from({ length: shots }, (_, shot) => bitsOfShot(shot));
}

function fromPacked(data: Buffer, shape: number[]): string[] {
  const width = shape.at(-1)!;
  const shots = shape.slice(0, -1).reduce((product, size) => product * size, 1);
  if (data.length !== Math.ceil((shots * width) / 8)) throw new Error('an array does not fit its shape');
  const bitsOfShot = unpackBitRows(data, width);
  return Array.from({ length: shots }, (_, shot) => bitsOfShot(shot));
}

function byRegister<T>(register: z.ZodType<T>, decode: (value: T) => string[]): z.ZodType<Shots> {
  return z.record(z.string(), register.transform(decode));
}

function wrapped<T>(value: z.ZodType<T>): z.ZodType<T> {
  return z.object({ __type__: z.string(), __value__: value }).transform((wrapper) => wrapper.__value__);
}

const width = z.int().min(1);

const hexRegisters = byRegister(z.object({ samples: z.array(z.string()), num_bits: width }), (register) =>
  fromHex(register.samples, register.num_bits),
);
const plain = z
  .object({ results: z.array(z.object({ data: hexRegisters })) })
  .transform(({ results }) => results.map(({ data }) => data));

const bitArrays = byRegister(wrapped(z.object({ array: wrapped(z.string()), num_bits: width })), (register) =>
  fromNpy(inflated(register.array), register.num_bits),
);
const qiskitEncoded = wrapped(
  z.object({ pub_results: z.array(wrapped(z.object({ data: wrapped(z.object({ fields: bitArrays })) }))) }),
).transform(({ pub_results }) => pub_results.map(({ data }) => data.fields));

const tensors = byRegister(
  z.object({ dtype: z.literal('bool'), shape: z.array(width).min(2), data: z.string() }),
  (tensor) => fromPacked(inflated(tensor.data), tensor.shape),
);
const executor = z
  .object({ data: z.array(z.object({ results: tensors })) })
  .transform(({ data }) => data.map(({ results }) => results));

export interface ExpectedResult {
  /** In the order declared. */
  registers: readonly Register[];
  shots: number;
}

/** Joins the registers shot by shot, the first rightmost. Their separate counts would lose which shots were accepted. */
function countsOf(shots: Shots, expected: ExpectedResult): Outcomes {
  const columns = expected.registers.map(({ name, size }) => {
    const column = Object.hasOwn(shots, name) ? shots[name] : [];
    if (column.length === expected.shots && column[0].length === size) return column;
    throw new Error(`the register ${name} does not hold ${expected.shots} shots of ${size} bits`);
  });
  const counts: Outcomes = {};
  for (let shot = 0; shot < expected.shots; shot++) {
    const bits = columns.reduce((low, column) => column[shot] + low, '');
    counts[bits] = (counts[bits] ?? 0) + 1;
  }
  return counts;
}

/** The counts of each circuit, in the order sent. Throws unless the results hold exactly what was asked for. */
export function decodeResults(text: string, expected: readonly ExpectedResult[]): Outcomes[] {
  if (text.trim() === '') throw new Error('IBM holds no results');
  const { data: circuits } = z.union([plain, qiskitEncoded, executor]).safeParse(jsonOf(text));
  if (!circuits) throw new Error('they have none of the known shapes');
  if (circuits.length !== expected.length)
    throw new Error(`they hold ${circuits.length} of ${expected.length} circuits`);
  return circuits.map((shots, index) => countsOf(shots, expected[index]));
}
