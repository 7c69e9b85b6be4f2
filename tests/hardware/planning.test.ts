// What is decided before anything is sent: packing, the budget, --dry-run and `devices pull`.
import { existsSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { checkBudget } from '../../src/campaign/hardware/budget.js';
import type { HardwareJob } from '../../src/campaign/hardware/jobs.js';
import { packCircuits } from '../../src/campaign/hardware/packing.js';
import { measure } from '../../src/circuit/circuit.js';
import { loadShippedDevice } from '../../src/config/files/devices.js';
import type { Home } from '../support/home.js';
import { paramsFor } from '../../src/ibm/programs.js';
import { hardwareRung, homeBeside } from './set-up.js';
import { CALIBRATED_AT, StandIn } from './stand-in.js';

const ibm = new StandIn();
let home: Home;
beforeAll(async () => void (home = await homeBeside(ibm)));
afterAll(() => (ibm.close(), home.close()));

const circuit = { registers: [{ name: 'c', size: 1 }], operations: [measure(0, 0)] };
const named = (backend: string, shots: number) => ({
  name: `${backend}/${shots}`,
  circuit,
  shots,
  target: { backend, device: loadShippedDevice(backend) },
});

test('circuits share a job until a limit or another device parts them', () => {
  const shotsOf = (...circuits) => packCircuits(circuits).map(({ shots }) => shots);
  expect(shotsOf(...Array(81).fill(named('fake_fez', 4096)))).toEqual([81 * 4096]);
  expect(shotsOf(named('fake_fez', 5), named('fake_boston', 6), named('fake_fez', 7))).toEqual([12, 6]);
  expect(shotsOf(named('fake_fez', 10_000_000), named('fake_fez', 1))).toEqual([10_000_000, 1]);
  // Nighthawk waits 4 ms between shots, so time is the limit there.
  const slow = packCircuits([named('fake_berlin', 2_000_000)]);
  expect(slow.map(({ shots }) => shots)).toEqual([1_300_000, 700_000]);
  expect(slow[1].seconds).toBeCloseTo(2 + 700_000 * 4e-3, -1);
});

test('a circuit that fits a job is not cut, so the executor takes it', () => {
  const [{ pubs }] = packCircuits([named('fake_fez', 190_000), named('fake_fez', 190_000)]);
  expect(paramsFor('executor', pubs)).toMatchObject({ quantum_program: { shots: 190_000, items: [{}, {}] } });
});

test("rep_delay takes the place of the device's 250 us in the cost, with 16 us for a shot's reset", () => {
  const seconds = (repDelay?: number) => packCircuits([named('fake_fez', 1e6)], repDelay)[0].seconds;
  expect(seconds() - seconds(50e-6)).toBeCloseTo(250 - 50 - 16, 6);
  expect(seconds() - seconds(0)).toBeCloseTo(250 - 16, 6);
});

test('a job without a final charge counts at its cap, and new caps fit what is left', () => {
  const job = (tag: string, state: string, more = {}) =>
    ({
      tag,
      state,
      simulated: false,
      duplicates: [],
      estimated_qpu_seconds: 3.5,
      cost_cap: 12,
      qpu_seconds: null,
      ...more,
    }) as HardwareJob;
  const recorded = [
    job('done', 'completed', { qpu_seconds: 5 }),
    job('doubt', 'unknown'),
    job('refused', 'not_sent'),
    job('rehearsed', 'completed', { simulated: true }),
    job('new', 'reserved'),
  ];
  const price = (max_jobs: number, max_qpu_seconds: number) =>
    checkBudget([recorded[4]], recorded, { max_jobs, max_qpu_seconds });
  expect(price(3, 100)).toMatchObject({ refusal: null, jobs: [{ cost_cap: 12 }] });
  expect(price(3, 25.9)).toMatchObject({ refusal: null, jobs: [{ cost_cap: 8 }] });
  expect(price(3, 23.9).refusal).toMatch(/committed 17 QPU seconds, needs 7 more/);
  expect(price(2, 100).refusal).toMatch(/has sent 2 jobs/);
});

test('no job goes with a cap that the published timings would run into', () => {
  // IBM's own formula gives 36.4 s for these shots.
  const [{ seconds }] = packCircuits([named('fake_fez', 98_304)]);
  const job = { state: 'not_sent', simulated: false, estimated_qpu_seconds: seconds, cost_cap: 28 } as HardwareJob;
  const price = (max_qpu_seconds: number) => checkBudget([job], [], { max_jobs: 1, max_qpu_seconds });
  expect([price(28).refusal, price(36).refusal]).toEqual(Array(2).fill(expect.stringMatching(/^over budget/)));
  expect(price(38)).toMatchObject({ refusal: null, jobs: [{ cost_cap: 38 }] });
});

test('--dry-run shows the circuits, shots and time, and starts and sends nothing', async () => {
  const args = ['run-rung', '--config', home.rungFile('dry', hardwareRung()), '--hardware', '--dry-run'];
  const [plan, offline] = await Promise.all([home.json(args), home.json(args, { QISKIT_IBM_TOKEN: '' })]);
  expect(plan).toMatchObject({
    jobs: 1,
    shots: 3 * 4 * 2 * 500,
    warnings: [],
    rungs: [{ calibrated_at: CALIBRATED_AT }],
  });
  expect(plan.estimated_qpu_seconds).toBeCloseTo(2 + 12_000 * 255e-6, 1);
  expect(plan.rungs[0].circuits.map(({ qasm }) => /^cz \$/m.test(qasm))).toEqual([true, true, true, true]);
  expect(offline.warnings).toEqual([expect.stringContaining('snapshot fake_fez')]);
  expect(ibm.calls.filter(({ route }) => /jobs/.test(route))).toEqual([]);
  expect(existsSync(home.state)).toBe(false);
});

test('devices pull saves a folder that serves as a device', async () => {
  const [{ path, ...pulled }, retired] = await Promise.all([
    home.json(['devices', 'pull', 'ibm_fez']),
    home.run(['devices', 'pull', 'ibm_torino']),
  ]);
  expect(pulled).toMatchObject({ name: 'ibm_fez', calibrated_at: CALIBRATED_AT, qubits: 156 });
  expect(await home.json(['devices', path, 'ibm_fez'])).toEqual([pulled, pulled]);
  expect(retired).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/retired on 2026-04-01. Available: ibm_fez/),
  });
});

test('--dry-run gives way to another device when the starting one is dead, as the campaign would', async () => {
  const file = home.rungFile('dead', {
    bootstrap_incumbent: { target_backend: 'fake_kyoto' },
    search_space: { dimensions: { verification: ['both', 'none'], target_backend: ['fake_kyoto', 'fake_fez'] } },
    tier_policy: { enable_hardware: true },
  });
  const [rung] = (await home.json(['run-rung', '--config', file, '--dry-run'])).rungs;
  expect(rung).toMatchObject({ backend: 'fake_fez', spec: { verification: 'both' } });
  const fixed = await home.run(['run-experiment', '--config', file, '--set', 'shots=8', '--dry-run']);
  expect(fixed).toMatchObject({ code: 1, stderr: expect.stringContaining('couplers is dead') });
});
