// `npm run findings` judges the circuits in examples/found again, and writes docs/findings.md and the README's figures.
// `-- --search cz_422` first replaces that protocol's circuits by new searches.
// `-- --start` renews the README's output of `npm start`, and its picture.
import { readFileSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { format, resolveConfig } from 'prettier';
import { packagePath } from '../../src/config/files/package.js';
import { judgeFound } from './found.js';
import { findingsPage, readmeFindings } from './pages.js';
import { runStart, searchAgain } from './search.js';

const { values: flags } = parseArgs({
  options: { search: { type: 'string', multiple: true }, start: { type: 'boolean' } },
});

function rewriteReadme(opening: string, closing: string, text: string): void {
  const readme = readFileSync(packagePath('README.md'), 'utf8');
  const from = readme.indexOf(opening);
  const to = readme.indexOf(closing, from + opening.length);
  if (from < 0 || to < 0) throw new Error(`README.md has no part from ${opening.trim()} to ${closing.trim()}.`);
  writeFileSync(packagePath('README.md'), readme.slice(0, from + opening.length) + text + readme.slice(to));
}

async function rewriteFindings(): Promise<void> {
  const findings = judgeFound();
  const filepath = packagePath('docs/findings.md');
  writeFileSync(filepath, await format(findingsPage(findings), { ...(await resolveConfig(filepath)), filepath }));
  rewriteReadme('<!-- npm run findings -->\n\n', '\n\n<!-- end -->', readmeFindings(findings));
}

if (flags.search) await searchAgain(flags.search);
if (flags.search || !flags.start) await rewriteFindings();
if (flags.start) rewriteReadme('```text\n', '\n```', await runStart());
