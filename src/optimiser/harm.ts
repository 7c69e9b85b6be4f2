// What a fault that no check is sure to see does to the delivered state. That depends on its signature alone, so it is
// the same for every circuit that meets the specification, and is simulated once, on the first of them.
import { gateMatrix } from '../circuit/gates.js';
import { masksOf } from '../circuit/pauli.js';
import {
  type StateVector,
  applyMatrixInPlace,
  basisState,
  fidelity,
  normalisedState,
  weightOf,
} from '../circuit/state-vector.js';
import { countBits } from '../common/statistics.js';
import { EncodedState } from '../experiment/code/encoded-state.js';
import { type CliffordRzCircuit, type SignedMasks, conjugate } from './clifford-rz.js';

/** Sets `state` to keep x state + (re + i im) x pauli x state, through `spare`. */
function mix(
  state: StateVector,
  spare: StateVector,
  { x, z, isNegative }: SignedMasks,
  keep: number,
  re: number,
  im: number,
): void {
  // The Pauli is i^(number of Ys) X Z.
  const quarters = (countBits(x & z) + (isNegative ? 2 : 0)) & 3;
  const [a, b] = [
    [re, im],
    [-im, re],
    [-re, -im],
    [im, -re],
  ][quarters];
  spare.re.set(state.re);
  spare.im.set(state.im);
  for (let to = 0; to < state.re.length; to++) {
    const from = to ^ x;
    const sign = countBits(from & z) & 1 ? -1 : 1;
    state.re[to] = keep * spare.re[to] + sign * (a * spare.re[from] - b * spare.im[from]);
    state.im[to] = keep * spare.im[to] + sign * (a * spare.im[from] + b * spare.re[from]);
  }
}

export class HarmTable {
  /** The chance that the first circuit is accepted with no fault. */
  readonly acceptance: number;
  /** By signature: the chance of a wrong state that is accepted and in the code, over `acceptance`. NaN until asked for. */
  private readonly harms: Float32Array;
  /** With every Clifford gate moved to the start: the state that those make, and the axes of the rotations that follow. */
  private readonly cliffordState: StateVector;
  private readonly axes: { pauli: SignedMasks; leg: number }[] = [];
  /** What an X at the start of each wire becomes by then. */
  private readonly flips: SignedMasks[];
  private readonly spare: StateVector;
  private readonly target: StateVector;
  private readonly codeChecks: SignedMasks[];

  /** `flipsByBit` has, for each low bit of a signature, the `inputFlips` that act as a fault with that bit alone. */
  constructor(
    private readonly circuit: CliffordRzCircuit,
    { code, amplitudes }: EncodedState,
    private readonly flipsByBit: readonly number[],
  ) {
    const { wires, primitives } = circuit;
    this.flips = wires.map((_, wire) => ({ x: 1 << wire, z: 0, isNegative: false }));
    this.cliffordState = basisState(wires.length);
    for (const { name, a, b } of primitives) {
      if (name === 'rz') {
        this.axes.push({ pauli: { x: 0, z: 1 << a, isNegative: false }, leg: b });
        continue;
      }
      for (const pauli of [...this.flips, ...this.axes.map((axis) => axis.pauli)]) conjugate(pauli, name, a, b);
      applyMatrixInPlace(this.cliffordState, gateMatrix(name, []), name === 'cz' ? [a, b] : [a]);
    }
    this.spare = basisState(wires.length);
    this.target = normalisedState(code.encode(amplitudes));
    this.codeChecks = code.operators.stabilizers.map((each) => ({
      ...masksOf(each),
      isNegative: each.startsWith('-'),
    }));
    this.harms = new Float32Array(2 ** flipsByBit.length).fill(NaN);
    this.acceptance = this.simulate(0).inCode;
  }

  harmOf(signature: number): number {
    if (Number.isNaN(this.harms[signature])) {
      const { inCode, onTarget } = this.simulate(signature);
      const harm = (inCode - onTarget) / this.acceptance;
      // What is left below this is the rounding of typed angles, which every circuit shares.
      this.harms[signature] = harm < 1e-5 ? 0 : harm;
    }
    return this.harms[signature];
  }

  private simulate(signature: number): { inCode: number; onTarget: number } {
    const flipped = this.flipsByBit.reduce((all, each, bit) => ((signature >> bit) & 1 ? all ^ each : all), 0);
    const state = { re: this.cliffordState.re.slice(), im: this.cliffordState.im.slice() };
    const fault = { x: 0, z: 0, isNegative: false };
    this.flips.forEach(({ x, z }, wire) => {
      if ((flipped >> wire) & 1) [fault.x, fault.z] = [fault.x ^ x, fault.z ^ z];
    });
    mix(state, this.spare, fault, 0, 1, 0);
    for (const { pauli, leg } of this.axes) {
      const half = ((flipped >> (this.flips.length + leg)) & 1 ? -0.5 : 0.5) * this.circuit.angles[leg];
      mix(state, this.spare, pauli, Math.cos(half), 0, -Math.sin(half));
    }
    // The data are the first wires, so these are the amplitudes with every ancilla in 0.
    const size = this.target.re.length;
    const accepted = { re: state.re.subarray(0, size), im: state.im.subarray(0, size) };
    for (const check of this.codeChecks) mix(accepted, this.spare, check, 0.5, 0.5, 0);
    return { inCode: weightOf(accepted), onTarget: fidelity(accepted, this.target) };
  }
}
