// Rules about the source as a whole, which the linter cannot see one file at a time. docs/architecture.md gives them.
import { readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { packagePath } from '../src/config/files/package.js';
import { T_422 } from '../src/protocols/t-422/index.js';

const read = (file) => readFileSync(packagePath(file), 'utf8');
const SOURCES = ['src', 'web/src'].flatMap((folder) =>
  readdirSync(packagePath(folder), { recursive: true })
    .filter((name) => /\.tsx?$/.test(name))
    .map((name) => join(folder, name)),
);

/** Of every kind: values, types and `import()`. */
function importsOf(file) {
  const named = ts
    .preProcessFile(read(file), true, true)
    .importedFiles.map(({ fileName }) => join(dirname(file), fileName));
  return named
    .flatMap((path) => ['.ts', '.tsx'].map((ending) => path.replace(/\.js$/, ending)))
    .filter((path) => SOURCES.includes(path));
}

function findCircle(importsOf, files) {
  const cleared = new Set();
  const visit = (file, path) => {
    if (path.includes(file)) return [...path.slice(path.indexOf(file)), file];
    if (cleared.has(file)) return undefined;
    cleared.add(file);
    return importsOf(file).reduce((circle, next) => circle ?? visit(next, [...path, file]), undefined);
  };
  return files.reduce((circle, file) => circle ?? visit(file, []), undefined);
}

test('no files import each other in a circle', () => {
  expect(findCircle((file) => ({ a: ['b'], b: ['c'], c: ['b'] })[file], ['a'])).toEqual(['b', 'c', 'b']);
  expect(importsOf('src/protocols/index.ts')).toContain('src/protocols/t-422/index.ts');
  expect(findCircle(importsOf, SOURCES)).toBeUndefined();
});

test('only its protocol, the course and the released types know the T state', () => {
  const own = [...Object.keys(T_422.fields), ...Object.keys(T_422.metrics), 'spectator', 'z_only', 'cx_chain'];
  // `verification` is also a word of the audit's, and `logical_x` a key of any code's operators.
  const names = own.filter((name) => !['verification', 'postselection', 'logical_x'].includes(name));
  const marks = new RegExp(
    `\\b(${names.join('|')})\\b|\\.verification\\b ?[!=]==|XXXX|ZZZZ|IXIX|IXZY|ZIZI|0\\.853|4,2,2|15-to-1|t-422/`,
  );
  const knowing = SOURCES.filter((file) => marks.test(read(file).replace(/^\s*(\/\/|\/?\*).*$/gm, '')));
  expect(knowing).toContain('src/protocols/t-422/code.ts');
  expect(knowing.filter((file) => !/^(src\/protocols|web\/src\/(course|labs))\//.test(file))).toEqual([
    'src/client/library/released.ts',
  ]);
});
