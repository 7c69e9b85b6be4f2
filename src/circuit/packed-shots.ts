// The two ways in which IBM packs a register's shots into bytes. Callers check that the bytes fit the shape.

/** From a shot's number to its bits, with bit 0 rightmost. */
export type BitsOfShot = (shot: number) => string;

const BYTES = Array.from({ length: 256 }, (_, byte) => byte.toString(2).padStart(8, '0'));

/** The body of NumPy's array of bytes, in which each shot is one big-endian integer. */
export function unpackByteRows(data: Uint8Array, width: number, isByColumn: boolean): BitsOfShot {
  const rowBytes = Math.ceil(width / 8);
  const [shotStride, byteStride] = isByColumn ? [1, data.length / rowBytes] : [rowBytes, 1];
  return (shot) => {
    let bits = '';
    for (let i = 0; i < rowBytes; i++) bits += BYTES[data[shot * shotStride + i * byteStride]];
    return bits.slice(-width);
  };
}

/** Rows of bits with no padding, the lowest bit first. */
export function unpackBitRows(data: Uint8Array, width: number): BitsOfShot {
  return (shot) => {
    let bits = '';
    for (let i = shot * width; i < (shot + 1) * width; i++) bits = `${(data[i >> 3] >> (i & 7)) & 1}${bits}`;
    return bits;
  };
}
