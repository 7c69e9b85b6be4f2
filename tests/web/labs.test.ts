import { describe, expect, test as it } from 'vitest';
import { courseFile, factsOf } from './course.js';

describe('labs, against values worked out by hand', () => {
  it('counts the errors that pass', async () => {
    expect(await factsOf('census', { weight: 1 })).toEqual({ total: 12, caught: 12, harmless: 0, harmful: 0 });
    expect(await factsOf('census', { weight: 2 })).toEqual({ total: 54, caught: 36, harmless: 2, harmful: 16 });
    expect(await factsOf('census', { verification: 'none' })).toMatchObject({ caught: 0, harmful: 12 });
  });

  it('gives the witness of a turned state', async () => {
    const half = (degrees) => Math.cos((degrees * Math.PI) / 360) ** 2;
    const { witness, fidelity, bound } = await factsOf('witness', { phase: 35, tilt: 70 });
    expect(witness).toBeCloseTo(half(35) * half(70), 12);
    expect(fidelity).toBeCloseTo(half(35) * half(70), 12);
    expect(bound).toBeCloseTo((1 + Math.SQRT1_2) / 2, 12);
  });

  it('writes a state with its phases, and follows each result of a measurement', async () => {
    const stateOf = async (qasm: string): Promise<string> =>
      String((await factsOf('circuit', { qasm })).state)
        .replaceAll('\u00a0', ' ')
        .replaceAll('\u2060', '');
    expect(await stateOf(courseFile('encoder.qasm'))).toBe('0.5|0000⟩ + 0.5ω|0101⟩ + 0.5ω|1010⟩ + 0.5|1111⟩');
    expect(await stateOf('qubit[2] q; h q; sdg q[0]; z q[1];')).toBe('0.5|00⟩ − 0.5i|01⟩ − 0.5|10⟩ + 0.5i|11⟩');
    expect(await stateOf('qubit q; x q; p(pi/3) q;')).toBe('e^(i·π/3)|1⟩');
    const copied = 'qubit[2] q; bit m; ry(2*pi/3) q[0]; m = measure q[0]; if (m) x q[1]; else h q[1];';
    expect(await stateOf(copied)).toBe('|11⟩');
    expect((await factsOf('circuit', { qasm: copied })).zeros).toBeCloseTo(1 / 4, 12);
  });

  it('gives the fidelity of a gate that is half T and half its inverse', async () => {
    const { fidelity } = await factsOf('gadget', { qasm: courseFile('gadget-uncorrected.qasm') });
    expect(fidelity).toBeCloseTo((1 + 0.36 ** 2 + 0.64 ** 2) / 2, 12);
  });

  it('catches half of the X errors with the magic check, and leaves the rest in the T state', async () => {
    const clean = courseFile('magic-check.qasm');
    const { zeros, state } = await factsOf('circuit', { qasm: clean.replace(/\/\/ Put.*/, 'x q[0];') });
    expect(zeros).toBeCloseTo(1 / 2, 12);
    expect(state).toBe((await factsOf('circuit', { qasm: clean })).state);
  });

  it('takes the other stabilizer that the six-qubit exercise mentions', async () => {
    const stabilizers = `${courseFile('six-unfinished.txt')}IIIIXX`;
    expect(await factsOf('code', { stabilizers })).toMatchObject({ n: 6, k: 2, distance: 2 });
  });

  it('finds the Steane code, with its seven lightest logical operators of each letter', async () => {
    const rows = ['IIIXXXX', 'IXXIIXX', 'XIXIXIX'];
    const stabilizers = [...rows, ...rows.map((row) => row.replaceAll('X', 'Z')), rows[0]].join('\n');
    expect(await factsOf('code', { stabilizers })).toMatchObject({
      n: 7,
      k: 1,
      distance: 3,
      lightest: 21,
      syndromes: 21,
    });
  });

  it("sums a short encoder's harmful faults to its logical error", async () => {
    const { harmful, total, error } = await factsOf('preparation', { qasm: courseFile('t-short.qasm'), rate: 0.0001 });
    expect([harmful, total]).toEqual([15, 3 * 3 + 3 * 15]);
    // After H and after T, the three faults cost 2 in all. After the three CX gates the 15 cost 4, 1 and 1.
    expect(Number(error) / 0.0001).toBeCloseTo(2 / 3 + 2 / 3 + (4 + 1 + 1) / 15, 2);
  });

  it.for(['fake_brisbane', 'fake_fez', 'fake_kingston'])(
    'keeps one circuit on %s, so more noise gives more error',
    async (target_backend) => {
      const models = ['none', 'aer', 'scheduled', 'realistic'];
      const runs = await Promise.all(models.map((noise_model) => factsOf('recipe', { target_backend, noise_model })));
      const errors = runs.map(({ logical_error }) => Number(logical_error));
      expect(errors).toEqual(errors.toSorted((a, b) => a - b));
      expect(new Set(runs.map(({ depth, microseconds }) => `${depth} ${microseconds}`)).size).toBe(1);
    },
  );

  it('takes no ratio of rounding errors', async () => {
    const ratio = async (settings) => (await factsOf('compare', { figure: 'logical_error', ...settings })).ratio;
    expect(await ratio({ vary: 'noise_model' })).toBe(Infinity);
    expect(await ratio({ vary: 'seed_style', noise_model: 'none' })).toBe(1);
  });

  it('lets luck win n steps in n + 1, and few under the rule', async () => {
    const { naive, guarded } = await factsOf('luck', { challengers: 8 });
    expect(Math.abs(naive - 8 / 9)).toBeLessThan(0.02);
    expect(guarded).toBeLessThan(0.03);
  });

  it.for(['recipe', 'compare', 'sampling', 'rung', 'lesson'])(
    '%s says why nothing runs on a dead device',
    async (lab) => {
      await expect(factsOf(lab, { target_backend: 'fake_kyoto' })).rejects.toThrow(/couplers is dead/);
    },
  );
});

describe("a learner's slip", () => {
  const rung = courseFile('first-rung.yaml');
  const steane = courseFile('steane-zero-weak.stim');
  it.for([
    ['circuit', { qasm: 'qubit[2] q;\ncx q[0] q[1];' }, 'line 2'],
    ['circuit', { qasm: 'qubit[30] q; h q;' }, '30 qubits, and the lab takes 8'],
    ['circuit', { qasm: 'qubit q; reset q;' }, 'does not follow a reset'],
    ['encoding', { qasm: 'qubit[2] q; h q;' }, 'needs qubits 0 to 3'],
    ['code', { stabilizers: '# none' }, 'There is no stabilizer'],
    ['code', { stabilizers: 'ZZI\nZZ' }, '"ZZ" is no stabilizer here'],
    ['code', { stabilizers: 'ZZI\nIXX' }, 'ZZI and IXX anticommute'],
    ['code', { stabilizers: 'ZZ\nXX' }, 'no room for a logical qubit'],
    ['preparation', { qasm: courseFile('t-short.qasm').replace('t q[0];', '') }, 'the logical state is wrong'],
    ['final_checks', { stim: steane.replace('CX 2 7', 'CX 3 7') }, 'This detector is random'],
    ['final_checks', { stim: steane.replace(/OBSERVABLE.*/, '') }, 'Keep its OBSERVABLE_INCLUDE'],
    ['final_checks', { stim: `R 8 9 10 11 12\n${steane}` }, '13 qubits, and the lab takes 12'],
    ['rung_file', { yaml: '' }, 'is empty'],
    ['rung_file', { yaml: rung.replace('cheap_margin', 'cheap_margn') }, 'line 15'],
    ['rung_file', { yaml: rung.replace('fake_fez', 'fake_fes') }, 'Did you mean "fake_fez"'],
    ['rung_file', { yaml: rung.replace('fake_fez', 'fake_kyoto') }, 'couplers is dead'],
    ['rung_file', { yaml: rung.replace('  dimensions', '  strategy: circuits\n  dimensions') }, 'qratchet run-rung'],
    [
      'rung_file',
      { yaml: `${rung.replace('0.001', '0.001\n  calibration_drift: 0.2\n  cheap_repeats: 60')}` },
      'takes 240 simulations',
    ],
  ] as const)('in %s, case %#, is explained', async ([lab, settings, words]) => {
    await expect(factsOf(lab, settings)).rejects.toThrow(words);
  });
});
