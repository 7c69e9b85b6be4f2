import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { InputError } from '../../src/common/errors.js';
import { readTextFile } from '../../src/config/files/text.js';
import { reportFileWarningsTo } from '../../src/config/files/warnings.js';

const folder = mkdtempSync(join(tmpdir(), 'qratchet-text-'));
afterAll(() => rmSync(folder, { recursive: true }));

function saved(bytes) {
  writeFileSync(join(folder, 'file'), bytes);
  return join(folder, 'file');
}

const TEXT = 'name: café — “x”\nrung: 1\n';

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
  ['UTF-16LE with a mark', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['UTF-16BE with a mark', Buffer.from(`\ufeff${TEXT}`, 'utf16le').swap16()],
  ['UTF-16LE', Buffer.from(TEXT, 'utf16le')],
  ['UTF-16BE', Buffer.from(TEXT, 'utf16le').swap16()],
  ['Windows-1252', Buffer.from('name: caf\xe9 \x97 \x93x\x94\nrung: 1\n', 'latin1')],
  ['CRLF', Buffer.from(TEXT.replaceAll('\n', '\r\n'))],
  ['CR', Buffer.from(TEXT.replaceAll('\n', '\r'))],
])('%s reads as the clean text', (_form, bytes) => {
  expect(readTextFile(saved(bytes))).toBe(TEXT);
});

test('a guess at the code page is told, and a Markdown fence is dropped with its lines kept', () => {
  const warnings: string[] = [];
  reportFileWarningsTo((message) => warnings.push(message));
  expect(readTextFile(saved('```yaml\nrung: 1\n```\n'))).toBe('\nrung: 1\n\n');
  readTextFile(saved(Buffer.from('caf\xe9', 'latin1')));
  expect(warnings).toEqual([expect.stringContaining('is read as Windows-1252')]);
});

test('what is not a text file is refused with its cause', () => {
  expect(() => readTextFile(join(folder, 'absent'))).toThrow(/absent: there is no such file/);
  expect(() => readTextFile(folder)).toThrow(/is a folder/);
  expect(() => readTextFile(saved(Buffer.alloc(64)))).toThrow(InputError);
  expect(() => readTextFile(saved('x'.repeat(2 ** 20 + 1)), 2 ** 20)).toThrow(/limit of 1 MiB/);
  expect(readTextFile(saved('x'.repeat(2 ** 20)), 2 ** 20)).toHaveLength(2 ** 20);
});
