import { afterAll, expect, test } from 'vitest';
import { packagePath } from '../../src/config/files/package.js';
import {
  InfeasibleError,
  InputError,
  Random,
  compile,
  evaluate,
  loadDevice,
  parseQasm,
  sampleCounts,
  simulate,
} from '../../src/index.js';
import { execute } from '../../src/runtime/embedded/processes.js';
import { Home } from '../support/home.js';

const home = new Home();
afterAll(() => home.close());

test('the example runs, agrees with itself, and ends by itself', async () => {
  const { stdout } = await execute(process.execPath, [packagePath('examples/library.js')], { env: home.environment() });
  const [simulated, evaluated] = stdout.match(/0\.\d{6}/g)!;
  expect(simulated).toBe(evaluated);
  const [campaign] = await home.json(['list']);
  expect(stdout).toContain(`Rung 1 goes to ${campaign.incumbent.experiment_id}`);
});

test('bad and infeasible recipes are told apart', () => {
  expect(() => evaluate({ verification: 'thrice' as never })).toThrow(InputError);
  expect(() => compile({ initial_layout: [0] })).toThrow(InputError);
  expect(() => compile({ target_backend: 'fake_kyoto' })).toThrow(InfeasibleError);
  expect(() => compile({ noise_backend: 'fake_fez' })).toThrow(InfeasibleError);
  expect(evaluate({ target_backend: 'fake_kyoto' })).toEqual({
    feasible: false,
    reason: expect.stringContaining('fake_kyoto'),
  });
});

test('a misspelt noise model, and shots or a seed that are no whole number, are refused', () => {
  const circuit = parseQasm('bit c = measure $0;', 'text');
  expect(() => simulate(circuit, loadDevice('fake_perth'), 'schedule' as never)).toThrow(/Did you mean "scheduled"/);
  for (const bad of [NaN, 1.5, -1]) {
    expect(() => sampleCounts({ 0: 0.5, 1: 0.5 }, bad, new Random(0))).toThrow(InputError);
    expect(() => evaluate({}, { seed: bad })).toThrow(InputError);
  }
});

test('doctor names what is wrong and the mend', async () => {
  const { code, stdout } = await home.run(['doctor'], {
    DATABASE_URL: 'mysql://somewhere',
    QRATCHET_HOME: '/dev/null/home',
  });
  const failed = JSON.parse(stdout).checks.filter(({ ok }) => !ok);
  expect(code).toBe(1);
  expect(failed).toMatchObject([
    { name: 'Home', mend: expect.stringContaining('QRATCHET_HOME') },
    { name: 'PostgreSQL', detail: expect.stringContaining('postgresql://') },
  ]);
});
