// What the pictures say, read from their keys as a person would, against simulation and against how circuits were built.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { type Operation, gate, measure } from '../../src/circuit/circuit.js';
import { toQasm } from '../../src/circuit/qasm/write.js';
import { placePreparation } from '../../src/client/preparations/evaluate.js';
import { mapValues } from '../../src/common/collections.js';
import { Random } from '../../src/common/random.js';
import { onOwnDevices, writeCircuits } from '../../src/config/files/circuit-folder.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { packagePath } from '../../src/config/files/package.js';
import { reportFileWarningsTo } from '../../src/config/files/warnings.js';
import { judgePrepared } from '../../src/experiment/measurement/delivered.js';
import { compileRecipe } from '../../src/experiment/preparation/compile.js';
import { circuitOf, circuitsOf } from '../../src/experiment/preparation/compiled.js';
import { readDraft } from '../../src/experiment/preparation/validity.js';
import { detectorsOf } from '../../src/experiment/preparation/written.js';
import { explainPreparation } from '../../src/picture/explain.js';
import { type Picture, isMagic } from '../../src/picture/layout.js';
import { DEFAULT_RECIPE, protocolOf } from '../../src/protocols/index.js';
import { T_422 } from '../../src/protocols/t-422/index.js';
import { idealChannels } from '../../src/sim/channels.js';
import { judgeCircuit } from '../../src/sim/faults/judge.js';
import { twirled } from '../../src/sim/faults/twirled.js';
import { distanceBetween, pictureOf, shippedCircuits, spelledOut } from '../support/pictures.js';
import { expectReadable } from './random-circuits.js';

const isPair = ({ kind, qubits }) => kind === 'gate' && qubits.length === 2;
/** Each check's sentence, by its name. */
const keyOf = ({ key }: Picture) =>
  Object.fromEntries(
    key!
      .slice(1, -1)
      .flatMap(({ name, text }) => name.split(' ').map((each) => [each, text.replace('each by itself is a ', '')])),
  );

/** With no noise, the chance that each of these sums of bits is 0. */
function chanceOf(operations: Operation[], parities: number[][]): number {
  const detectors = parities.map((bits) => ({ bits }));
  const found = judgeCircuit({ channels: twirled(idealChannels(operations)), detectors, observables: [] }, 0);
  expect(found.method).toBe('exact');
  return found.yield;
}

/** What turns each factor of W into Z. */
const INTO_Z = {
  '(X+Y)/√2': [['tdg'], ['h']],
  '(X−Y)/√2': [['t'], ['h']],
  H: [['ry', -Math.PI / 4]],
  '(X−Z)/√2': [['ry', Math.PI / 4]],
};

test('random circuits keep what they do', () => {
  for (let seed = 8; seed < 120; seed++) expectReadable(seed);
});

describe.each(shippedCircuits())('$name', ({ name, protocol, qasm }) => {
  const { state } = protocolOf({ protocol });

  test('is drawn as it runs, and its checks are what its key says', () => {
    const { written } = readDraft(qasm, name, state.code.dataQubits.length);
    const { body, dataQubits } = written;
    const picture = pictureOf(name);
    const drawn = spelledOut(picture.operations);
    const random = new Random(name);
    const pairsOf = (operations) => operations.filter(isPair).map(({ qubits }) => String(qubits.toSorted()));
    expect(pairsOf(drawn)).toEqual(pairsOf(body));
    expect(dataQubits.map((qubit) => picture.ends![qubit].name)).toEqual(dataQubits.map((_, data) => `d${data}`));
    if (picture.wires.length <= 14) expect(distanceBetween(body, drawn, dataQubits)).toBeLessThan(1e-9);

    // At any width, the same noise after the same two-qubit gates gives the same figures.
    const noisy = random.shuffled([...pairsOf(body).keys()]).slice(0, 6);
    const [real, shown] = [body, drawn].map((operations) => {
      let count = 0;
      const channels = operations.flatMap((each) => [
        ...idealChannels([each]),
        ...(isPair(each) && noisy.includes(count++)
          ? [{ kind: 'pauli' as const, qubits: each.qubits, chances: Array(16).fill(0.03) }]
          : []),
      ]);
      return judgePrepared(
        state,
        { channels: twirled(channels), detectors: [...detectorsOf(written)], dataQubits },
        'detect',
        0,
      );
    });
    expect(shown).toMatchObject({
      method: 'exact',
      yield: expect.closeTo(real.yield, 9),
      logical_infidelity: expect.closeTo(real.logical_infidelity, 9),
    });

    const key = keyOf(picture);
    const bitsSaid = (pattern: RegExp) =>
      detectorsOf(written).flatMap(({ bits }) => (pattern.test(key[`s${bits[0]}`]) ? [[...bits]] : []));
    const withAngles = (rotations: Operation[], angleOf: () => number) =>
      drawn.map((each) => (rotations.includes(each) ? gate('rz', each.qubits, [angleOf()]) : each));
    const rotations = drawn.filter(isMagic);
    const flags = bitsSaid(/^(flag|ancilla|compares)/);
    expect(
      chanceOf(
        withAngles(rotations, () => random.normal()),
        flags,
      ),
    ).toBeCloseTo(1, 9);

    const magic = bitsSaid(/^check of the magic/);
    expect(flags.length + magic.length + bitsSaid(/^check of [XYZ]/).length).toBe(detectorsOf(written).length);
    if (magic.length === 0) return;
    // The checks of W agree in every shot, and pass as often as a measurement of the logical gate would.
    const all = detectorsOf(written).map(({ bits }) => [...bits]);
    const uncertain = magic.filter((bits) => chanceOf(body, [bits]) < 1 - 1e-9);
    expect(
      chanceOf(
        body,
        uncertain.slice(1).map((bits) => [...bits, ...uncertain[0]]),
      ),
    ).toBeCloseTo(1, 9);
    const text = key[`s${magic[0][0]}`];
    if (protocol === 'cz_422')
      expect([text, chanceOf(body, all)]).toEqual([expect.stringContaining('the logical CZ'), expect.closeTo(0.75, 9)]);

    // Spoil the rotations before the last on each data qubit. The checks then fail more often, and still leave W certain.
    const readW = [...text.split('product of ')[1].matchAll(/(\S+) on ((?:d\d+ ?)+)/g)].flatMap(([, factor, list]) =>
      list
        .match(/\d+/g)!
        .flatMap((data) => [
          ...INTO_Z[factor].map(([turn, ...angles]) => gate(turn, [dataQubits[data]], angles)),
          measure(dataQubits[data], 100 + Number(data)),
        ]),
    );
    const sumOfW = readW.flatMap((each) => (each.kind === 'measure' ? each.bit : []));
    const passes = chanceOf(drawn, all);
    const earlier = rotations.filter(
      (each) =>
        Math.abs(
          chanceOf(
            withAngles([each], () => 2),
            all,
          ) - passes,
        ) > 1e-6,
    );
    expect(earlier.length).toBeGreaterThanOrEqual(dataQubits.length);
    const spoiled = withAngles(earlier, () => random.normal());
    const share = chanceOf([...spoiled, ...readW], [...all, sumOfW]) / chanceOf(spoiled, all);
    expect(Math.abs(2 * share - 1)).toBeCloseTo(1, 6);
  });
});

test('the cultivation circuit has the checks that its text spells out', () => {
  const key = keyOf(pictureOf('t_colour-cultivated'));
  expect(key).toMatchObject({
    s0: 'check of ZZZZ on d0 d1 d5 d6', s1: 'flag of s0', s2: 'check of ZZZZ on d2 d4 d5 d6', s3: 'flag of s2',
    s4: 'check of XXXX on d0 d1 d2 d4', s5: 'flag of s4', s7: 'flag of s6', s9: 'flag of s6', s12: 'flag of s10',
  }); // prettier-ignore
  expect(key.s10).toContain(
    'the logical (X+Y)/√2. W is the product of (X+Y)/√2 on d0 d2 d3 d6 and (X−Y)/√2 on d1 d4 d5',
  );
});

/** The picture of a compiled recipe, which must do what that does. */
function checkedPicture(recipe, compiled): Picture {
  const picture = explainPreparation(recipe, toQasm(circuitOf(compiled, 'acceptance')));
  expect(distanceBetween(compiled.body, spelledOut(picture.operations), compiled.dataQubits)).toBeLessThan(1e-9);
  return picture;
}

test.each(['cs_422', 'h_412', 't_513', 't_713'])('the example %s is drawn as it runs', (name) => {
  const [circuit, protocol] = ['qasm', 'yaml'].map((ending) => packagePath('examples/protocols', `${name}.${ending}`));
  const { spec, compiled } = placePreparation({ circuit, protocol, device: 'all_to_all' });
  for (const text of Object.values(keyOf(checkedPicture(spec, compiled)))) expect(text).toMatch(/^check of [XYZ]+ on/);
});

test('generated designs check ZZZZ and XXXX, however they are routed', () => {
  const random = new Random('designs');
  for (const check_style of T_422.fields.check_style.values) {
    const recipe = {
      ...DEFAULT_RECIPE,
      ...mapValues(T_422.fields, ({ values }) => random.pick(values)),
      verification: 'both', postselection: 'all_measured', check_style,
      target_backend: random.pick(['fake_brisbane', 'fake_fez']), optimization_level: 1 + random.below(2),
    }; // prettier-ignore
    const picture = checkedPicture(recipe, compileRecipe(T_422, recipe, loadDevice(recipe.target_backend), 0));
    expect(keyOf(picture), JSON.stringify(recipe)).toEqual({
      s0: 'check of ZZZZ on d0 d1 d2 d3',
      s1: 'check of XXXX on d0 d1 d2 d3',
    });
    expect(picture.operations.filter(isMagic)).toHaveLength(1);
  }
});

test('random stabilizers are named, whether read by one ancilla, with a flag, or as the parity of a pair', () => {
  const protocol = packagePath('tests/fixtures/steane/steane_zero.yaml');
  const supports = [[0, 2, 4, 6], [1, 2, 5, 6], [3, 4, 5, 6], [0, 1, 4, 5], [0, 2, 3, 5], [1, 2, 3, 4], [0, 1, 3, 6]]; // prettier-ignore
  for (let seed = 0; seed < 9; seed++) {
    const random = new Random('stabilizers', seed);
    const letter = random.pick(['X', 'Y', 'Z']);
    const support = random.pick(supports);
    const [a, b, c, d] = random.shuffled(support);
    const [read, expected] = [
      [`C${letter} 7 ${a} 7 ${b} 7 ${c} 7 ${d}\nMX 7\nDETECTOR rec[-1]`, []],
      [
        `C${letter} 7 ${a}\nCX 7 8\nC${letter} 7 ${b} 7 ${c}\nCX 7 8\nC${letter} 7 ${d}\nMX 7\nDETECTOR rec[-1]\nM 8\nDETECTOR rec[-1]`,
        ['flag of s0'],
      ],
      [`CX 7 8\nC${letter} 7 ${a} 7 ${b} 8 ${c} 8 ${d}\nMX 7 8\nDETECTOR rec[-1] rec[-2]`, []],
    ][seed % 3];
    const circuit = `H 0 1 3\nCX 0 2 3 5 1 6 0 4 3 6 1 5 0 6 1 2 3 4\nRX 7\n${read}\n`;
    const device = random.pick(['all_to_all', 'grid', 'fake_fez']);
    const { spec, compiled } = placePreparation({ circuit, protocol, device, set: ['optimization_level=1'] });
    const check = `check of ${letter.repeat(4)} on ${support.map((data) => `d${data}`).join(' ')}`;
    expect(Object.values(keyOf(checkedPicture(spec, compiled))), `${device}\n${circuit}`).toEqual([check, ...expected]);
  }
});

test('a frame is in the key', () => {
  const protocol = packagePath('tests/fixtures/steane/steane_zero.yaml');
  const circuit = 'H 0 1\nCX 0 2 1 6 0 4 1 5 0 6 1 2\nRX 7\nCX 7 3 7 4 7 5 7 6\nMX 7\n';
  const { spec, compiled } = placePreparation({ circuit, protocol, device: 'all_to_all' });
  const key = keyOf(checkedPicture(spec, compiled));
  expect(key.Frame).toMatch(/^apply Z+ on .*d3.* if \w0 is 1$/);
});

test("a folder gets the picture, and a user's own circuit.svg is left as it is", () => {
  const folder = mkdtempSync(join(tmpdir(), 'picture'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const { spec, compiled } = placePreparation({ circuit: 'adaptive', protocol: 'cz_422', device: 'all_to_all' });
  const write = () => writeCircuits(onOwnDevices(mapValues(circuitsOf(compiled), toQasm), spec), folder).picture;
  const path = join(folder, 'circuit.svg');
  expect([write(), write()]).toEqual([path, path]);
  expect(readFileSync(path, 'utf8')).toMatch(/^<svg xmlns=[^]*>p0=1<[^]*logical CZ/);
  const warnings: string[] = [];
  reportFileWarningsTo((text) => warnings.push(text));
  writeFileSync(path, '<svg/>');
  expect([write(), readFileSync(path, 'utf8'), warnings]).toEqual([
    undefined,
    '<svg/>',
    [expect.stringContaining('holds something else')],
  ]);
});
