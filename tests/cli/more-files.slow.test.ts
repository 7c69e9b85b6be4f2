// Files as people write them, through the commands. cases.json has each right result, and how it was computed.
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { compactQubits, measure } from '../../src/circuit/circuit.js';
import { parseQasm } from '../../src/circuit/qasm/parse.js';
import { mapValues } from '../../src/common/collections.js';
import { packagePath } from '../../src/config/files/package.js';
import { totalVariation } from '../../src/sim/compare.js';
import { simulateNoiseless } from '../../src/sim/noiseless.js';
import { runInProcess } from '../support/in-process.js';

const folder = mkdtempSync(join(tmpdir(), 'qratchet-files-'));
for (const name of ['more-files', 'stim-export'])
  cpSync(packagePath('tests/fixtures', name), folder, { recursive: true });
afterAll(() => rmSync(folder, { recursive: true }));

const run = (line: string) => runInProcess(folder, line);
const read = (name: string) => readFileSync(join(folder, name), 'utf8');
const save = (name: string, content) =>
  writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content));
const reversed = (text: string) => [...text].reverse().join('');
const withKeys = (record, change) =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [change(key), value]));

/** What each case's `message_says` asks for. */
const MESSAGES = {
  'counts-order-a': /far from the prediction, and fit it in another bit order.*--bit-order syndrome,readout\./,
  'missing-logicals-a': /missing-logicals-a.yaml, line 1: logical_x: this key is missing/,
  'none-accepted-a': /circuit acceptance has no accepted shot/,
  'pauli-order-a': /valid with each Pauli of the protocol reversed. Qubit 0 is rightmost/,
  'unused-check-a': /Syndrome\[0\] is measured, but no shot is rejected by it, and no "if"/,
};

test.each(Object.entries<Record<string, never>>(JSON.parse(read('cases.json'))))('%s', async (name, right) => {
  const judged = right.first && (await run(right.first)).result;
  const first = await run(right.command);
  if (right.message_says) expect(first.said).toMatch(MESSAGES[name]);
  else if (!String(right.command).startsWith('compile')) expect(first.said).not.toMatch(/bit order|rejected by/);
  if (right.exit_code) return expect(first.status).toBe(right.exit_code);
  const advice = right.may_refuse && /--bit-order [\w,]+/.exec(first.said);
  const { status, result, said } = advice ? await run(`${right.command} ${advice[0]}`) : first;
  expect(status, said).toBe(0);
  for (const [figure, value] of Object.entries<number | null>(right.metrics ?? {}))
    expect(result.metrics[figure], figure).toEqual(value === null ? null : expect.closeTo(value, 6));
  // The case's own figures are of the `realistic` model of 0.2.0. What must hold is that `score` agrees with `evaluate`.
  for (const figure of Object.keys(right.predicted ?? {}))
    expect(result.predicted[figure], figure).toBeCloseTo(judged.metrics[figure], 9);
  for (const [figure, ends] of Object.entries<number[]>(right.intervals ?? {}))
    expect(result.intervals[figure]).toEqual(ends.map((end) => expect.closeTo(end, 5)));
  if (right.probabilities) expect(totalVariation(result.probabilities, right.probabilities)).toBeLessThan(1e-9);
  if (right.witness_clears_must_not_be) expect(result.witness.clears).toBe(false);
  if ('two_qubit_count_at_most' in right)
    expect(result.two_qubit_count).toBeLessThanOrEqual(right.two_qubit_count_at_most);
  if (right.probabilities_read_through_it) {
    const readouts = Object.values<number>(result.final_layout).map((qubit, bit) => measure(qubit, bit));
    const { operations } = compactQubits([...parseQasm(read('out.qasm'), 'out').operations, ...readouts]);
    const ended = simulateNoiseless({ registers: [{ name: 'c', size: readouts.length }], operations });
    expect(totalVariation(ended, right.probabilities_read_through_it)).toBeLessThan(1e-9);
  }
});

const ON_PERTH = '--protocol unused-check-a.yaml --device fake_perth';

test("evaluate --out and compile keep the order of a user's registers, and score reads counts in it", async () => {
  save('own.qasm', read('pauli-order-a.qasm').replace(/(bit\[1\] syndrome;\n)(.*\n)/, '$2$1'));
  const { result: judged } = await run(`evaluate own.qasm ${ON_PERTH} --noise aer --out own`);
  await run(`compile own.qasm ${ON_PERTH} --out own-compiled.qasm`);
  for (const file of ['own/acceptance.qasm', 'own/measure_XXX.qasm', 'own-compiled.qasm'])
    expect(read(file)).toMatch(/readout;\s+bit\[1\] syndrome;/);
  const counts = {};
  for (const name of Object.keys(judged.circuits))
    counts[name] = (await run(`simulate own/${name}.qasm --device fake_perth --shots 1000000`)).result.counts;
  save('own.json', counts);
  const { result, said } = await run('score own --counts own.json');
  expect(said).not.toMatch(/order/);
  for (const figure of ['acceptance_rate', 'logical_magic_witness'])
    expect(result.metrics[figure]).toBeCloseTo(judged.metrics[figure], 2);

  save(
    'back.json',
    mapValues(counts, (outcomes) => withKeys(outcomes, reversed)),
  );
  expect(await run('score own --counts back.json')).toMatchObject({
    status: 2,
    said: expect.stringContaining('--bit-order reversed.'),
  });
  expect((await run('score own --counts back.json --bit-order reversed')).result).toEqual(result);
  expect(
    (await run('score own --counts back.json --bit-order as-written')).result.metrics.acceptance_rate,
  ).toBeLessThan(0.5);
  expect((await run('score own --counts back.json --bit-order reverse')).said).toMatch(/Did you mean "reversed"/);

  for (const [name, isDoubted] of [
    ['own', false],
    ['back', true],
  ] as const) {
    save('one.json', JSON.parse(read(`${name}.json`)).acceptance);
    for (const command of ['simulate', 'fit']) {
      const { said: warned } = await run(`${command} own/acceptance.qasm --device fake_perth --counts one.json`);
      expect(/another bit order: reversed/.test(warned), command).toBe(isDoubted);
    }
  }
});

test('tomography doubts counts with qubit 0 leftmost, and no others', async () => {
  save('state.qasm', 'OPENQASM 3.0; qubit[3] q; x q[0]; ry(1) q[1]; cx q[1], q[2]; s q[2];');
  await run('tomography state.qasm --device fake_perth --shots 200 --save-counts bases.json');
  const same = (text: string) => text;
  for (const [basis, bits, message] of [
    [same, same, /^$/],
    [reversed, reversed, /leftmost in bases and in bits/],
    [same, reversed, /leftmost in the bits alone/],
    [reversed, same, /leftmost in the bases alone/],
  ] as const) {
    save(
      'turned.json',
      withKeys(
        mapValues(JSON.parse(read('bases.json')), (each) => withKeys(each, bits)),
        basis,
      ),
    );
    expect((await run('tomography --counts turned.json --target state.qasm')).said).toMatch(message);
  }
});

test('a check whose bit is measured again is not lost without a word', async () => {
  save('twice.qasm', read('pauli-order-a.qasm').replace(/syndrome\[0\] = .*\n/, '$&reset q[3];\n$&'));
  const { said } = await run(`evaluate twice.qasm ${ON_PERTH} --noise none`);
  expect(said).toMatch(/twice.qasm, line 12: this result is overwritten in syndrome\[0\]/);
});

test('a circuit that is valid with the logical qubits exchanged is told so', async () => {
  save('pair.yaml', 'stabilizers: [ZZI]\nlogical_x: [IIX, XXI]\nlogical_z: [IIZ, ZII]\nstate: [0, 1, 0, 0]');
  save('pair.qasm', 'OPENQASM 3.0; qubit[3] q; bit[3] readout; x q[1]; x q[2]; readout = measure q;');
  const { said } = await run('evaluate pair.qasm --protocol pair.yaml --device fake_perth');
  expect(said).toMatch(/valid with the logical qubits in the other order/);
});

test("Stim's export to OpenQASM gives what the Stim file gives", async () => {
  const chancesOf = async (file: string) => {
    const { result, said } = await run(`simulate ${file}`);
    return result?.probabilities ?? expect.fail(said);
  };
  const own = await chancesOf('gates.stim');
  for (const version of [2, 3])
    expect(totalVariation(await chancesOf(`gates-${version}.qasm`), own)).toBeLessThan(1e-9);
  // From the right: a random Y, a random inverted Z, the constant 1, the corrected qubit, the detector, the observable.
  const quarters = Object.fromEntries(['00', '01', '10', '11'].map((random) => [`0011${random}`, 0.25]));
  expect(totalVariation(await chancesOf('feedback-3.qasm'), quarters)).toBeLessThan(1e-9);
  expect(await chancesOf('memory-3.qasm')).toEqual({ ['0'.repeat(42)]: 1 });
});

test('many results that are certain cost little, and many that are random are refused', async () => {
  const rounds = (gate: string) =>
    `OPENQASM 3.0; qubit[2] q; bit[600] c; h q[0]; for int i in [0:599] { ${gate}; c[i] = measure q[1]; reset q[1]; }`;
  save('certain.qasm', rounds('cx q[0], q[1]'));
  const halves = { ['0'.repeat(600)]: 0.5, ['1'.repeat(600)]: 0.5 };
  expect(totalVariation((await run('simulate certain.qasm')).result.probabilities, halves)).toBeLessThan(1e-9);
  save('random.qasm', rounds('h q[1]'));
  expect((await run('simulate random.qasm')).said).toMatch(/random.qasm: .*600 bits.*few random results/);
});

test('a changed manifest is refused with its field', async () => {
  cpSync(join(folder, 'no-magic-a'), join(folder, 'changed'), { recursive: true });
  save('changed/qratchet-circuits.json', read('changed/qratchet-circuits.json').replace('"readoutError":', '"x":'));
  const { said } = await run('score changed --counts no-magic-a.json');
  expect(said).toMatch(/qratchet-circuits.json: device: qubits\[0\].readoutError: this key is missing. Give a number/);
});
