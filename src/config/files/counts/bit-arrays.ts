// The packed shots in a saved result of IBM's Sampler or Executor.
import { inflateSync } from 'node:zlib';
import { z } from 'zod';
import { type BitsOfShot, unpackBitRows, unpackByteRows } from '../../../circuit/packed-shots.js';
import { InputError } from '../../../common/errors.js';

/** Of all the arrays of one file, once unpacked. */
const MAX_BITS = 2 ** 28;
const MAX_SHOTS = 20_000_000;

export interface RegisterShots {
  shots: number;
  bitsOf: BitsOfShot;
}

const width = z.coerce.number().int().min(1).max(1024);
const wrapped = <T>(value: z.ZodType<T>): z.ZodType<{ __value__: T }> => z.object({ __value__: value });

const hexSamples = z.object({ samples: z.array(z.unknown()), num_bits: width });
const bitArray = wrapped(z.object({ array: wrapped(z.string()), num_bits: width }));
const tensor = z.object({
  dtype: z.literal('bool'),
  shape: z.array(z.coerce.number().int().min(1)).min(2),
  data: z.string(),
});

const SWEEP = 'it holds the shots of several sets of parameters. Save each set apart.';

/** Reads the registers of one file. Its messages are clauses, for the caller to place. */
export class BitArrayReader {
  private bitsLeft = MAX_BITS;
  private shotsLeft = MAX_SHOTS;

  /** Null if `value` is no register. */
  read(value: unknown): RegisterShots | null {
    const register = this.unpacked(value);
    if (register && (this.shotsLeft -= register.shots) < 0)
      throw new InputError(`the limit is ${MAX_SHOTS} shots. Save counts.`);
    return register;
  }

  private unpacked(value: unknown): RegisterShots | null {
    const hex = hexSamples.safeParse(value).data;
    const array = bitArray.safeParse(value).data;
    const packed = tensor.safeParse(value).data;
    if (hex) return fromHex(hex.samples, hex.num_bits);
    if (array) return fromNpy(this.inflated(array.__value__.array.__value__), array.__value__.num_bits);
    return packed ? fromPacked(this.inflated(packed.data), packed.shape) : null;
  }

  private inflated(base64: string): Buffer {
    try {
      const bytes = inflateSync(Buffer.from(base64, 'base64'), { maxOutputLength: this.bitsLeft / 8 });
      this.bitsLeft -= 8 * bytes.length;
      return bytes;
    } catch {
      throw new InputError(
        `an array is damaged, or unpacks past the limit of ${MAX_BITS / 2 ** 23} MiB. Save the result again.`,
      );
    }
  }
}

function fromHex(samples: readonly unknown[], size: number): RegisterShots {
  const known = new Map<unknown, string>();
  for (const sample of new Set(samples)) {
    if (Array.isArray(sample)) throw new InputError(SWEEP);
    const bits = typeof sample === 'string' && /^0x[\da-f]{1,256}$/i.test(sample) ? BigInt(sample).toString(2) : null;
    if (bits === null || bits.length > size)
      throw new InputError(`a sample is not a hexadecimal number of ${size} bits.`);
    known.set(sample, bits.padStart(size, '0'));
  }
  return { shots: samples.length, bitsOf: (shot) => known.get(samples[shot])! };
}

function fromNpy(file: Buffer, size: number): RegisterShots {
  const end = file.indexOf('\n', 12) + 1;
  const header = file.toString('latin1', 0, Math.min(end, 4096));
  const shape = /'shape': \(([\d, ]*)\)/.exec(header)?.[1].match(/\d+/g)?.map(Number) ?? [];
  const [shots, rowBytes] = shape.slice(-2);
  if (shape.slice(0, -2).some((length) => length !== 1)) throw new InputError(SWEEP);
  const isSound = header.startsWith('\x93NUMPY') && header.includes('u1') && rowBytes === Math.ceil(size / 8);
  if (!isSound || file.length !== end + shots * rowBytes)
    throw new InputError('an array does not fit its shape. Save the result again.');
  return { shots, bitsOf: unpackByteRows(file.subarray(end), size, header.includes("'fortran_order': True")) };
}

function fromPacked(data: Buffer, shape: readonly number[]): RegisterShots {
  const [shots, size] = shape.slice(-2);
  if (shape.slice(0, -2).some((length) => length !== 1)) throw new InputError(SWEEP);
  if (data.length !== Math.ceil((shots * size) / 8))
    throw new InputError('an array does not fit its shape. Save the result again.');
  return { shots, bitsOf: unpackBitRows(data, size) };
}
