// Runs the tutorial as written, Qiskit's part included, and holds the output that it quotes to the real one.
import { execFileSync } from 'node:child_process';
import { afterAll, expect, test } from 'vitest';
import { pythonWithQiskit } from '../../bench/python.js';
import { Home } from '../support/home.js';
import { manualPage, saveFilesOf } from '../support/manual.js';
import { TERMINAL } from '../support/terminal.js';

const home = new Home();
afterAll(() => home.close());

test('the tutorial runs, and prints what it says', async () => {
  const page = manualPage('tutorial');
  saveFilesOf(page, home.folder);
  const printed: string[] = [];
  let quoted = 0;
  for (const [, language, block] of page.matchAll(/^```(\w+)\n(.*?)\n```/gms)) {
    if (language === 'text' && !block.startsWith('OPENQASM')) {
      for (const line of block.split('\n')) expect(printed.at(-1)).toContain(line);
      quoted++;
    }
    if (language !== 'sh' || block === 'npm run setup') continue;
    for (const [program, ...args] of block.split('\n').map((line) => line.split(' '))) {
      if (program === 'python') {
        execFileSync(pythonWithQiskit(), args, { cwd: home.folder });
        continue;
      }
      expect([program, args[0]]).toEqual(['npx', 'qratchet']);
      const { code, stdout, stderr } = await home.run(args.slice(1), TERMINAL);
      expect(code, stderr).toBe(0);
      printed.push(stdout.replace(/\s+/g, ' '));
    }
  }
  expect(quoted).toBe(2);
  const [, , scored, found] = printed;
  expect(scored).toMatch(/clears the magic bound/);
  expect(Number(/beats bare qubits: its lead is ([\d.]+),/.exec(found)![1])).toBeGreaterThan(2);
}, 600_000);
