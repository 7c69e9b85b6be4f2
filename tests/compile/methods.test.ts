import { describe, expect, it } from 'vitest';
import { type Operation, barrier, gate, measure, reset } from '../../src/circuit/circuit.js';
import { InfeasibleError, InputError } from '../../src/common/errors.js';
import { type CompileOptions, compile } from '../../src/compile/compile.js';
import { loadDevice } from '../../src/config/files/devices.js';
import type { Device } from '../../src/devices/device.js';
import { OPTIONS, line, linksIn, madeUpDevice, pulsesIn, qubitsIn } from './helpers.js';

const run = (operations: Operation[], device: Device, options: Partial<CompileOptions> = {}) =>
  compile(operations, device, { ...OPTIONS, ...options })[0];
const h = (qubit: number) => gate('h', [qubit]);
const cx = (a: number, b: number) => gate('cx', [a, b]);
const cz = (a: number, b: number) => gate('cz', [a, b]);
const ghz = (width: number) => [h(0), ...line(width).map(([a, b]) => cx(a, b))];

describe('optimisation', () => {
  const device = madeUpDevice(line(4));
  const unknown = barrier([0, 1, 2]);
  const linksByLevel = (operations: Operation[], layout = [0, 1, 2]) =>
    [0, 1, 2, 3].map((level) => linksIn(run(operations, device, { level, layout }).operations).length);

  it('drops a gate whose control is known, but not past a barrier', () => {
    expect(linksByLevel([cx(0, 1)])).toEqual([1, 0, 0, 0]);
    expect(linksByLevel([h(0), reset(0), gate('x', [0]), cx(0, 1)])).toEqual([1, 0, 0, 0]);
    expect(linksByLevel([unknown, cx(0, 1)])).toEqual([1, 1, 1, 1]);
  });

  it('cancels pairs through gates that commute', () => {
    expect(linksByLevel([unknown, cx(1, 0), gate('t', [1]), cx(1, 2), cx(1, 0)])).toEqual([3, 1, 1, 1]);
  });

  it('swaps with |0> in two gates, or bridges through it', () => {
    expect(linksByLevel([barrier([0, 1]), cz(0, 1)], [0, 2])).toEqual([4, 3, 3, 3]);
  });

  it('reorders gates and merges a swap into one', () => {
    expect(linksByLevel([unknown, cz(0, 2), cz(0, 1)])).toEqual([5, 5, 3, 3]);
    expect(linksByLevel([unknown, cz(0, 2), cz(0, 1), cz(1, 2)])).toEqual([9, 6, 4, 4]);
  });

  it('swaps for nothing while it entangles a new qubit', () => {
    expect(linksByLevel([barrier([1, 2]), cx(1, 0), cx(2, 0)])).toEqual([5, 4, 2, 2]);
  });

  it('slides one-qubit gates through two-qubit gates to save pulses', () => {
    const operations = [unknown, gate('sx', [1]), gate('x', [0]), cx(0, 1), gate('x', [0]), gate('sx', [1]), unknown];
    const native = madeUpDevice(line(3), ['cx']);
    const pulses = [1, 2].map((level) => pulsesIn(run(operations, native, { level, layout: 'trivial' }).operations));
    expect(pulses.map((each) => each.length)).toEqual([4, 0]);
  });

  it('approximates only turns that are worth less than their pulses', () => {
    const pulses = (angle: number, approximationDegree: number) =>
      pulsesIn(run([gate('ry', [0], [angle])], device, { approximationDegree }).operations).length;
    expect([1, 0.9999, 0.9, 0].map((degree) => pulses(0.005, degree))).toEqual([2, 2, 0, 0]);
    expect([1, 0].map((degree) => pulses(Math.PI / 2 + 0.005, degree))).toEqual([2, 1]);
    expect(pulses(0.3, 0)).toBe(2);
  });
});

describe('placement', () => {
  it('sabre takes the quietest couplers and readouts, at every level', () => {
    const device = madeUpDevice(line(12));
    for (const coupler of device.couplers.slice(0, 4)) coupler.error = 0.05;
    for (const qubit of [4, 8, 11]) device.qubits[qubit].probMeas0Prep1 = 0.6;
    const operations = [...ghz(3), measure(0, 0), measure(1, 1), measure(2, 2)];
    for (const level of [0, 1, 2, 3])
      expect(qubitsIn(run(operations, device, { level }).operations)).toEqual([5, 6, 7]);
  });

  it('sabre keeps a waiting qubit off a short-lived one, if waiting counts', () => {
    const device = madeUpDevice(line(4));
    for (const qubit of [0, 1]) Object.assign(device.qubits[qubit], { t1: 2e-5, t2: 2e-5 });
    device.couplers[0].error = 0.001;
    device.couplers[1].error = 0.1;
    const operations = [...ghz(2), reset(1), reset(1), h(1), cz(0, 1), measure(0, 0)];
    const used = (scheduled: boolean) =>
      qubitsIn(run(operations, device, { weights: { scheduled, bits: [] } }).operations);
    expect([used(false), used(true)]).toEqual([
      [0, 1],
      [2, 3],
    ]);
  });

  it('sabre reads a bit that should be 0 where a 0 is read best', () => {
    const device = madeUpDevice(line(2));
    Object.assign(device.qubits[0], { probMeas1Prep0: 0.02, probMeas0Prep1: 0.02 });
    Object.assign(device.qubits[1], { probMeas1Prep0: 0.01, probMeas0Prep1: 0.09 });
    const place = (readsZero: boolean) =>
      run([measure(0, 0)], device, { weights: { scheduled: true, bits: [{ weight: 1, readsZero }] } }).placement;
    expect([place(false), place(true)]).toEqual([[0], [1]]);
  });

  it('dense takes the most tightly coupled region, however noisy', () => {
    const device = madeUpDevice([...line(8), [7, 4]]);
    device.couplers[7].error = 0.2;
    expect(run(ghz(4), device, { layout: 'dense' }).placement.toSorted()).toEqual([4, 5, 6, 7]);
  });

  it('trivial takes the lowest qubits that are live and connected', () => {
    const device = madeUpDevice(line(9));
    expect(run(ghz(3), structuredClone(device), { layout: 'trivial' }).placement).toEqual([0, 1, 2]);
    device.qubits[0].t1 = null;
    device.couplers[2].error = 1;
    expect(run(ghz(3), device, { layout: 'trivial' }).placement).toEqual([3, 4, 5]);
  });

  it('puts a reset on a qubit that has one', () => {
    const device = madeUpDevice(line(6));
    device.qubits.forEach((qubit, index) => index === 4 || delete qubit.gates.reset);
    const { operations } = run([...ghz(2), reset(0)], device);
    expect(operations.find((operation) => operation.kind === 'reset')?.qubits).toEqual([4]);
  });

  it('lists as many unlike candidates as asked, the best first', () => {
    const found = compile(ghz(4), loadDevice('fake_fez'), { ...OPTIONS, count: 100 });
    const errors = found.map((candidate) => candidate.estimatedError);
    expect(new Set(found.map((candidate) => JSON.stringify(candidate.operations))).size).toBe(100);
    expect(errors).toEqual(errors.toSorted((a, b) => a - b));
  });
});

describe('refusals', () => {
  it.each([
    ['no live coupler', ghz(2), 'fake_kyoto', {}, /every one of its couplers is dead/],
    ['too small a device', ghz(8), 'fake_perth', {}, /no 8 connected live qubits: its largest connected set has 7/],
    ['no reset', [...ghz(2), reset(0)], 'fake_berlin', {}, /fake_berlin has no reset/],
    ['a scattered layout', ghz(2), 'fake_fez', { layout: [0, 8] }, /not connected on fake_fez/],
    ['a short layout', ghz(3), 'fake_fez', { layout: [0, 1] }, /does not name 3 different qubits/],
    ['a layout off the device', ghz(2), 'fake_perth', { layout: [0, 7] }, /qubit 7, which fake_perth does not have/],
  ])('%s is infeasible', (_, operations, device, options, reason) => {
    expect(() => run(operations, loadDevice(device), options)).toThrow(InfeasibleError);
    expect(() => run(operations, loadDevice(device), options)).toThrow(reason);
  });

  it('more than 100 qubits is bad input', () => {
    expect(() => run(ghz(101), loadDevice('fake_fez'))).toThrow(InputError);
  });
});
