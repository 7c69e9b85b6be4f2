// OpenQASM's classical part and its modifiers. Each program is held to a plainer one that means the same.
import { describe, expect, test } from 'vitest';
import type { Gate } from '../../src/circuit/circuit.js';
import { parseProgram, parseQasm } from '../../src/circuit/qasm/parse.js';
import { InputError } from '../../src/common/errors.js';
import { sameUnitary } from '../support/state-vectors.js';
import { PROGRAMS } from './programs.js';

const HEAD = 'OPENQASM 3.0; qubit[4] q; bit[4] c;\n';
const read = (text: string) => parseProgram(/^openqasm|^include/i.test(text) ? text : HEAD + text, 'f');

test.each(PROGRAMS)('%s', (text, plain) => {
  expect(read(text).circuit.operations).toEqual(read(plain).circuit.operations);
});

test.each([
  ['ctrl @ x q[0], q[1];', 'cx q[0], q[1];'],
  ['negctrl @ ctrl @ x q[0], q[1], q[2];', 'x q[0]; ccx q[0], q[1], q[2]; x q[0];'],
  ['ctrl(2) @ gphase(pi) q[0], q[1];', 'cz q[0], q[1];'],
  [
    'ctrl @ ecr q[0], q[1], q[2];',
    'ctrl @ rzx(pi/4) q[0], q[1], q[2]; cx q[0], q[1]; ctrl @ rzx(-pi/4) q[0], q[1], q[2];',
  ],
  ['gate rz(t) a { U(0, 0, t) a; } ctrl @ rz(1) q[0], q[1];', 'cp(1) q[0], q[1];'],
  ['gate g a, b { U(1, 2, 3) a; cs a, b; } g q[0], q[1]; inv @ g q[0], q[1];', ''],
  ['pow(0.5) @ x q[0];', 'sx q[0];'],
  ['pow(0.5) @ ccx q[0], q[1], q[2];', 'ctrl(2) @ sx q[0], q[1], q[2];'],
  ['pow(0.5) @ p(3*pi/2) q[0];', 'tdg q[0];'],
  ['pow(2) @ pow(0.5) @ swap q[0], q[1];', 'swap q[0], q[1];'],
  ['pow(3) @ pow(1.0/3) @ rccx q[2], q[0], q[1];', 'rccx q[2], q[0], q[1];'],
  ['pow(2**20) @ rzz(2.0**-20) q[0], q[1];', 'rzz(1) q[0], q[1];'],
  ['#pragma braket unitary([[1.0, 0], [0, -0.6 + 0.8im]]) q[1]\n', 'p(arccos(-0.6)) q[1];'],
])('%s is the unitary of %s', (text, plain) => {
  const [a, b] = [text, plain].map((each) => read(each).circuit.operations as Gate[]);
  expect(sameUnitary(a, b, 3)).toBe(true);
  expect(sameUnitary(a, [...b, ...(read('t q[0];').circuit.operations as Gate[])], 3)).toBe(false);
});

test('a Toffoli gate takes six cx, and a controlled gate of one qubit two', () => {
  const pairs = (text: string) => read(text).circuit.operations.filter(({ qubits }) => qubits.length === 2).length;
  expect(['ccx q[0], q[1], q[2];', 'cu(1, 2, 3, 4) q[0], q[1];', 'ch q[0], q[1];'].map(pairs)).toEqual([6, 2, 1]);
});

test.each([
  ['rz(1/2*pi) q[0];', /line 2, column 5: This is an integer division/],
  ['c[0] = measure_2 q[0];', /measure_2 is read as measure/],
  ['#pragma other thing\nx q[0];', /"#pragma other thing" has no effect/],
  ['@keep this\nx q[0];', /"@keep this" has no effect/],
  ['box[1us] { x q[0]; }', /length of a "box"/],
  ['gate t a { x a; }', /not the standard t gate, and is used as written/],
])('warns of %j', (text, message) => {
  expect(read(text).warnings).toEqual([expect.stringMatching(message)]);
});

test('does not warn of a division that is exact, or that gives an index', () => {
  expect(read('rz(4/2 + pi/3) q[3/2]; for int i in [0:5/2] x q[i];').warnings).toEqual([]);
});

describe('refuses, with the line, the column and the name,', () => {
  test.each([
    ['input float theta;', /column 1: "input" is not supported, so theta has no value/],
    ['x q[0]; stretch s;', /column 9: "stretch" is not supported/],
    ['defcal x $0 { play(a, 1.5im) }', /"defcal" is not supported/],
    ['extern f(int) -> int;', /"extern" is not supported/],
    ['delay[durationof({ x q[0]; })] q[0];', /column 7: "durationof"/],
    ['opaque magic a; magic q[0];', /column 17: "magic" is opaque/],
    ['#pragma braket noise bit_flip(0.1) q[0]', /"#pragma braket noise" is not supported/],
    ['c = "0101";', /Setting a bit other than by "measure"/],
    ['rz(pi/2^2) q[0];', /a power is written with \*\*/],
    ['rz(-1/2*pi) q[0];', /integer division, which tools round/],
    ['const int n = 1; n = 2;', /"n" is a constant/],
    ['int n; x q[n];', /"n" has no value yet/],
    ['x q[1:4];', /q\[4\] is out of range/],
    ['gate g a { x q[0]; } g q[1];', /"q" is not a register of qubits/],
    ['gate g a { reset a; } inv @ g q[0];', /with a reset in it takes no modifier/],
    ['for int i in [0:1] { qubit r; }', /cannot be declared in a block/],
    ['OPENQASM 3.0;\nOPENQASM 3.0;', /A second program starts here/],
    ['for int i in [0:1000000000] { x q[0]; }', /range of 1000000001 is past the limit/],
    ['for int i in [1:1000] for int j in [1:1000] for int k in [1:1000] {}', /column 59: .*limit of 100000000 passes/],
    ['def f(qubit a) { f(a); } f(q[0]);', /past the limit of 128 levels/],
    ['gate g a { barrier a; } pow(1e9) @ g q[0];', /past the limit/],
    [`OPENQASM 3;\nctrl(40) @ x ${Array.from({ length: 41 }, (_, i) => `$${i}`)};`, /past the limit/],
    ['{'.repeat(9999), /past the limit of 64 levels/],
  ])('%j', (text, message) => {
    expect(() => read(text)).toThrow(InputError);
    expect(() => read(text)).toThrow(/^f, line 2, column \d+: /);
    expect(() => read(text)).toThrow(message);
  });
});

test("keeps rzz whole only for a device that runs it, also under Qiskit's definition", () => {
  const text = 'gate rzz(t) a, b { cx a, b; rz(t) b; cx a, b; } rzz(1) $0, $1;';
  expect(parseProgram(text, 'f', ['rzz']).circuit.operations).toMatchObject([{ name: 'rzz', params: [1] }]);
  expect(parseQasm(text, 'f').operations).toHaveLength(3);
});
