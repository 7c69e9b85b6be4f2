import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { gate } from '../../src/circuit/circuit.js';
import { parseQasm } from '../../src/circuit/qasm/parse.js';
import { formatAngle } from '../../src/common/format.js';
import { packagePath } from '../../src/config/files/package.js';
import { crumbleUrl } from '../../src/picture/crumble.js';
import { columnsOf, isMagic, labelOf } from '../../src/picture/layout.js';
import { toQuantikz } from '../../src/picture/quantikz.js';
import { readableForm } from '../../src/picture/readable.js';
import { toSvg } from '../../src/picture/svg.js';
import { README_CIRCUIT, distanceBetween, pictureOf } from '../support/pictures.js';
import { expectReadable } from './random-circuits.js';

const formOf = (qasm: string, kept: number[]) => readableForm(parseQasm(qasm, 'a').operations, kept);
const namesOf = (operations) => operations.map((each) => labelOf(each).name || `M${' XYZ'[each.axis]}`).join(' ');

test('the readable form of a random circuit does what the circuit does, in the few gates', () => {
  for (let seed = 0; seed < 8; seed++) expectReadable(seed);
  expect(distanceBetween([gate('h', [0]), gate('t', [0])], [gate('h', [0]), gate('tdg', [0])], [0])).toBeGreaterThan(
    0.5,
  );
});

test("a device's gates, echoes and waits become a short circuit", () => {
  const h = (qubit) => `rz(pi/2) ${qubit}; sx ${qubit}; rz(pi/2) ${qubit};`;
  const echo = 'delay[40dt] $0; x $0; delay[80dt] $0; x $0;';
  const bell = `${h('$0')} rz(0.3) $0; ${echo} ${h('$1')} cz $0, $1; ${h('$1')} rz(pi/4 - 0.3) $0;`;
  expect(namesOf(formOf(bell, [0, 1]))).toBe('|+⟩ |0⟩ CX T');
  expect(namesOf(formOf('bit m; x $0; h $1; cz $1, $0; h $1; m = measure $1;', [0]))).toBe('|+⟩ |1⟩ CZ MX');
  expect(
    formOf('ry(0.3) $0;', [0])
      .filter(isMagic)
      .map((each) => labelOf(each).name),
  ).toEqual(['Rz']);
});

test("the README's picture is current (npx tsx scripts/draw-circuits.ts)", () => {
  expect(readFileSync(packagePath('docs', 'circuit.svg'), 'utf8')).toBe(toSvg(pictureOf(README_CIRCUIT), Infinity));
});

const SMALL = {
  registers: [{ name: 'syndrome', size: 1 }],
  operations: formOf('bit m; x $4; h $7; t $7; cx $7, $4; sdg $4; h $2; cz $2, $4; h $2; m = measure $2;', [7, 4]),
  wires: [7, 4, 2],
  ends: { 7: { name: 'd0', text: 'data' }, 2: { name: '', text: 'check of Z' } },
  title: 'a <b> & c',
};

test('quantikz has a cell for each wire and column', () => {
  expect(toQuantikz(SMALL).split('\n').slice(3, 6)).toEqual([
    String.raw`\lstick{$q_{7}\ |+\rangle$} & \ctrl{1} & \qw & \qw & \gate[style={fill=black!20,very thick}]{T} & \qw & \qw \rstick{d0 data} \\`,
    String.raw`\lstick{$q_{4}\ |1\rangle$} & \targ{} & \gate{S^\dagger} & \control{} & \qw & \qw & \qw \\`,
    String.raw`\lstick{$q_{2}\ |+\rangle$} & \qw & \qw & \ctrl{-1} & \qw & \meter{X: s0} & \qw \rstick{check of Z}`,
  ]);
});

test("Crumble's link has the Clifford gates, a layer to each TICK", () => {
  expect(crumbleUrl(SMALL)).toBe(
    'https://algassert.com/crumble#circuit=Q(0,0)0;Q(0,1)1;Q(0,2)2;RX_0;R_1;RX_2;TICK;X_1;TICK;CX_0_1;TICK;S_DAG_1;TICK;CZ_2_1;TICK;MX_2',
  );
});

test("a user's text makes no markup", () => {
  expect(toSvg(SMALL)).toContain('>a &#60;b&#62; &#38; c<');
});

test('a gate is not drawn on a wire that another crosses', () => {
  const operations = [gate('cx', [0, 2]), gate('h', [1]), gate('x', [3])];
  const columns = columnsOf({ registers: [], operations, wires: [0, 1, 2, 3] });
  expect(columns.map((column) => namesOf(column.operations))).toEqual(['CX X', 'H']);
});

test("a branch's gates are drawn with their condition, after the measurement that it reads", () => {
  const circuit = parseQasm('bit[2] m; m[1] = measure $0; if (!m[1]) x $1; if (m == 2) h $2; else z $2;', 'a');
  const columns = columnsOf({ ...circuit, wires: [0, 1, 2] });
  const conditions = columns.map(({ operations }) => operations.map(({ condition }) => condition?.text));
  expect(conditions).toEqual([[undefined], ['m1=0', 'm=2'], ['m≠2']]);
});

test('angles read as people write them', () => {
  expect([Math.PI, (-3 * Math.PI) / 4, 0, 1].map(formatAngle)).toEqual(['π', '−3π/4', '0', '1.00']);
});
