// What the README and docs/ point to exists, and so does what the code points to in them.
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../src/config/files/package.js';

const read = (file) => readFileSync(packagePath(file), 'utf8');
const filesIn = (folder, ending) =>
  readdirSync(packagePath(folder), { recursive: true })
    .filter((name) => ending.test(name))
    .map((name) => join(folder, name));
const found = (text, pattern) => [...text.matchAll(pattern)].map(([, part]) => part);

const PAGES = ['README.md', ...filesIn('docs', /\.md$/)];
const proseOf = (page) => read(page).replace(/^(`{3,}).*?^\1$/gms, '');

/** As GitHub makes them. */
const anchorsOf = (page) =>
  found(proseOf(page), /^#+ (.*)$/gm).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

function resolves(target) {
  const [file, anchor] = target.split('#');
  return existsSync(packagePath(file)) && (anchor === undefined || anchorsOf(file).includes(anchor));
}

const linksOf = (page) =>
  found(proseOf(page).replace(/`[^`\n]*`/g, ''), /\]\(([^)\s]+)\)/g)
    .filter((link) => !/^https?:/.test(link))
    .map((link) => (link.startsWith('#') ? page + link : join(dirname(page), link)));

test('every link and anchor in the manual resolves', () => {
  const links = PAGES.flatMap((page) => linksOf(page).map((target) => ({ page, target })));
  expect(links.length).toBeGreaterThan(100);
  expect(links.filter(({ target }) => !resolves(target))).toEqual([]);
  expect(resolves('docs/tutorial.md#no-such-heading')).toBe(false);
});

test('the README links to every page', () => {
  expect(linksOf('README.md')).toEqual(expect.arrayContaining(PAGES.slice(1)));
});

test('the manual names only files that exist', () => {
  const named = PAGES.flatMap((page) => found(read(page), /\b((?:src|tests|scripts|bench|web)\/[\w./-]+\.tsx?)/g));
  expect(named.length).toBeGreaterThan(20);
  expect(named.filter((path) => !resolves(path))).toEqual([]);
});

test('messages and comments name only pages that exist', () => {
  const sources = ['src', 'web/src', 'configs'].flatMap((folder) => filesIn(folder, /\.(tsx?|yaml)$/));
  const named = [...sources, 'NOTICE', 'docker-compose.yml'].flatMap((file) =>
    found(read(file), /\b(docs\/[\w-]+\.md(?:#[\w-]+)?)/g),
  );
  expect(named.length).toBeGreaterThan(10);
  expect(named.filter((target) => !resolves(target))).toEqual([]);
});
