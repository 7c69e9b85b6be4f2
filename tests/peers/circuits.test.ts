// The OpenQASM reader and the compiler against Qiskit, and the calibration reader against Aer on every fake backend.
import { describe, expect, test } from 'vitest';
import { runPeer } from '../../bench/python.js';
import { nativeFormsOf } from '../../src/circuit/calibration.js';
import { parseProgram, parseQasm } from '../../src/circuit/qasm/parse.js';
import { compileCircuit } from '../../src/client/circuits/compile.js';
import { Random } from '../../src/common/random.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { reportFileWarningsTo } from '../../src/config/files/warnings.js';
import { simulateNoiseless } from '../../src/sim/noiseless.js';
import { simulate } from '../../src/sim/simulate.js';
import { expectOutcomes } from '../sim/helpers.js';

const DEVICES = ['fake_fez', 'fake_brisbane', 'fake_perth'];

describe("500 random circuits over Qiskit's standard gates", () => {
  const { standard, samples } = runPeer('random_circuits.py', { count: 500 });

  test('use every one of them', () => {
    expect(standard.length).toBeGreaterThan(45);
    expect(samples.flatMap(({ gates }) => gates)).toEqual(expect.arrayContaining(standard));
  });

  test.each(['qasm2', 'qasm3'])("give Qiskit's probabilities from %s, and again once compiled", (language) => {
    const compiled = samples.map(({ [language]: qasm, probabilities }, i) => {
      expectOutcomes(simulateNoiseless(parseQasm(qasm, `circuit ${i}`)), probabilities, 1e-9);
      const device = DEVICES[i % DEVICES.length];
      const text = compileCircuit({ qasm, source: `circuit ${i}`, device }).qasm;
      expectOutcomes(simulate(parseQasm(text, `compiled ${i}`), loadDevice(device), 'none'), probabilities, 1e-9);
      return text;
    });
    runPeer('qiskit_reads.py', compiled.slice(0, 20)).forEach((theirs, i) =>
      expectOutcomes(theirs, samples[i].probabilities, 1e-9),
    );
  });
});

test('random modifiers on standard and defined gates give what Qiskit reads', () => {
  const random = new Random('modifiers');
  const gates = Object.entries({ x: 1, y: 1, h: 1, sdg: 1, sx: 1, 'rx(0.8)': 1, 'rz(-2.1)': 1, 'p(1.3)': 1, 'U(1, 2, 3)': 1, 'u2(1, 2)': 1, 'u3(3, 1, 2)': 1, cx: 2, swap: 2, 'cu(1, 2, 0.5, 0.3)': 2, 'mine(0.9)': 2, 'gphase(0.7)': 0 }); // prettier-ignore
  const call = (): string => {
    const [gate, width] = random.pick(gates);
    const controls = Array.from({ length: random.below(3) + Number(width === 0) }, () =>
      random.pick(['ctrl @ ', 'negctrl @ ']),
    );
    const power = random.pick(['', 'inv @ ', 'pow(2) @ ', 'pow(-3) @ ', 'pow(0.3) @ ']);
    const first = random.below(4);
    return `${controls.join('')}${power}${gate} ${Array.from({ length: controls.length + width }, (_, i) => `q[${(first + i) % 4}]`)};`;
  };
  const turns = [0, 1, 2, 3].map((qubit) => `U(${qubit + 0.7}, 1, 2) q[${qubit}];`).join('');
  const head = `OPENQASM 3.0; include "stdgates.inc"; gate mine(w) a, b { gphase(w); ry(w) a; cx a, b; t b; } qubit[4] q; bit[4] c;`;
  const texts = Array.from({ length: 60 }, () => `${head}${turns}${call()}${call()}${call()}${turns} c = measure q;`);
  runPeer('qiskit_reads.py', texts).forEach((theirs, i) =>
    expectOutcomes(simulateNoiseless(parseQasm(texts[i], texts[i])), theirs, 1e-9),
  );
});

describe('every fake backend', () => {
  const backends = runPeer('every_backend.py', null);
  reportFileWarningsTo(() => {});

  test('is among these, with the fractional gates and those of before 2021', () => {
    expect(backends.length).toBeGreaterThanOrEqual(68);
    expect(backends.flatMap(({ gates }) => gates)).toEqual(expect.arrayContaining(['rx', 'rzz', 'u1', 'u2', 'u3']));
  });

  test.each(backends)('$name matches Aer', ({ folder, qasm, probabilities }) => {
    const device = loadDevice(folder);
    expectOutcomes(
      simulate(parseProgram(qasm, 'own gates', nativeFormsOf(device)).circuit, device, 'aer'),
      probabilities,
      1e-7,
    );
  });
});
