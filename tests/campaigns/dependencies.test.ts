// npm ignores a lock file or shrinkwrap in a package that comes from a tarball, so the manifest must pin by itself.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/config/files/package.js';

const read = (file: string) => JSON.parse(readFileSync(packagePath(file), 'utf8'));

test('an install gets each dependency at the version that was tested, and that the workflows were bundled with', () => {
  const [{ dependencies }, { packages }] = [read('package.json'), read('package-lock.json')];
  const locked = Object.keys(dependencies).map((name) => [name, packages[`node_modules/${name}`].version]);
  expect(dependencies).toEqual(Object.fromEntries(locked));
});
