import { describe, expect, test } from 'vitest';
import { deadPartsIn } from '../../src/circuit/calibration.js';
import { circuitCost, compactQubits, conditional, gate, measure } from '../../src/circuit/circuit.js';
import { parseQasm } from '../../src/circuit/qasm/parse.js';
import { toQasm } from '../../src/circuit/qasm/write.js';
import { schedule } from '../../src/circuit/schedule.js';
import { InputError } from '../../src/common/errors.js';
import { loadDevice } from '../../src/config/files/devices.js';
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
    ['if (c) x q[0];', /"c" has 2 bits/],
    ['if (c == true) x q[0];', /Only one bit can be true/],
    ['if (c == 4) x q[0];', /never spell 4.*0 to 3/],
    ['if (c != 1) x q[0];', /"!=" is not supported in a condition/],
    ['if (a && c[0]) x q[0];', /"&&" is not supported in a condition/],
    ['if (c[0] ^ c[1]) x q[0];', /"\^" is not supported in a condition/],
    ['if (b) x q[0];', /"b" is not a register of bits/],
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
