import { describe, expect, test } from 'vitest';
import { deadPartsIn } from '../../src/circuit/calibration.js';
import { circuitCost, compactQubits, conditional, gate, measure } from '../../src/circuit/circuit.js';
import { parseQasm } from '../../src/circuit/qasm/parse.js';
import { toQasm } from '../../src/circuit/qasm/write.js';
import { schedule } from '../../src/circuit/schedule.js';
import { InputError } from '../../src/common/errors.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { simulateNoiseless } from '../../src/sim/noiseless.js';
import { simulateIdeal } from '../../src/sim/simulate.js';
import { fixturesIn } from '../support/preparations.js';

const parse = (text) => parseQasm(`bit a; bit[2] c; qubit[3] q;\n${text}`, 'f');
const x = (qubit) => gate('x', [qubit]);

describe('reading', () => {
  test.each([
    ['if (a) x q[0];', conditional([0], 1, [x(0)])],
    ['if (!c[1]) { x q[0]; }', conditional([2], 0, [x(0)])],
    ['if (c[0] == true) x q[0]; else x q[1];', conditional([1], 1, [x(0)], [x(1)])],
    ['if (c[0] == false) {} else { x q[1]; x q[2]; }', conditional([1], 0, [], [x(1), x(2)])],
    ['if(c==2) x q;', conditional([1, 2], 2, [x(0), x(1), x(2)])],
    ['if (a == 0) delay[8dt] q[1];', conditional([0], 0, [{ kind: 'delay', qubits: [1], duration: 8, unit: 'dt' }])],
  ])('%s', (text, expected) => {
    expect(parse(`${text} x q[2];`).operations).toEqual([expected, x(2)]);
  });

  // Each is tried on all eight values of a, c[0] and c[1].
  test.each<[string, (a: number, c: number) => unknown]>([
    ['if (c) FLIP', (_, c) => c],
    ['if (c != 1) FLIP', (_, c) => c !== 1],
    ['if (a != 0) FLIP', (a) => a],
    ['if (c == "10") FLIP', (_, c) => c === 2],
    ['if (int[2](c) == 3) FLIP', (_, c) => c === 3],
    ['if (c > 1) {} else FLIP', (_, c) => c <= 1],
    ['if (c[0] ^ c[1]) FLIP', (_, c) => c === 1 || c === 2],
    ['if ((c & 2) == 2) FLIP', (_, c) => c & 2],
    ['if (~c == 1) FLIP', (_, c) => c === 2],
    ['if (a && !c[0] || c == 3) FLIP', (a, c) => (a && !(c & 1)) || c === 3],
    ['if (c[1:-1:0] == 1) FLIP', (_, c) => c === 2],
    ['bool both = a && c[1]; if (both) FLIP', (a, c) => a && c & 2],
    ['int n; n = c; switch (n) { case 0, 2 {} case 1 { FLIP } default { FLIP } }', (_, c) => c % 2],
  ])('%s', (text, holds) => {
    for (let value = 0; value < 8; value++) {
      const set = ['a', 'c[0]', 'c[1]'].map(
        (bit, i) => `${(value >> i) & 1 ? 'x' : 'id'} q[${i}]; ${bit} = measure q[${i}];`,
      );
      const circuit = parse(
        `bit out; ${set.join('')} reset q[0]; ${text.replaceAll('FLIP', 'x q[0];')} out = measure q[0];`,
      );
      const outcome = `${Number(Boolean(holds(value & 1, value >> 1)))}${value.toString(2).padStart(3, '0')}`;
      for (const simulator of [simulateIdeal, simulateNoiseless])
        expect(simulator(circuit)[outcome]).toBeCloseTo(1, 12);
    }
  });

  test("takes OpenQASM 2's form", () => {
    const text = 'OPENQASM 2.0; include "qelib1.inc"; qreg q[2]; creg c[2]; measure q[0] -> c[0]; if(c==1) x q[1];';
    expect(parseQasm(text, 'f').operations).toEqual([measure(0, 0), conditional([0, 1], 1, [x(1)])]);
  });

  test.each([
    ['if (a) {\n if (a) x q[0]; }', /line 3.*cannot hold another "if"/],
    ['if (a) x q[0];\nelse if (c[0]) x q[1];', /line 3.*cannot hold another "if"/],
    ['if (a) {\n c[0] = measure q[0]; }', /line 3.*cannot hold a measurement/],
    ['if (c == 1) measure q[0] -> a;', /line 2.*cannot hold a measurement/],
    ['if (a) {} else {\n\n reset q[0]; }', /line 4.*cannot hold a reset/],
    ['if (a) { bit b; }', /cannot hold a declaration/],
    ['if (c == true) x q[0];', /Only one bit can be true/],
    ['if (c == 4) x q[0];', /never spell 4.*0 to 3/],
    ['if (b) x q[0];', /Unknown name "b"/],
    ['int n = 0; if (a) n = 1;', /cannot hold a change of "n"/],
    ['for int i in [0:2] { if (a) break; }', /"break" has nothing to leave/],
    ['int n = c; c[0] = measure q[0]; if (n == 1) x q[0];', /"n" holds bits that have been measured again/],
    ['rx(c[0] * pi) q[0];', /found a measured value/],
    ['if (a) x q[0]; x q[1]; else x q[2];', /"else" follows no "if"/],
    ['if (a) { x q[0];', /found the end of the file/],
  ])('refuses %j', (text, message) => {
    expect(() => parse(text)).toThrow(InputError);
    expect(() => parse(text)).toThrow(message);
  });
});

describe('writing', () => {
  test.each(fixturesIn('dynamic'))('$file reads back the same', ({ circuit }) => {
    expect(parseQasm(toQasm(circuit), 'written')).toEqual(circuit);
  });

  test('never compares one bit with a number, and defines the gates of a branch', () => {
    const text = toQasm(parse('if (a == 1) x q[0]; if (c[1] == 0) ecr q[0], q[1]; else x q[1]; if (c == 3) x q[0];'));
    expect(text.match(/if \(.*\)/g)).toEqual(['if (a[0])', 'if (!c[1])', 'if (c == 3)']);
    expect(text).toContain('gate ecr');
  });

  test('tests a small register whole, where a condition reads a part of it', () => {
    const text = toQasm(parse('bit[3] d; if (d[0] && d[2]) x q[0];'));
    expect(text.match(/if \(.*\)/g)).toEqual(['if (d == 5)', 'if (d == 7)']);
  });

  test('refuses bits that are no register', () => {
    expect(() => toQasm({ ...parse(''), operations: [conditional([0, 1], 1, [x(0)])] })).toThrow(/whole register/);
  });
});

test('an if costs its costlier branch, after the measurement that it reads', () => {
  const { operations } = parse('x q[0]; a = measure q[0]; if (a) cz q[1], q[2]; else { x q[1]; x q[1]; x q[1]; }');
  expect(circuitCost(operations)).toEqual({ depth: 5, size: 5, twoQubitGates: 1, resets: 0 });
});

test('an if starts 100 ns after its measurement, and lasts as long as its longer branch', () => {
  const { operations } = parse('a = measure q[0]; if (a) delay[1us] q[1]; else delay[3us] q[2];');
  const { starts, durations } = schedule(operations, loadDevice('fake_fez'));
  expect([starts[1] - durations[0], durations[1]]).toEqual([expect.closeTo(1e-7, 15), 3e-6]);
});

test('a dead part is found in a branch', () => {
  const device = structuredClone(loadDevice('fake_fez'));
  device.qubits[2].operational = false;
  expect(deadPartsIn(parse('if (a) x q[1]; else x q[2];').operations, device)).toEqual(['qubit 2']);
});

test('qubits are renumbered inside branches too', () => {
  expect(compactQubits([measure(118, 0), conditional([0], 1, [x(7)], [x(118)])])).toEqual({
    operations: [measure(1, 0), conditional([0], 1, [x(0)], [x(1)])],
    qubits: [7, 118],
  });
});
