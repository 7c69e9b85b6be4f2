import { expect, it } from 'vitest';
import { barrier, gate } from '../../src/circuit/circuit.js';
import { compile } from '../../src/compile/compile.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { OPTIONS, line, linksIn } from './helpers.js';

it.each(['fake_fez', 'fake_berlin'])('a ring of 12 and a chain of 16 lie on %s with no routing', (name) => {
  for (const pairs of [[...line(12), [11, 0]], line(16)]) {
    const source = [barrier([...new Set(pairs.flat())]), ...pairs.map(([a, b]) => gate('cx', [a, b]))];
    expect(linksIn(compile(source, loadDevice(name), OPTIONS)[0].operations)).toHaveLength(pairs.length);
  }
});
