// Labs on states with no noise.
import { type Gate, circuitCost, gate } from '../../../src/circuit/circuit.js';
import { expectation } from '../../../src/circuit/pauli.js';
import { applyGates, basisState, fidelity } from '../../../src/circuit/state-vector.js';
import { formatAngle } from '../../../src/common/format.js';
import { T_422 } from '../../../src/protocols/t-422/index.js';
import { TARGET, encoderOf, magicBoundLine, readingsOf, rotatedTarget, stateAfter } from './ideal.js';
import { RECIPE_KNOBS } from './knobs.js';
import { defineLab, fields, namedChoice, slider } from './lab.js';

const [H, S, T] = (['h', 's', 't'] as const).map((name) => gate(name, [0]));
const HALF_PI = Math.PI / 2;
const QUARTER_PI = Math.PI / 4;

const SEQUENCES: Record<string, [name: string, gates: Gate[]]> = {
  h_t: ['H, then T', [H, T]],
  h: ['H', [H]],
  h_s: ['H, then S', [H, S]],
  h_t_t: ['H, then T twice', [H, T, T]],
  h_t_s: ['H, T, then S', [H, T, S]],
  t_h: ['T, then H', [T, H]],
  ry_rz: ['Ry(π/2), then Rz(π/4)', [gate('ry', [0], [HALF_PI]), gate('rz', [0], [QUARTER_PI])]],
  u: ['U(π/2, π/4, 0)', [gate('u', [0], [HALF_PI, QUARTER_PI, 0])]],
  u_swapped: ['U(π/2, 0, π/4)', [gate('u', [0], [HALF_PI, 0, QUARTER_PI])]],
};

export const qubit = defineLab({
  title: 'One qubit',
  knobs: {
    gates: namedChoice('Gates on |0⟩', Object.fromEntries(Object.entries(SEQUENCES).map(([id, [name]]) => [id, name]))),
  },
  compute({ gates }) {
    const state = applyGates(basisState(1), SEQUENCES[gates][1]);
    const [x, y, z] = ['X', 'Y', 'Z'].map((pauli) => expectation(state, pauli));
    const azimuth = (Math.atan2(y, x) * 180) / Math.PI;
    const sum_of_means = Math.abs(x) + Math.abs(y) + Math.abs(z);
    return { x, y, z, azimuth, sum_of_means, fidelity: fidelity(state, applyGates(basisState(1), [H, T])) };
  },
  facts: fields('x', 'y', 'z', 'azimuth', 'sum_of_means', 'fidelity'),
  views: {
    numbers: ({ x, y, z, fidelity }) => ({
      kind: 'stats',
      stats: { '⟨X⟩': x, '⟨Y⟩': y, '⟨Z⟩': z, 'Fidelity with |T⟩': fidelity },
    }),
    equator: ({ x, y }) => ({
      kind: 'equator',
      title: 'The equator of the Bloch sphere',
      caption: 'Mixtures of stabilizer states fill the square. A state outside it has magic.',
      x,
      y,
    }),
  },
});

export const encoder = defineLab({
  title: 'The encoder',
  knobs: { encoder_style: RECIPE_KNOBS.encoder_style, seed_style: RECIPE_KNOBS.seed_style },
  compute(settings) {
    const gates = encoderOf(settings);
    const state = stateAfter(gates);
    const size = (index: number): number => Math.hypot(state.re[index], state.im[index]);
    const phase = (index: number): number => Math.atan2(state.im[index], state.re[index]);
    const rows = [...state.re.keys()]
      .filter((index) => size(index) > 1e-9)
      .map((index) => [`|${index.toString(2).padStart(4, '0')}⟩`, size(index), formatAngle(phase(index) - phase(0))]);
    return {
      ...readingsOf(state),
      gates,
      rows,
      terms: rows.length,
      fidelity: fidelity(state, TARGET),
      two_qubit_gates: circuitCost(gates).twoQubitGates,
      x0: expectation(state, 'IIIX'),
      z0: expectation(state, 'IIIZ'),
      z1z2: expectation(state, 'IZZI'),
      z0z2: expectation(state, 'IZIZ'),
    };
  },
  facts: fields('zzzz', 'xxxx', 'x', 'y', 'terms', 'fidelity', 'two_qubit_gates', 'x0', 'z0', 'z1z2', 'z0z2'),
  views: {
    circuit: ({ gates }) => ({
      kind: 'circuit',
      title: 'Seed and encoder',
      circuit: { registers: [], operations: gates },
    }),
    amplitudes: ({ rows }) => ({
      kind: 'table',
      title: 'The amplitudes that are not zero',
      head: ['Basis state', 'Size', 'Relative phase'],
      rows,
    }),
    numbers: ({ zzzz, xxxx, x, y, spectator }) => ({
      kind: 'stats',
      stats: { ZZZZ: zzzz, XXXX: xxxx, 'Logical X': x, 'Logical Y': y, 'Spectator Z': spectator },
    }),
  },
});

const PHASES = Array.from({ length: 73 }, (_, step) => 5 * step - 180);

export const witness = defineLab({
  title: 'The witness of a rotated state',
  knobs: {
    phase: slider('Phase error, degrees', -180, 180, 5, 0),
    tilt: slider('Spectator’s tilt, degrees', 0, 180, 5, 0),
  },
  compute({ phase, tilt }) {
    const state = rotatedTarget(phase, tilt);
    const readings = readingsOf(state);
    return {
      ...readings,
      phase,
      tilt,
      bound: T_422.state.magicBound,
      loss: 1 - readings.witness,
      fidelity: fidelity(state, TARGET),
    };
  },
  facts: fields('witness', 'zzzz', 'xxxx', 'bound', 'loss', 'fidelity'),
  views: {
    numbers: ({ x, y, spectator, witness }) => ({
      kind: 'stats',
      stats: { 'Logical X': x, 'Logical Y': y, 'Spectator Z': spectator, Witness: witness },
    }),
    curve: ({ phase, tilt, witness }) => ({
      kind: 'curve',
      title: 'Witness against phase error',
      axes: ['Phase error, degrees', 'Witness'],
      series: [
        {
          label: 'Every phase',
          style: 'line',
          points: PHASES.map((x) => ({ x, y: readingsOf(rotatedTarget(x, tilt)).witness })),
        },
        { label: 'Your state', style: 'dots', points: [{ x: phase, y: witness }] },
      ],
      reference: magicBoundLine(-180, 180),
    }),
  },
});
