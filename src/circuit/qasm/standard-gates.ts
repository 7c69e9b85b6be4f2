// The gates that a program may call without defining them, each with its global phase as Qiskit or Braket has it.
import { type GateName, gate } from '../circuit.js';
import { GATE_SHAPES } from '../gates.js';
import { type Step, controlled, controlledOn, globalPhase, inverse } from './modifiers.js';

type Expand = (qubits: readonly number[], angles: readonly number[]) => Step[];

export interface StandardGate {
  qubitCount: number;
  angleCount: number;
  expand: Expand;
}

const { PI } = Math;

const shaped = (qubitCount: number, angleCount: number, expand: Expand): StandardGate => ({
  qubitCount,
  angleCount,
  expand,
});

/** One of the circuit's own gates, kept whole. */
const basicGate = (name: GateName): StandardGate =>
  shaped(...GATE_SHAPES[name], (qubits, angles) => [gate(name, qubits, angles)]);

const on = (name: GateName, qubit: number, ...angles: number[]): Step => gate(name, [qubit], angles);
const cx = (control: number, target: number): Step => gate('cx', [control, target]);

/** `inner`, after `outer` and before its inverse. */
const within = (outer: Step[], inner: Step[]): Step[] => [...outer, ...inner, ...inverse(outer)];

function withControls(count: number, name: GateName): StandardGate {
  const [qubitCount, angleCount] = GATE_SHAPES[name];
  return shaped(count + qubitCount, angleCount, (qubits, angles) =>
    controlled(qubits.slice(0, count), [gate(name, qubits.slice(count), angles)]),
  );
}

/** exp(-i angle/2 P⊗Q), for Paulis such as "zx". */
function pairRotation(paulis: string, [a, b]: readonly number[], angle: number): Step[] {
  const toZ = [a, b].flatMap((qubit, i) => (paulis[i] === 'z' ? [] : on(paulis[i] === 'x' ? 'h' : 'sx', qubit)));
  return within([...toZ, cx(a, b)], [on('rz', b, angle)]);
}

const ising = (paulis: string): StandardGate => shaped(2, 1, (qubits, [angle]) => pairRotation(paulis, qubits, angle));

/** exp(-i/2 (xx X⊗X + yy Y⊗Y)), with two `cx`. */
function xxAndYy([a, b]: readonly number[], xx: number, yy: number): Step[] {
  return within([on('sx', a), on('sx', b), cx(a, b)], [on('rx', a, xx), on('rz', b, yy)]);
}

/** A rotation about the axis at `phi` from X, in the XY plane. */
const equatorial = (qubit: number, theta: number, phi: number): Step =>
  on('u', qubit, theta, phi - PI / 2, PI / 2 - phi);

/** A phase on one basis state of two qubits, such as "01", where the first qubit is 0. */
function phaseWhere(bits: string, qubits: readonly number[], angle: number): Step[] {
  return controlledOn(
    qubits,
    qubits.filter((_, i) => bits[i] === '0'),
    [globalPhase(angle)],
  );
}

/** `t`, `cx`, `tdg` on `target`, for each control in turn: the ladder of the relative-phase Toffoli gates. */
const ladder = (target: number, ...controls: number[]): Step[] => [
  ...controls.flatMap((control, i) => [on(i % 2 ? 'tdg' : 't', target), cx(control, target)]),
  on(controls.length % 2 ? 'tdg' : 't', target),
];

function rc3x([a, b, c, d]: readonly number[]): Step[] {
  const ends = within([on('h', d)], ladder(d, c));
  return [...ends, cx(a, d), ...ladder(d, b, a, b), ...ends];
}

/** By their names, with spaces between the names of one gate. */
const GATES: Record<string, StandardGate> = {
  ...Object.fromEntries((Object.keys(GATE_SHAPES) as GateName[]).map((name) => [name, basicGate(name)])),
  // stdgates.inc and qelib1.inc, with Braket's names for the same gates
  'U u3': basicGate('u'),
  u2: shaped(1, 2, ([a], angles) => [on('u', a, PI / 2, ...angles)]),
  'u1 phase phaseshift': basicGate('p'),
  u0: shaped(1, 1, ([a]) => [on('id', a)]),
  'i iden': basicGate('id'),
  si: basicGate('sdg'),
  ti: basicGate('tdg'),
  v: basicGate('sx'),
  vi: basicGate('sxdg'),
  'CX cnot': basicGate('cx'),
  gphase: shaped(0, 1, (_, [angle]) => [globalPhase(angle)]),
  cy: withControls(1, 'y'),
  ch: withControls(1, 'h'),
  crx: withControls(1, 'rx'),
  cry: withControls(1, 'ry'),
  crz: withControls(1, 'rz'),
  'cp cphase cu1 cphaseshift': withControls(1, 'p'),
  cu3: withControls(1, 'u'),
  cu: shaped(2, 4, ([a, b], angles) => controlled([a], [globalPhase(angles[3]), on('u', b, ...angles.slice(0, 3))])),
  'csx cv': withControls(1, 'sx'),
  'ccx ccnot toffoli': withControls(2, 'x'),
  'cswap fredkin': withControls(1, 'swap'),
  c3x: withControls(3, 'x'),
  c4x: withControls(4, 'x'),
  'c3sqrtx c3sx': withControls(3, 'sx'),
  rccx: shaped(3, 0, ([a, b, c]) => within([on('h', c)], ladder(c, b, a, b))),
  'rc3x rcccx': shaped(4, 0, rc3x),
  'rxx xx': ising('xx'),
  'rzz zz': ising('zz'),
  // The rest of Qiskit's standard gates
  'ryy yy': ising('yy'),
  rzx: ising('zx'),
  cs: withControls(1, 's'),
  csdg: withControls(1, 'sdg'),
  ccz: withControls(2, 'z'),
  dcx: shaped(2, 0, ([a, b]) => [cx(a, b), cx(b, a)]),
  iswap: shaped(2, 0, (qubits) => xxAndYy(qubits, -PI / 2, -PI / 2)),
  'r prx U1q': shaped(1, 2, ([a], [theta, phi]) => [equatorial(a, theta, phi)]),
  xx_plus_yy: shaped(2, 2, (qubits, [theta, beta]) =>
    within([on('rz', qubits[0], beta)], xxAndYy(qubits, theta / 2, theta / 2)),
  ),
  xx_minus_yy: shaped(2, 2, (qubits, [theta, beta]) =>
    within([on('rz', qubits[1], -beta)], xxAndYy(qubits, theta / 2, -theta / 2)),
  ),
  // The rest of Braket's
  xy: shaped(2, 1, (qubits, [theta]) => xxAndYy(qubits, -theta / 2, -theta / 2)),
  pswap: shaped(2, 1, ([a, b], [theta]) => [...within([cx(a, b)], [on('p', b, theta)]), gate('swap', [a, b])]),
  ...Object.fromEntries(
    ['00', '01', '10'].map((bits) => [
      `cphaseshift${bits}`,
      shaped(2, 1, (qubits, [angle]) => phaseWhere(bits, qubits, angle)),
    ]),
  ),
  gpi: shaped(1, 1, ([a], [phi]) => [on('u', a, PI, phi, PI - phi)]),
  gpi2: shaped(1, 1, ([a], [phi]) => [equatorial(a, PI / 2, phi)]),
  ms: shaped(2, 3, ([a, b], [first, second, theta]) =>
    within([on('rz', a, -first), on('rz', b, -second)], pairRotation('xx', [a, b], theta)),
  ),
  // The rest of hqslib1.inc, which pytket writes for Quantinuum's devices
  ZZ: shaped(2, 0, (qubits) => pairRotation('zz', qubits, PI / 2)),
  Rxxyyzz: shaped(2, 3, (qubits, [xx, yy, zz]) => [...xxAndYy(qubits, xx, yy), ...pairRotation('zz', qubits, zz)]),
};

export const STANDARD_GATES: ReadonlyMap<string, StandardGate> = new Map(
  Object.entries(GATES).flatMap(([names, standard]) => names.split(' ').map((name) => [name, standard] as const)),
);

/** For a device that runs these as they are: `rzz` whole, and `u2` as the one pulse that it is. */
export const NATIVE_FORMS: ReadonlyMap<string, StandardGate> = new Map([
  ['rzz', basicGate('rzz')],
  [
    'u2',
    shaped(1, 2, ([a], [phi, lambda]) => [
      on('rz', a, lambda - PI / 2),
      on('sx', a),
      on('rz', a, phi + PI / 2),
      globalPhase((phi + lambda) / 2 - PI / 4),
    ]),
  ],
]);
