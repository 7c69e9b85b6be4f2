// Gates that make any state of a few bare qubits from |0...0>.
import { type Gate, gate } from '../../circuit/circuit.js';
import type { StateVector } from '../../circuit/state-vector.js';
import { mean } from '../../common/statistics.js';

const NEGLIGIBLE = 1e-12;

/** Turns `target` by `angles[i]` where the controls spell i. An angle that is null may be anything. */
function multiplexed(
  name: 'ry' | 'rz',
  angles: (number | null)[],
  controls: readonly number[],
  target: number,
): Gate[] {
  if (controls.length === 0) return Math.abs(angles[0] ?? 0) < NEGLIGIBLE ? [] : [gate(name, [target], [angles[0]!])];
  const half = angles.length / 2;
  const pairs = angles.slice(0, half).map((low, index) => [low ?? angles[half + index], angles[half + index] ?? low]);
  const part = (sign: number): Gate[] =>
    multiplexed(
      name,
      pairs.map(([low, high]) => (low === null ? null : (low + sign * high!) / 2)),
      controls.slice(0, -1),
      target,
    );
  const differing = part(-1);
  const flip = gate('cx', [controls.at(-1)!, target]);
  return differing.length > 0 ? [...part(1), flip, ...differing, flip] : part(1);
}

/** Bit i of an amplitude's index is `qubits[i]`. The last qubit is turned last, under the control of the others. */
export function gatesForState({ re, im }: StateVector, qubits: readonly number[]): Gate[] {
  if (qubits.length === 0) return [];
  const half = re.length / 2;
  const rest = { re: new Float64Array(half), im: new Float64Array(half) };
  const tilts: (number | null)[] = [];
  const azimuths: (number | null)[] = [];
  for (let index = 0; index < half; index++) {
    const both = [index, half + index];
    const [low, high] = both.map((at) => Math.hypot(re[at], im[at]));
    const phases = both.filter((at) => Math.hypot(re[at], im[at]) > NEGLIGIBLE).map((at) => Math.atan2(im[at], re[at]));
    const azimuth = phases.length === 2 ? phases[1] - phases[0] : 0;
    tilts.push(phases.length > 0 ? 2 * Math.atan2(high, low) : null);
    azimuths.push(phases.length > 0 ? azimuth : null);
    if (phases.length === 0) continue;
    rest.re[index] = Math.hypot(low, high) * Math.cos(mean(phases));
    rest.im[index] = Math.hypot(low, high) * Math.sin(mean(phases));
  }
  const controls = qubits.slice(0, -1);
  return [
    ...gatesForState(rest, controls),
    ...multiplexed('ry', tilts, controls, qubits.at(-1)!),
    ...multiplexed('rz', azimuths, controls, qubits.at(-1)!),
  ];
}
