import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { InputError } from '../../src/common/errors.js';
import { canonicalJson } from '../../src/common/hash.js';
import { Random } from '../../src/common/random.js';
import {
  SHIPPED_CONFIGS,
  loadConfig,
  loadShippedConfig,
  shippedConfigPath,
} from '../../src/config/files/rung-files.js';
import { parseChanges, parseSets } from '../../src/config/recipe.js';
import { parseRungConfig } from '../../src/config/rung.js';
import { fieldSchemas } from '../../src/experiment/recipe-schema.js';
import { T_422 } from '../../src/protocols/t-422/index.js';
import { backendsOf } from '../../src/ratchet/rung/config.js';
import { describeMutation } from '../../src/ratchet/space.js';

const folder = mkdtempSync(join(tmpdir(), 'qratchet-configs-'));
const file = join(folder, 'rung.yaml');
afterAll(() => rmSync(folder, { recursive: true }));

function load(content) {
  writeFileSync(file, content);
  return loadConfig(file);
}

const RUNG1 = readFileSync(shippedConfigPath('rung1'), 'utf8');

test('defaults', () => {
  expect(load('rung: 2')).toMatchObject({
    step_budget: 3,
    patience: 2,
    search_space: { max_challengers_per_step: 8, dimensions: {} },
    bootstrap_incumbent: { shots: 2048, repeats: 3, noise_model: 'aer' },
    tier_policy: {
      cheap_margin: 0.01,
      confirmation_margin: 0,
      promote_top_k: 2,
      expensive_shots: 4096,
      expensive_repeats: 2,
      enable_hardware: false,
      confirm_incumbent_on_hardware: true,
      hardware_budget: 0,
      calibration_drift: 0,
      evaluation: 'exact',
    },
    hardware: { backend_name: null, token_env_var: 'QISKIT_IBM_TOKEN' },
  });
});

test('cheap_shots and cheap_repeats apply only where the recipe names none', () => {
  const config = load('bootstrap_incumbent: {shots: 5}\ntier_policy: {cheap_shots: 7, cheap_repeats: 9}');
  expect(config.bootstrap_incumbent).toMatchObject({ shots: 5, repeats: 9 });
});

test.each(SHIPPED_CONFIGS)('%s parses to itself, whatever the order of its keys', (name) => {
  const config = loadShippedConfig(name);
  expect(parseRungConfig(JSON.parse(canonicalJson(config)), name)).toEqual(config);
  expect(config.bootstrap_incumbent.noise_model).toBe('realistic');
  expect(config.search_space.dimensions).not.toHaveProperty('noise_backend');
});

test('a shipped name is never a path', () => {
  expect(loadConfig('Rung3')).toEqual(loadShippedConfig('rung3'));
  expect(() => loadShippedConfig('../configs/rung1')).toThrow(/No shipped config/);
  expect(() => loadConfig('rung9')).toThrow(/no such file.*rung1, rung2/);
});

test('backendsOf names each device once', () => {
  const text = 'transfer_backends: [FakeFez]\nsearch_space: {dimensions: {noise_backend: [~, fake_perth, FAKE_FEZ]}}';
  expect(backendsOf(load(text))).toEqual(['fake_brisbane', 'fake_perth', 'fake_fez']);
});

describe('as people write it', () => {
  test.each([
    ['a byte-order mark', `\ufeff${RUNG1}`],
    ['UTF-16', Buffer.from(`\ufeff${RUNG1}`, 'utf16le')],
    ['Windows-1252', Buffer.from(`# caf\xe9\n${RUNG1}`, 'latin1')],
    ['CRLF', RUNG1.replaceAll('\n', '\r\n')],
    ['trailing space', RUNG1.replaceAll('\n', ' \t \n')],
    ['document markers', `%YAML 1.1\n---\n${RUNG1}...\n`],
    ['a closing ---', `${RUNG1}---\n`],
    ['capitals', RUNG1.replace(/^ *\w+:/gm, (key) => key.toUpperCase()).replaceAll('z_only', 'Z_Only')],
    ["Qiskit's class names", RUNG1.replace('fake_brisbane', 'FakeBrisbane')],
    ['quoted numbers', RUNG1.replace('512', '"512"')],
    ['repeated values', RUNG1.replace('[1, 2, 3]', '[1, 2, 3, 2.0]')],
    ['blank sections', `${RUNG1}hardware:\ntransfer_backends:\n`],
    ['JSON', JSON.stringify(loadShippedConfig('rung1'), null, '\t')],
  ])('%s', (_form, content) => {
    expect(load(content)).toEqual(loadShippedConfig('rung1'));
  });

  test.each([
    ['1_000', 1000],
    ['1e3', 1000],
    ['+12', 12],
    ['0x10', 16],
    ['010', 8],
    ['1:30', 90],
    ['!!int 5', 5],
  ])('%s is a number', (text, value) => {
    expect(load(`step_budget: ${text}`).step_budget).toBe(value);
  });

  test('the field decides what a word means', () => {
    const config = load(
      'name: no\ndescription: 007\ntier_policy: {enable_hardware: Yes, confirm_incumbent_on_hardware: off, cheap_margin: 1e-3}',
    );
    expect(config).toMatchObject({ name: 'no', description: '007' });
    expect(config.tier_policy).toMatchObject({
      enable_hardware: true,
      confirm_incumbent_on_hardware: false,
      cheap_margin: 0.001,
    });
  });

  test('anchors and merge keys', () => {
    const { score } = load(
      'score:\n  cheap_quality: &w {logical_witness: 1, codespace_rate: 2}\n  expensive_quality:\n    codespace_rate: 3\n    <<: *w',
    );
    expect(score.expensive_quality).toMatchObject({ logical_witness: 1, codespace_rate: 3 });
  });

  test('an unknown top-level key may hold an anchor', () => {
    const config = load('common: &c {shots: 5}\nbootstrap_incumbent:\n  <<: *c\n  repeats: 2');
    expect(config.bootstrap_incumbent).toMatchObject({ shots: 5, repeats: 2 });
    expect(() => load('scor: &s {}\nhardware: *s')).toThrow(/Did you mean "score"/);
  });
});

describe('refusals give the line and the mend', () => {
  const bomb = Array.from({ length: 30 }, (_, i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}, *a${i}]`).join('\n');
  test.each([
    ['rung: 1\npatiense: 2', /rung.yaml, line 2: patiense: unknown key. Did you mean "patience"/],
    ['rung: 1\ncheap_margin: 2', /line 2: .*Indent it under "tier_policy"/],
    ['tier_policy:\n  patience: 2', /line 2: .*belongs at the top level/],
    ['rung: 1\nname: a\nrung: 2', /line 3: the key "rung" is given twice/],
    ['rung: 1\nRung: 2', /line 2: .*given twice/],
    ['tier_policy:\n\tcheap_margin: 1', /line 2: a tab .* Use spaces/],
    ['tier_policy:\n  cheap_margin: 0,002', /line 2: tier_policy.cheap_margin: .*decimal point: 0.002/],
    ['tier_policy: {cheap_margin: 0,002}', /decimal point/],
    ['search_space:\n  dimensions:\n    approximation_degree: [0,9, 1,0]', /line 3: .*decimal point/],
    ['search_space:\n  dimensions:\n    shots: [512, 1,024]', /line 3: .*1024/],
    ['bootstrap_incumbent:\n  shots: 2.000', /line 2: .*Write 2000/],
    ['bootstrap_incumbent:\n  shots: 0', /line 2: .*whole number from 1 to 10000000/],
    ['bootstrap_incumbent:\n  shots:', /line 2: .*a value is missing/],
    [
      'search_space:\n  dimensions:\n    verification:\n      - both\n      - zz_only',
      /line 5: .*Did you mean "z_only"/,
    ],
    ['search_space:\n  dimensions:\n    verification: []', /line 3: .*too short/],
    ['search_space:\n  dimensions:\n    verification: both', /line 3: .*\[both\]/],
    ['base: &b\n  shotz: 1\nbootstrap_incumbent:\n  <<: *b', /line 2: .*"shots"/],
    ['step_budget: 10001', /from 0 to 10000/],
    ['search_space: {max_challengers_per_step: 501}', /from 1 to 500/],
    ['tier_policy: {cheap_margin: .inf}', /expected a number/],
    ['score: {cheap_quality: {logical_witness: 0}}', /would score 0/],
    ['score: {expensive_quality: {noisy_fidelity: 1}}\ntier_policy: {enable_hardware: yes}', /score 0 on hardware/],
    ['tier_policy:\n\u00a0\u00a0cheap_margin: 1', /line 2: .*no-break space/],
    ['name: a: b', /line 1: .*quotes/],
    ['name: [[4,2,2]] code', /line 1: .*quotes/],
    ['rung: 1\n---\nrung: 2', /line 2: a second document/],
    ['- 1', /"key: value" pairs/],
    ['# nothing', /empty/],
    ['rung: &a [*a]', /line 1: the alias \*a has no value/],
    [`a0: &a0 x\n${bomb}`, /line 13: this expands to over/],
    [`rung: ${'['.repeat(20000)}`, /line 1: /],
    [`#${'x'.repeat(2 ** 20)}`, /limit of 1 MiB/],
    ['__proto__: {rung: 1}', /unknown key/],
  ])('%#', (content, message) => {
    expect(() => load(content)).toThrow(InputError);
    expect(() => load(content)).toThrow(message);
  });

  test('an API key in place of its variable is not repeated', () => {
    expect(() => load('hardware: {token_env_var: abc-secret-123}')).toThrow(/^(?!.*secret).*environment variable/);
  });
});

describe('--set', () => {
  test.each([
    ['verification=NONE', { verification: 'none' }],
    ['Shots = 1_000', { shots: 1000 }],
    ['approximation_degree=1e-3', { approximation_degree: 0.001 }],
    ['noise_backend=null', { noise_backend: null }],
    ['initial_layout=None', { initial_layout: null }],
    ['initial_layout=[3, 4,5,6]', { initial_layout: [3, 4, 5, 6] }],
    ['initial_layout=3,4,5,6', { initial_layout: [3, 4, 5, 6] }],
    ['target_backend=FakeFez', { target_backend: 'fake_fez' }],
    ['notes=a=b, [c]: #d', { notes: 'a=b, [c]: #d' }],
    ['notes=-1.50', { notes: '-1.50' }],
  ])('%s', (set, changes) => {
    expect(parseSets(T_422, [set])).toEqual(changes);
  });

  test.each([
    ['shots', /field=value/],
    ['shots=-5', /--set: shots: expected a whole number from 1/],
    ['shots=null', /whole number/],
    ['shotz=5', /Did you mean "shots"/],
    ['approximation_degree=0,9', /decimal point: 0.9/],
    ['initial_layout=[1,-2]', /initial_layout\[1\]/],
    ['step_budget=2', /unknown key/],
  ])('refuses %s', (set, message) => {
    expect(() => parseSets(T_422, [set])).toThrow(message);
  });

  test('changes only the starting recipe, and the last stands', () => {
    const [before, after] = [loadConfig('rung1'), loadConfig('rung1', ['shots=1', 'shots=2', 'notes=x'])];
    expect(describeMutation(before.bootstrap_incumbent, after.bootstrap_incumbent)).toBe('shots: 512 -> 2');
    expect(after.search_space).toEqual(before.search_space);
  });

  test('null is a change, not a blank', () => {
    const changes = { initial_layout: null, noise_backend: null };
    expect(parseChanges(T_422, changes)).toEqual(changes);
  });

  test('changes that are not an object are refused', () => {
    for (const value of [null, undefined, 'shots=1', [], { shots: {} }, { shots: NaN }])
      expect(() => parseChanges(T_422, value)).toThrow(InputError);
  });
});

describe('fuzzing ends in a result or a refusal', () => {
  const PIECES = [
    ...':-[]{},&*!|>\'"#%?=_.\t\n 019e',
    '<<: ',
    '*a',
    '&a ',
    '!!set ',
    '!!binary ',
    'null',
    'yes',
    '1e999',
    '\\0',
    '\ud800',
    'constructor',
  ];

  function outcomes(count, texts, read) {
    const random = new Random('fuzz');
    const seen = { read: 0, refused: 0 };
    for (let i = 0; i < count; i++) {
      let text = random.pick(texts);
      for (let edits = 1 + random.below(3); edits > 0; edits--) {
        const at = random.below(text.length + 1);
        text = text.slice(0, at) + random.pick(PIECES) + text.slice(at + random.below(3));
      }
      try {
        read(text);
        seen.read++;
      } catch (error) {
        expect(error, text).toBeInstanceOf(InputError);
        seen.refused++;
      }
    }
    return Math.min(seen.read, seen.refused);
  }

  test('rung files', () => {
    const read = (text) => {
      const config = load(text);
      expect(parseRungConfig(JSON.parse(JSON.stringify(config)), 'again')).toEqual(config);
    };
    expect(outcomes(500, [RUNG1, 'name: &a x\nscore: {<<: {base_cost: 2}}\nobjective: *a\n'], read)).toBeGreaterThan(
      20,
    );
  });

  test('--set', () => {
    const sets = [
      'shots=100',
      'initial_layout=[1,2,3,4]',
      'notes="x"',
      'noise_backend=null',
      'approximation_degree=0.5',
    ];
    const read = (set) =>
      Object.entries(parseSets(T_422, [set])).forEach(([field, value]) => fieldSchemas(T_422)[field].parse(value));
    expect(outcomes(3000, sets, read)).toBeGreaterThan(50);
  });
});
