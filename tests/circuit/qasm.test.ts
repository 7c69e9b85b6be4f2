import { describe, expect, test } from 'vitest';
import { type Gate, barrier, gate, measure, reset } from '../../src/circuit/circuit.js';
import { parseQasm } from '../../src/circuit/qasm/parse.js';
import { toQasm, withLegalNames } from '../../src/circuit/qasm/write.js';
import { applyGates, basisState, fidelity } from '../../src/circuit/state-vector.js';
import { InputError } from '../../src/common/errors.js';
import { Random } from '../../src/common/random.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { simulate } from '../../src/sim/simulate.js';
import { REFERENCE_CIRCUITS } from '../sim/helpers.js';

const operationsOf = (text) => parseQasm(text, 'test.qasm').operations;

test.each([
  ['cy', 'y'],
  ['ch', 'h'],
  ['crx(0.7)', 'rx(0.7)'],
  ['cry(0.7)', 'ry(0.7)'],
  ['crz(0.7)', 'rz(0.7)'],
  ['cphase(0.7)', 'p(0.7)'],
  ['cu(0.7, 1.1, -0.4, 0)', 'U(0.7, 1.1, -0.4)'],
  ['cu1(0.7)', 'p(0.7)'],
  ['cu3(0.7, 1.1, -0.4)', 'U(0.7, 1.1, -0.4)'],
  ['csx', 'sx'],
  ['ccx', 'cx'],
  ['cswap', 'swap'],
])('%s is a controlled %s', (controlled, plain) => {
  const targets = /^(ccx|cswap)/.test(controlled) ? '$1, $2' : '$1';
  const after = (text) => {
    const { operations } = parseQasm(`U(1, 2, 3) $1; U(2, 1, 1) $2; ${text}`, 'a');
    return applyGates(basisState(3), operations as Gate[]);
  };
  const [idle, acted] = [after(''), after(`x $0; ${plain} ${targets};`)];
  const [re, im] = (['re', 'im'] as const).map((part) => idle[part].map((v, i) => (v + acted[part][i]) / Math.SQRT2));
  expect(fidelity(after(`h $0; ${controlled} $0, ${targets};`), { re, im })).toBeCloseTo(1, 12);
});

describe('reading', () => {
  test('numbers qubits and bits through their registers, and repeats over whole ones', () => {
    const text = `OPENQASM 3; // a comment
      include "stdgates.inc"; /* another */
      qubit a; qubit[2] q; bit flag; bit[2] c;
      x q; cx a, q; barrier; reset q[-1]; c = measure q; measure a -> flag; bit last = measure a;`;
    expect(parseQasm(text, 'a')).toEqual({
      registers: [
        { name: 'flag', size: 1 },
        { name: 'c', size: 2 },
        { name: 'last', size: 1 },
      ],
      operations: [
        ...[gate('x', [1]), gate('x', [2]), gate('cx', [0, 1]), gate('cx', [0, 2]), barrier([0, 1, 2]), reset(2)],
        ...[measure(1, 1), measure(2, 2), measure(0, 0), measure(0, 3)],
      ],
    });
  });

  test.each([
    ['-3*pi/4', -0.75 * Math.PI],
    ['1 - 2 - 3', -4],
    ['8/2/2', 2],
    ['2**3**2', 512],
    ['-2**2', -4],
    ['2**-1', 0.5],
    ['2*(1+.5)', 3],
    ['1e-3', 0.001],
    ['1_000', 1000],
    ['π + τ', 3 * Math.PI],
    ['arccos(0)', Math.PI / 2],
  ])('works out the angle %s', (text, value) => {
    expect(operationsOf(`rz(${text}) $0;`)[0].params[0]).toBeCloseTo(value, 12);
  });

  test('reads every unit of delay', () => {
    const delays = operationsOf(
      'delay[8dt] $0; delay[2ns] $0; delay[2.0us] $0; delay[2µs] $0; delay[2 ms] $0; delay[1e-06s] $0;',
    );
    expect(delays.map(({ duration }) => duration)).toEqual([8, 2e-9, 2e-6, 2e-6, 2e-3, 1e-6]);
    expect(delays.map(({ unit }) => unit)).toEqual(['dt', 's', 's', 's', 's', 's']);
  });

  test('writes out defined gates, but keeps ecr whole however it is defined', () => {
    const text = `gate rzx(t) a, b { h b; cx a, b; rz(t) b; cx a, b; h b; }
      gate ecr a, b { rzx(pi/4) a, b; x a; rzx(-pi/4) a, b; }
      gate twist(t) a, b { gphase(t); rz(t/2) b; ecr b, a; }
      twist(3) $4, $5;`;
    expect(operationsOf(text)).toEqual([gate('rz', [5], [1.5]), gate('ecr', [5, 4])]);
  });

  const doubling = Array.from({ length: 40 }, (_, i) => `gate g${i + 1} a { g${i} a; g${i} a; }`).join('');
  test.each([
    ['x $0;\n  sxx $1;', /test.qasm, line 2, column 3: Unknown gate "sxx". Did you mean "sx"\?/],
    ['x $0\nx $1;', /line 2, column 1: Expected ";"/],
    ['', /Expected an OpenQASM program/],
    ['rz(0,5) $0;', /takes 1 angle, not 2/],
    ['rz(1/0) $0;', /not finite/],
    ['rz(theta) $0;', /Unknown name "theta"/],
    ['cz $0, $0;', /one qubit twice/],
    ['bit[2] c; c[2] = measure $0;', /out of range/],
    ['c[0] = measure $0;', /Declare it first/],
    ['bit[2] c; c = measure $0;', /1 qubits into 2 bits/],
    ['qubit[2] q; x $0;', /cannot be mixed/],
    ['bit c; while (c) { x $0; }', /"while" is not supported/],
    ['delay[-4dt] $0;', /not negative/],
    ['delay[4] $0;', /dt, ns, us, ms or s/],
    ['gate ecr a, b { cx a, b; }', /not the standard ecr/],
    ['gate loop a { loop a; }', /Unknown gate "loop"/],
    ['include "other.inc";', /"other.inc" cannot be included/],
    ['/* x $0;', /never ends/],
    ['qubit[1000000000] q;', /limit is 10000/],
    ['x $99999999999;', /limit is 10000/],
    ['bit[5000] c;', /limit is 1024/],
    [`gate g0 a { } ${doubling}`, /past the limit of 500000 operations/],
    [`qubit[10000] q; ${'barrier q;'.repeat(51)}`, /past the limit of 500000 operations/],
    [`rz(${'('.repeat(9999)}`, /past the limit/],
    [`rz(${'1+'.repeat(9999)}1) $0;`, /past the limit/],
    ['a'.repeat(2000), /past the limit/],
    [' '.repeat(20_000_001), /past the limit/],
  ])('refuses bad program %#', (text, message) => {
    expect(() => operationsOf(text)).toThrow(InputError);
    expect(() => operationsOf(text)).toThrow(message);
  });

  test('ends in a result or an InputError, whatever is done to a circuit', () => {
    const random = new Random('qasm fuzz');
    const pieces = [...'[](){};,$-*/=@"\n\0é'].concat(
      'gate bit qubit measure delay 1e999 0 pi constructor __proto__ /* ->'.split(' '),
    );
    const small = REFERENCE_CIRCUITS.filter(({ text }) => text.length < 700);
    let results = 0;
    for (let round = 0; round < 2000; round++) {
      const { text, device } = random.pick(small);
      const words = text.split(/\b/);
      for (let edits = 1 + random.below(2); edits > 0; edits--) {
        words.splice(random.below(words.length), random.below(3), random.pick(random.below(2) ? pieces : words));
      }
      try {
        const outcomes = simulate(parseQasm(words.join(''), 'fuzz'), loadDevice(device), 'scheduled');
        expect(Object.values(outcomes).reduce((a, b) => a + b)).toBeCloseTo(1, 9);
        results++;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
    expect(results).toBeGreaterThan(20);
  });
});

describe('writing', () => {
  test('can rename the registers that only OpenQASM 2 allows', () => {
    const circuit = parseQasm('OPENQASM 2.0; creg output[1]; creg output_[1]; creg s[1]; creg c[1];', 'a');
    expect(withLegalNames(circuit).registers.map(({ name }) => name)).toEqual(['output__', 'output_', 's_', 'c']);
  });

  test('reads back as the same circuit', () => {
    for (const { text } of REFERENCE_CIRCUITS) {
      const circuit = parseQasm(text, 'first');
      expect(parseQasm(toQasm(circuit), 'second')).toEqual(circuit);
    }
  });

  test('gives what IBM takes: decimal angles, a definition of ecr, and no id', () => {
    const operations = [gate('id', [4]), gate('rz', [4], [Math.PI]), gate('ecr', [4, 5]), measure(5, 1)];
    expect(toQasm({ registers: [{ name: 'c', size: 2 }], operations }).split('\n')).toEqual([
      'OPENQASM 3.0;',
      'include "stdgates.inc";',
      'gate ecr a, b { s a; sx b; cx a, b; x a; }',
      'bit[2] c;',
      'rz(3.141592653589793) $4;',
      'ecr $4, $5;',
      'c[1] = measure $5;',
      '',
    ]);
  });
});
