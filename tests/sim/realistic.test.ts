// Each effect against its closed form, on a made-up line of three qubits that has no other noise.
import { describe, expect, test } from 'vitest';
import { decouple } from '../../src/circuit/decoupling.js';
import { parseQasm } from '../../src/circuit/qasm/parse.js';
import { schedule } from '../../src/circuit/schedule.js';
import { Random } from '../../src/common/random.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { NO_FITTED_EFFECTS, assumptionsOf } from '../../src/devices/assumptions.js';
import { SHIPPED_DEVICES } from '../../src/devices/shipped.js';
import { simulate } from '../../src/sim/simulate.js';
import { expectOutcomes, randomDeviceCircuit, withConditions } from './helpers.js';

const instant = { error: 0, duration: 0 };
const WAIT = 8e-6;

function device({ zz = 0, offset = 0, published = null, ...changes } = {}) {
  const qubit = {
    ...{ t1: 1e9, t2: 1e9, readoutError: 0, probMeas1Prep0: 0, probMeas0Prep1: 0, readoutDuration: 0 },
    ...{
      operational: true,
      gates: { x: instant, sx: instant, id: { error: 0, duration: WAIT }, reset: instant },
      ...changes,
    },
  };
  return {
    ...{ name: 'paper', processor: '', calibratedAt: '', dt: 1e-9, repetitionDelay: 0, hasIf: true },
    qubits: [qubit, qubit, qubit],
    couplers: [0, 1].map((low) => ({
      gate: 'cz',
      qubits: [low, low + 1],
      operational: true,
      error: 0,
      duration: WAIT,
    })),
    pairs: [0, 1].map((low) => [low, low + 1, published]),
    timing: { alignment: 1, minLength: 1 },
    assumed: { ...NO_FITTED_EFFECTS, assumed_init_share: 0.5, assumed_zz_khz: zz, assumed_offset_khz: offset },
  };
}

const parse = (body) => parseQasm(`bit c; bit other; ${body} c = measure $0;`, 'paper');
const chanceOfOne = (circuit, on) =>
  Object.entries(simulate(circuit, on, 'realistic')).reduce(
    (total, [bits, p]) => total + (bits.endsWith('1') ? p : 0),
    0,
  );
const one = (body, on) => chanceOfOne(parse(body), on);
/** Qubit 0 ends in |0> if nothing happens to it in between. */
const ramsey = (between) => `sx $0; ${between} rz(pi) $0; sx $0;`;
const phase = (khz) => 2e3 * Math.PI * khz * WAIT;

describe('a wrong start', () => {
  const misread = { probMeas1Prep0: 0.02, probMeas0Prep1: 0.05 };
  // A second reading agrees with the first as often as the start, and not the readout, is at fault.
  const both = (body, on) => simulate(parse(`${body} other = measure $0;`), on, 'realistic')['11'];
  const twice = (p) => {
    const part = (p * 0.93) / (1 - 2 * p);
    return p * (1 - 0.05 + part) ** 2 + (1 - p) * (0.02 - part) ** 2;
  };

  test('is taken out of both published misreads', () => {
    expect(one('', device(misread))).toBeCloseTo(0.02, 12);
    expect(one('x $0;', device(misread))).toBeCloseTo(0.95, 12);
  });

  test('is half of prob_meas1_prep0, or init_error, and comes again after a reset', () => {
    expect(both('', device(misread))).toBeCloseTo(twice(0.01), 12);
    expect(both('', device({ ...misread, initError: 0.004 }))).toBeCloseTo(twice(0.004), 12);
    expect(both('x $0; reset $0;', device(misread))).toBeCloseTo(twice(0.01), 12);
  });

  test('is not cured by waiting', () => {
    expect(one('delay[1ms] $0;', device({ ...misread, t1: 1e-4 }))).toBeCloseTo(0.02, 12);
  });
});

test('a qubit decays during its own measurement, for those that follow', () => {
  const slow = device({ t1: 1e-4, readoutDuration: WAIT });
  expect(one('x $0;', slow)).toBeCloseTo(1, 12);
  expect(one('x $0; other = measure $0;', slow)).toBeCloseTo(Math.exp(-WAIT / 1e-4), 12);
});

describe('ZZ', () => {
  const beside = (neighbour, wait = 'delay[8us] $0;') => ramsey(`${neighbour} barrier $0, $1; ${wait} barrier $0, $1;`);
  const full = Math.sin(phase(20) / 2) ** 2;

  test('turns a qubit only while its neighbour is |1>, by the published figure where there is one', () => {
    expect(one(beside('x $1;'), device({ zz: 20 }))).toBeCloseTo(full, 9);
    expect(one(beside('x $1; x $1;'), device({ zz: 20 }))).toBeCloseTo(0, 9);
    expect(one(beside('sx $1;'), device({ zz: 20 }))).toBeCloseTo(full / 2, 9);
    expect(one(beside('x $1;'), device({ zz: 5, published: 20e3 }))).toBeCloseTo(full, 9);
    expect(one(beside('x $1;', 'delay[8us] $0; rz(0.4) $0;'), device({ zz: 20 }))).toBeCloseTo(
      Math.sin((phase(20) - 0.4) / 2) ** 2,
      9,
    );
  });

  test("acts during a neighbour's cz or measurement, but is not added to the pair's own gate", () => {
    expect(one(beside('x $1;', 'cz $1, $2;'), device({ zz: 20 }))).toBeCloseTo(full, 9);
    expect(one(beside('x $1;', 'other = measure $1;'), device({ zz: 20, readoutDuration: WAIT }))).toBeCloseTo(full, 9);
    expect(one(beside('x $1;', 'cz $0, $1; rz(pi) $0;'), device({ zz: 20 }))).toBeCloseTo(0, 9);
  });

  test('survives echoes on both qubits at once, and not staggered ones', () => {
    const echo = 'delay[4us] $0; x $0; delay[4us] $0; x $0;';
    const together = beside('sx $1;', `${echo} ${echo.replaceAll('$0', '$1')}`);
    expect(one(together, device({ zz: 20 }))).toBeCloseTo(Math.sin(phase(20) / 4) ** 2, 9);
    const staggered = beside('sx $1;', `${echo} delay[2us] $1; x $1; delay[4us] $1; x $1; delay[2us] $1;`);
    expect(one(staggered, device({ zz: 20 }))).toBeCloseTo(0, 9);
  });

  test('is read from the calibration, or else is the median of the family', () => {
    expect(loadDevice('fake_boston').pairs.filter(([, , hertz]) => hertz > 500 && hertz < 7000)).toHaveLength(175);
    expect(loadDevice('fake_fez').pairs.every(([, , hertz]) => hertz === null)).toBe(true);
    expect(
      ['fez', 'brisbane', 'miami'].map((city) => assumptionsOf(loadDevice(`fake_${city}`)).assumed_zz_khz),
    ).toEqual([4, -60, 9]);
  });
});

describe('a frequency offset', () => {
  const detuned = device({ offset: 11 });
  const decay = (share) => (1 - Math.exp(-((share * phase(11)) ** 2) / 2)) / 2;

  test.each([
    'delay[8us] $0;',
    'id $0;',
    'if (!other) { delay[8us] $0; }',
    'barrier $0, $1; delay[8us] $1; barrier $0, $1;',
  ])('dephases as a Gaussian through %s', (wait) => expect(one(ramsey(wait), detuned)).toBeCloseTo(decay(1), 9));

  test('is cancelled by an echo, as far as that is in the middle', () => {
    expect(one(ramsey('delay[4us] $0; x $0; delay[4us] $0; x $0;'), detuned)).toBeCloseTo(0, 9);
    expect(one(ramsey('delay[2us] $0; x $0; delay[6us] $0; x $0;'), detuned)).toBeCloseTo(decay(0.5), 9);
  });

  test.each([0.01, 0.5, 1, 3])('is the same in two stretches of %d x 8 us with other pulses between', (share) => {
    const wait = `delay[${8 * share}us] $0;`;
    const added = one(ramsey(`${wait} sx $0; sx $0; x $0; ${wait}`), detuned);
    expect(added / decay(2 * share)).toBeCloseTo(1, 2);
    expect(Math.abs(one(ramsey(`${wait} sx $0; sx $0; ${wait} x $0;`), detuned))).toBeLessThan(0.02 * added);
  });
});

describe.each(['xx', 'xy4'])('%s decoupling', (sequence) => {
  const decoupled = ({ registers, operations }, on) => ({
    registers,
    operations: decouple(operations, [], on, sequence),
  });

  test('cancels the offsets and the ZZ of two waiting neighbours, at the cost of its pulses', () => {
    const circuit = parse(ramsey('sx $1; barrier $0, $1; delay[8us] $0; barrier $0, $1;'));
    const noisy = device({ zz: 20, offset: 11 });
    expect(chanceOfOne(circuit, noisy)).toBeGreaterThan(0.1);
    expect(chanceOfOne(decoupled(circuit, noisy), noisy)).toBeCloseTo(0, 9);
    const rough = device({ gates: { sx: instant, x: { error: 0.01, duration: 32e-9 } } });
    expect(chanceOfOne(decoupled(circuit, rough), rough)).toBeCloseTo((1 - 0.98 ** (sequence === 'xx' ? 2 : 4)) / 2, 9);
  });

  test('leaves alone a short gap, and a qubit whose phase means nothing', () => {
    for (const body of [ramsey('delay[400ns] $0;'), 'x $0; delay[8us] $0; sx $0;', 'sx $0; delay[8us] $0;']) {
      const { operations } = parse(body);
      expect(decouple(operations, [], device(), sequence)).toBe(operations);
    }
  });

  test("keeps what a circuit does and how long it takes, with delays on the device's grid", () => {
    let filled = 0;
    for (let seed = 0; seed < 45; seed++) {
      const random = new Random('decoupling', seed);
      const on = loadDevice(SHIPPED_DEVICES[seed % SHIPPED_DEVICES.length]);
      const plain = randomDeviceCircuit(on, 4, 40, random);
      const before = on.hasIf ? withConditions(plain, random) : plain;
      const after = decoupled(before, on);
      expectOutcomes(simulate(after, on, 'none'), simulate(before, on, 'none'), 1e-12);
      expect(1e9 * schedule(after.operations, on).total).toBeCloseTo(1e9 * schedule(before.operations, on).total, 3);
      const added = after.operations.filter((each) => each.kind === 'delay' && !before.operations.includes(each));
      expect(added.filter(({ duration }) => duration % on.timing.alignment || duration < on.timing.minLength)).toEqual(
        [],
      );
      if (added.length > 0) filled++;
    }
    expect(filled).toBeGreaterThan(30);
  });
});
