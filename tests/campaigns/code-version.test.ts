import { appendFileSync, cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
// @ts-expect-error The build's scripts are plain JavaScript.
import { hashJudge } from '../../scripts/judge-hash.js';
import { codeVersion, packagePath } from '../../src/config/files/package.js';

const root = mkdtempSync(join(tmpdir(), 'qratchet-version-'));
afterAll(() => rmSync(root, { recursive: true }));

test("the code version follows the judge's code, scores included, and not its comments or the search", async () => {
  for (const name of ['src', 'package.json', 'tsconfig.json'])
    cpSync(packagePath(name), join(root, name), { recursive: true });
  const released = codeVersion().split('+')[1];
  appendFileSync(join(root, 'src/sim/simulate.ts'), '\n// A remark.\n');
  appendFileSync(join(root, 'src/ratchet/strategies/index.ts'), '\nexport const MORE = 1;\n');
  expect(await hashJudge(root)).toBe(released);
  const score = join(root, 'src/ratchet/scores/score.ts');
  writeFileSync(score, readFileSync(score, 'utf8').replace('settings.base_cost +', '2 * settings.base_cost +'));
  expect(await hashJudge(root)).not.toBe(released);
});
