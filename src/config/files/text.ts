import { closeSync, openSync, readSync } from 'node:fs';
import { InputError, messageOf } from '../../common/errors.js';
import { warnOfFile } from './warnings.js';

const MEBIBYTE = 2 ** 20;

/** Windows-1252's characters for the bytes 0x80 to 0x9f, which some releases of Node decode as Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

const FAULTS: Record<string, string> = {
  ENOENT: 'there is no such file. Check the path.',
  ENOTDIR: 'there is no such file. Check the path.',
  EISDIR: 'this is a folder. Name a file in it.',
  EACCES: 'you may not read this file. Check its permissions.',
};

/** A text file as people save it: UTF-8, UTF-16 or Windows-1252, with no byte-order mark and lines ending in "\n". */
export function readTextFile(path: string, maxBytes = 64 * MEBIBYTE): string {
  const bytes = readBytes(path, maxBytes + 1);
  if (bytes.length > maxBytes) {
    throw new InputError(
      `${path}: the file is over the limit of ${maxBytes % MEBIBYTE ? `${maxBytes} bytes` : `${maxBytes / MEBIBYTE} MiB`}. Check that it is the right file.`,
    );
  }
  if (bytes.toString('latin1', 0, 4) === 'PK\x03\x04') {
    throw new InputError(`${path}: this is a workbook or a zip file, not text. Save the sheet as CSV, or unpack it.`);
  }
  const text = decode(bytes, path);
  if (text.includes('\0')) throw new InputError(`${path}: this is not a text file. Save it as UTF-8.`);
  return withoutFence(text.replace(/^\ufeff+/, '').replace(/\r\n?/g, '\n'));
}

/** Text that was copied with its Markdown fence. The fence's lines are left empty, so that the others keep their numbers. */
function withoutFence(text: string): string {
  return text.trimStart().startsWith('```') ? text.replace(/^```\w* *$/gm, '') : text;
}

/** Reads in pieces, since a pipe does not know its size and may have no end. */
function readBytes(path: string, most: number): Buffer {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    const piece = Buffer.allocUnsafe(MEBIBYTE / 4);
    const pieces: Buffer[] = [];
    for (let total = 0; total < most;) {
      const count = readSync(descriptor, piece);
      if (count === 0) break;
      pieces.push(Buffer.from(piece.subarray(0, count)));
      total += count;
    }
    return Buffer.concat(pieces);
  } catch (error) {
    const fault = FAULTS[(error as NodeJS.ErrnoException).code ?? ''] ?? `it cannot be read (${messageOf(error)}).`;
    throw new InputError(`${path}: ${fault}`);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function decode(bytes: Buffer, path: string): string {
  const wide = utf16Order(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    if (!bytes.includes(0))
      warnOfFile(`${path} is not UTF-8, and is read as Windows-1252. If its text looks wrong, save it as UTF-8.`);
    const unmarked = bytes.toString('latin1').replace(/^\xef\xbb\xbf/, '');
    return unmarked.replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80]);
  }
}

/** With no mark, UTF-16 shows as zeros in every other byte, since our formats are mostly ASCII. */
function utf16Order(bytes: Buffer): 'utf-16le' | 'utf-16be' | null {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const zeros = [0, 0];
  bytes.subarray(0, 4096).forEach((byte, index) => (zeros[index % 2] += byte === 0 ? 1 : 0));
  if (Math.max(...zeros) <= Math.min(bytes.length, 4096) / 8) return null;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}
