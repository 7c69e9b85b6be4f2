import { describe, expect, it } from 'vitest';
import { barrier, circuitCost, conditional, gate, measure } from '../../src/circuit/circuit.js';
import { InfeasibleError } from '../../src/common/errors.js';
import { Random } from '../../src/common/random.js';
import { compile } from '../../src/compile/compile.js';
import { loadDevice } from '../../src/config/files/devices.js';
import { czDesign } from '../support/preparations.js';
import { sameUnitary } from '../support/state-vectors.js';
import { OPTIONS, line, linksIn, madeUpDevice } from './helpers.js';

const KEEP = { ...OPTIONS, keepTwoQubitGates: true };
const cx = (a, b) => gate('cx', [a, b]);
const star = [cx(0, 1), cx(0, 2), cx(0, 2), cx(0, 3), measure(1, 0)];

describe('keeping the two-qubit gates', () => {
  it.each(['unitary', 'recorded', 'adaptive'])('leaves those of %s as they are written', (name) => {
    const { operations } = czDesign(name);
    for (const device of ['fake_fez', 'fake_brisbane']) {
      for (const level of [0, 3]) {
        const [found] = compile(operations, loadDevice(device), { ...KEEP, level });
        const pairs = linksIn(found.operations).map(({ qubits }) =>
          qubits.map((q) => found.placement.indexOf(q)).sort(),
        );
        expect(pairs).toEqual(linksIn(operations).map(({ qubits }) => qubits.toSorted()));
      }
    }
  });

  it('ranks every embedding', () => {
    const device = madeUpDevice([...line(7), [1, 7], [4, 8], [4, 9]]);
    const random = new Random('errors');
    for (const coupler of device.couplers) coupler.error = 0.01 + 0.01 * random.uniform();
    const all = compile(star, device, { ...KEEP, count: 1000 });
    // One qubit has three neighbours, and one has four.
    expect(new Set(all.map(({ placement }) => placement.join())).size).toBe(3 * 2 + 4 * 3 * 2);
    const errors = all.map(({ estimatedError }) => estimatedError);
    expect(errors).toEqual(errors.toSorted((a, b) => a - b));
    for (const { placement, estimatedError } of all) {
      expect(compile(star, device, { ...KEEP, layout: placement })[0].estimatedError).toBeCloseTo(estimatedError, 12);
    }
    expect(compile(star, device, { ...KEEP, count: 4 })).toEqual(all.slice(0, 4));
  });

  it("ranks them by the caller's cost, if there is one", () => {
    const unroutedCost = (physical) => Math.abs(physical[0] - 61) + physical[1] / 1000;
    expect(compile(star, loadDevice('fake_fez'), { ...KEEP, unroutedCost })[0].placement.slice(0, 2)).toEqual([61, 60]);
  });

  it('routes a circuit that fits nowhere, and still cancels nothing', () => {
    const source = [barrier([0, 1, 2, 3]), ...star];
    const count = (options) => circuitCost(compile(source, madeUpDevice(line(4)), options)[0].operations).twoQubitGates;
    expect(count(KEEP)).toBe(4 + 3);
  });
});

describe('merging pairs', () => {
  const device = madeUpDevice(line(2));
  const turns = { diagonal: [0, 0.3, 0.9], flip: [Math.PI, 0.4, 1.1], half: [Math.PI / 2, 0.5, 1.3], other: [1, 2, 3] };

  it.each([
    ['diagonal', 'diagonal', 0],
    ['flip', 'diagonal', 0],
    ['diagonal', 'flip', 0],
    ['flip', 'flip', 0],
    ['half', 'diagonal', 1],
    ['flip', 'half', 1],
    ['half', 'half', 2],
    ['other', 'diagonal', 2],
  ])('writes two gates around a %s and a %s rotation as %i', (first, second, count) => {
    const source = [
      gate('cz', [0, 1]),
      gate('u', [0], turns[first]),
      gate('u', [1], turns[second]),
      gate('cz', [1, 0]),
    ];
    const [{ operations }] = compile([barrier([0, 1]), ...source], device, {
      ...KEEP,
      layout: [0, 1],
      mergePairs: true,
    });
    expect(linksIn(operations)).toHaveLength(count);
    expect(sameUnitary(operations.slice(1), source, 2)).toBe(true);
  });

  it('does not reach across a gate with a third qubit', () => {
    const source = [cx(0, 1), cx(0, 2), cx(0, 1)];
    expect(linksIn(compile(source, loadDevice('fake_fez'), { ...KEEP, mergePairs: true })[0].operations)).toHaveLength(
      3,
    );
  });
});

describe('a circuit with if', () => {
  const source = [gate('h', [1]), gate('h', [0]), measure(1, 0), conditional([0], 1, [cx(0, 2)])];

  it("has a branch's qubits placed side by side", () => {
    expect(circuitCost(compile(source, loadDevice('fake_fez'), OPTIONS)[0].operations).twoQubitGates).toBe(1);
  });

  it('is infeasible on a device without it', () => {
    expect(() => compile(source, loadDevice('fake_berlin'), OPTIONS)).toThrow(InfeasibleError);
    expect(() => compile(source, loadDevice('fake_berlin'), OPTIONS)).toThrow(/cannot run "if"/);
  });
});
