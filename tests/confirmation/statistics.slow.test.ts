// Whole confirmations, drawn from chances that are simulated once for each device.
import { beforeAll, describe, expect, test } from 'vitest';
import { talliesAfter } from '../../src/campaign/confirmation/forecast.js';
import { LOOKS, spendAll } from '../../src/campaign/confirmation/looks.js';
import { type ConfirmationPlan, planConfirmation } from '../../src/campaign/confirmation/plan.js';
import { gate, measure } from '../../src/circuit/circuit.js';
import { Random } from '../../src/common/random.js';
import { mean } from '../../src/common/statistics.js';
import { packagePath } from '../../src/config/files/package.js';
import type { Device } from '../../src/devices/device.js';
import { driftedDevice } from '../../src/devices/drift.js';
import { findBestBareQubit } from '../../src/experiment/analysis/bare-qubit.js';
import { chanceOf, isTwirled, rehearsalOf } from '../../src/experiment/confirmation/chances.js';
import { compareCounts } from '../../src/experiment/confirmation/estimate.js';
import { type OfEvents, mapEvents, zipEvents } from '../../src/experiment/confirmation/events.js';
import { preparedCircuitOf } from '../../src/experiment/preparation/prepared-circuit.js';
import { acceptedState } from '../../src/sim/fast/evolve.js';
import { type Channel, noisyChannels } from '../../src/sim/noise.js';
import { binomial } from '../../src/sim/sample.js';
import { planFor, requestFor } from './plans.js';

function confirmOnce({ design, round }: ConfirmationPlan, chances: OfEvents<number>, seed: number, budget = 120) {
  const random = new Random(seed, 'test');
  const actual = { ...design, model: { ...design.model, chances } };
  let tallies = talliesAfter(actual, round, 0, () => 0);
  for (const [look, rounds] of spendAll(round, budget).rounds.entries()) {
    if (rounds === 0) continue;
    const drawn = talliesAfter(actual, round, rounds, (chance, shots) => binomial(shots, chance, random));
    tallies = zipEvents(tallies, drawn, (a, b) => ({ hits: a.hits + b.hits, shots: a.shots + b.shots }));
    const result = compareCounts(design.model, tallies, LOOKS[look].tail);
    if (result.beats_bare !== null || look === LOOKS.length - 1) return { ...result, look };
  }
  throw new Error('The budget pays for no look.');
}

const SEEDS = [...Array(200).keys()];
const shareOf = <T>(items: T[], passes: (item: T) => boolean) => items.filter(passes).length / items.length;

const planned = {} as Record<'boston' | 'kingston' | 't', ReturnType<typeof planFor>>;
beforeAll(() => {
  planned.boston = planFor('cz_422', 'fake_boston');
  planned.kingston = planFor('cz_422', 'fake_kingston');
  planned.t = planFor('t_422', 'fake_boston');
}, 120_000);

test.each(['boston', 'kingston'] as const)(
  '120 seconds show the lead on %s, and the forecast says how many would',
  (name) => {
    const { plan } = planned[name];
    const { forecast, design, predicted } = plan;
    const results = SEEDS.map((seed) => confirmOnce(plan, design.model.chances, seed));
    const shown = (budget: number) =>
      shareOf(SEEDS, (seed) => confirmOnce(plan, design.model.chances, seed, budget).beats_bare === true);
    for (let first = 0; first < SEEDS.length; first += 20)
      expect(results.slice(first, first + 20).filter(({ beats_bare }) => beats_bare).length).toBeGreaterThanOrEqual(18);
    expect(results.some(({ look }) => look < LOOKS.length - 1)).toBe(true);
    expect(forecast.qpu_seconds).toBeLessThan(120);
    expect(forecast.bare.infidelity / predicted.bare.infidelity!).toSatisfy(
      (ratio: number) => ratio > 0.8 && ratio < 1,
    );
    expect(shown(forecast.qpu_seconds_needed!)).toBeGreaterThan(0.84);
    expect(shown(forecast.qpu_seconds_needed! / 2)).toBeLessThan(0.84);
  },
);

// Kingston's has checks that are often misread, whose circuits need more than their share of the shots.
test.each(['fake_boston', 'fake_kingston'])('120 seconds show the lead of the circuit shipped for %s', (device) => {
  const circuit = packagePath(`examples/found/cz_422-${device}.qasm`);
  const plan = planConfirmation(requestFor('cz_422', device, circuit)) as ConfirmationPlan;
  const shown = shareOf(SEEDS, (seed) => confirmOnce(plan, plan.design.model.chances, seed).beats_bare === true);
  expect(shown).toBeGreaterThanOrEqual(0.9);
});

test('the T state is shown to lose, and no budget is said to show a lead', () => {
  const { plan } = planned.t;
  expect(plan.forecast).toMatchObject({ beats_bare: false, qpu_seconds_needed: null, chance_of_showing_lead: 0 });
  expect(
    shareOf(SEEDS, (seed) => confirmOnce(plan, plan.design.model.chances, seed).beats_bare === false),
  ).toBeGreaterThan(0.9);
});

test('a circuit too wide for a density matrix is twirled, and its mirror errs upward', () => {
  const { subject, predicted, forecast, design } = planConfirmation(
    requestFor('cz_422', 'fake_fez'),
  ) as ConfirmationPlan;
  expect(subject.twirled).toBe(true);
  expect(forecast.encoded.infidelity).toBeGreaterThan(predicted.encoded.infidelity);
  expect(rehearsalOf('mirror_xy_1', design, design.model.chances)).toEqual({
    all_zeros: design.model.chances.wrong[1],
  });
}, 120_000);

test('the twirl gives nearly the chances that a density matrix does', () => {
  const { plan, target } = planned.boston;
  const { circuits, events, model } = plan.design;
  for (const [event, chance] of [
    [events.reference, model.chances.reference],
    [events.wrong[0], model.chances.wrong[0]],
  ] as const) {
    // One more qubit makes the circuit wide.
    const { registers, operations } = circuits[event.circuits[0]];
    const wide = { registers, operations: [...operations, measure(0, event.bits.length)] };
    const zero = 1 - target.device.qubits[0].probMeas1Prep0;
    const twirled = chanceOf(
      { ...event, circuits: ['wide'], bits: [...event.bits, event.bits.length] },
      { wide },
      target.device,
      'scheduled',
    );
    expect(isTwirled(wide)).toBe(true);
    expect(Math.abs(twirled / zero / chance - 1)).toBeLessThan(0.15);
  }
});

/** Each CZ is off by a phase on |11>, and turns its first qubit about Z. */
const withCoherentErrors = (channels: Channel[], angle: number) =>
  channels.flatMap((channel): Channel[] => {
    if (angle === 0 || channel.kind !== 'gate' || channel.gate.name !== 'cz') return [channel];
    const [a, b] = channel.gate.qubits;
    return [
      channel,
      { kind: 'zz', qubits: [a, b], angle },
      { kind: 'gate', gate: gate('rz', [a], [angle / 2]), depolarizing: 0 },
    ];
  });

const worse =
  (factor: number, parts: 'all' | 'readout' | 'couplers') =>
  (device: Device): Device => {
    const drifted = driftedDevice(device, factor);
    if (parts !== 'readout') return parts === 'all' ? drifted : { ...device, couplers: drifted.couplers };
    return {
      ...device,
      qubits: device.qubits.map((each) => ({ ...each, probMeas0Prep1: Math.min(0.5, factor * each.probMeas0Prep1) })),
    };
  };

describe('where the bare qubits are just better than the encoded state', () => {
  test.each([
    ['boston', 3, 'all', 0],
    ['boston', 10, 'all', 0],
    ['boston', 10, 'readout', 0],
    ['boston', 1, 'all', 0.1],
    ['kingston', 10, 'readout', 0],
    ['kingston', 3, 'couplers', 0.05],
    ['t', 1, 'all', 0.1],
    ['t', 1, 'all', -0.2],
    ['t', 10, 'couplers', 0.1],
  ] as const)(
    'on %s, %d times worse in %s, with coherent errors of %d',
    (name, factor, parts, angle) => {
      const { plan, protocol, waiting, target } = planned[name];
      const device = worse(factor, parts)(target.device);
      const { channels, dataQubits, detectors } = preparedCircuitOf(waiting, 0, device, 'scheduled');
      const truth = protocol.state.qualityOf(
        acceptedState(withCoherentErrors(channels, angle), dataQubits, detectors),
      ).logical_infidelity;
      // The bare circuits get a device of their own, with no coherent error, on which a lead is as nearly there as it can be.
      const bareDevice = driftedDevice(target.device, (0.97 * truth) / plan.predicted.bare.infidelity!);
      const bareTruth = findBestBareQubit(protocol.state, bareDevice, 'scheduled')!.infidelity;
      expect(bareTruth / truth).toSatisfy((ratio: number) => ratio > 0.9 && ratio < 1);

      const chances = mapEvents(plan.design.events, ({ circuits, bits, value }) =>
        mean(
          circuits.slice(0, angle === 0 ? 1 : undefined).map((each) => {
            const isBare = each.startsWith('bare');
            const noisy = noisyChannels(
              plan.design.circuits[each].operations,
              isBare ? bareDevice : device,
              'scheduled',
            );
            const passing = bits.map((bit) => ({ bits: [bit], isInverted: value === 1 }));
            return acceptedState(withCoherentErrors(noisy, isBare ? 0 : angle), [], passing)[0];
          }),
        ),
      );
      const results = SEEDS.map((seed) => confirmOnce(plan, chances, seed));
      expect(shareOf(results, ({ beats_bare }) => beats_bare === true)).toBeLessThanOrEqual(0.05);
      expect(shareOf(results, ({ encoded }) => encoded.interval[1] > truth)).toBeGreaterThanOrEqual(0.95);
      expect(shareOf(results, ({ encoded }) => encoded.interval[0] < truth)).toBeGreaterThanOrEqual(0.95);
      expect(mean(results.map(({ encoded }) => encoded.infidelity))).toBeGreaterThan(truth);
      expect(shareOf(results, ({ bare }) => bare.interval[0] < bareTruth)).toBeGreaterThanOrEqual(0.95);
    },
    120_000,
  );
});

test.each([
  [{ error: 0.15 }, /lead over bare qubits was 13 on fake_boston, and is 0\.\d+/],
  [{ operational: false }, /dead parts of fake_boston: coupler 36-41/],
])(
  'a coupler with %j costs the lead, and a placement without it is offered',
  (change, reason) => {
    const request = requestFor('cz_422', 'fake_boston');
    const earlier = request.target.device;
    const isIt = (qubits: number[]) => qubits.includes(36) && qubits.includes(41);
    const device = {
      ...earlier,
      couplers: earlier.couplers.map((each) => (isIt(each.qubits) ? { ...each, ...change } : each)),
    };
    const plan = planConfirmation({ ...request, earlier, target: { backend: 'ibm_boston', device } });
    if (!('lost_lead' in plan)) throw new Error('It would be sent.');
    expect(plan.lost_lead).toMatch(reason);
    expect(plan.new_placement!.lead).toBeGreaterThan(2);
    expect(plan.new_placement!.circuits.acceptance).not.toMatch(/cz \$(36, \$41|41, \$36)/);
  },
  120_000,
);
