// Routed instructions as the operations of an abstract device: CX, CZ, any one-qubit gate, and measurements and resets in
// X or Z. Each change of basis that one of those can take in is folded into it.
import { type Gate, type OneQubitGate, type Operation, gate, remapQubits } from '../../circuit/circuit.js';
import { sum } from '../../common/statistics.js';
import type { Entangler, Instruction, NonGate } from '../instructions.js';
import { H, I, type Rotation, TOLERANCE, rotationOf } from '../rotation.js';

/** The one-qubit gates between two other operations on a qubit, as one. */
interface Run {
  rotation: Rotation;
  /** Its qubit is in |0> before it. */
  isFromZero: boolean;
  until?: Node;
}

interface Node {
  instruction: Entangler | NonGate;
  /** By the place of each qubit in the instruction. */
  before: Run[];
  after: Run[];
}

const NAMED: readonly OneQubitGate[] = ['x', 'y', 'z', 'h', 's', 'sdg', 't', 'tdg', 'sx', 'sxdg'];

const isIdentity = ({ x, y, z }: Rotation): boolean => Math.hypot(x, y, z) < TOLERANCE;

/** The gates that turn a measurement in Z into the one that `rotation` would; undefined unless that is in X or Z. */
function turnsOfMeasurement(rotation: Rotation): OneQubitGate[] | undefined {
  const { height, blochX, blochY } = rotation.inverse();
  if (Math.abs(blochY) > TOLERANCE || Math.min(Math.abs(height), Math.abs(blochX)) > TOLERANCE) return undefined;
  return [...(Math.abs(blochX) > 0.5 ? ['h' as const] : []), ...(height + blochX < 0 ? ['x' as const] : [])];
}

/** The gate, if any, that makes of a reset what `rotation` would; undefined unless that is |0> or |+>. */
function turnsOfReset(rotation: Rotation): OneQubitGate[] | undefined {
  const turns = turnsOfMeasurement(rotation.inverse());
  return turns?.includes('x') ? undefined : turns;
}

function takesLayer({ rotation, isFromZero, until }: Run): boolean {
  const kind = until?.instruction.kind;
  if (isIdentity(rotation) || kind === 'reset' || (isFromZero && turnsOfReset(rotation))) return false;
  return !(kind === 'measure' && turnsOfMeasurement(rotation));
}

function nodesOf(instructions: readonly Instruction[]): { nodes: Node[]; last: Map<number, Run> } {
  const last = new Map<number, Run>();
  const runOn = (qubit: number): Run =>
    last.get(qubit) ?? last.set(qubit, { rotation: I, isFromZero: true }).get(qubit)!;
  const nodes = instructions.flatMap((instruction): Node[] => {
    const before = instruction.qubits.map(runOn);
    if (instruction.kind === 'rotation') {
      before[0].rotation = before[0].rotation.before(instruction.rotation);
      return [];
    }
    const after = before.map((): Run => ({ rotation: I, isFromZero: instruction.kind === 'reset' }));
    const node = { instruction, before, after };
    instruction.qubits.forEach((qubit, place) => {
      before[place].until = node;
      last.set(qubit, after[place]);
    });
    return [node];
  });
  return { nodes, last };
}

/** CX is CZ with H around its target, so each pair's gate may be either, or the CX the other way, for a few Hs. */
function chooseEntanglers(nodes: readonly Node[]): void {
  const costOf = (runs: readonly Run[]): number => sum(runs.map((run) => Number(takesLayer(run))));
  for (const node of nodes) {
    const { instruction, before, after } = node;
    if (instruction.kind !== 'entangler') continue;
    const own = instruction.name === 'cx' ? 1 : -1;
    const forms = [own, ...[-1, 0, 1].filter((target) => target !== own)].map((target) => {
      const isTurned = (place: number): boolean => (place === target) !== (place === own);
      const earlier = before.map((run, k) => (isTurned(k) ? { ...run, rotation: run.rotation.before(H) } : run));
      const later = after.map((run, k) => (isTurned(k) ? { ...run, rotation: H.before(run.rotation) } : run));
      // Between equals an H moves on, since a later gate may take it in.
      return { target, earlier, later, cost: 1.1 * costOf(earlier) + costOf(later) };
    });
    const { target, earlier, later } = forms.reduce((best, form) => (form.cost < best.cost - 1e-9 ? form : best));
    [...earlier, ...later].forEach(({ rotation }, place) => ([...before, ...after][place].rotation = rotation));
    const inOrder = <Item>(items: readonly Item[]): Item[] => (target === 0 ? items.toReversed() : [...items]);
    node.instruction = { kind: 'entangler', name: target < 0 ? 'cz' : 'cx', qubits: inOrder(instruction.qubits) };
    node.before = inOrder(before);
    node.after = inOrder(after);
  }
}

function gatesOf({ rotation, isFromZero }: Run, qubit: number): Gate[] {
  const folded = isFromZero ? turnsOfReset(rotation) : undefined;
  if (folded) return folded.map((name) => gate(name, [qubit]));
  const named = NAMED.find((name) => isIdentity(rotation.before(rotationOf(name).inverse())));
  if (named) return [gate(named, [qubit])];
  const { first, tilt, last } = rotation.euler();
  const turns = [
    gate('rz', [qubit], [isFromZero ? 0 : first]),
    gate('rx', [qubit], [tilt]),
    gate('rz', [qubit], [last]),
  ];
  return turns.filter(({ params }) => Math.abs(Math.sin(params[0] / 2)) > TOLERANCE);
}

/** Whether nothing but barriers comes between a run and a reset, or the end. */
function isUnseen({ until }: Run, qubit: number): boolean {
  if (until?.instruction.kind !== 'barrier') return !until || until.instruction.kind === 'reset';
  return isUnseen(until.after[until.instruction.qubits.indexOf(qubit)], qubit);
}

function write({ nodes, last }: ReturnType<typeof nodesOf>): Operation[] {
  const operations = nodes.flatMap(({ instruction, before, after }): Operation[] => {
    const [qubit] = instruction.qubits;
    if (instruction.kind === 'reset') return [instruction];
    const turns = instruction.kind === 'measure' ? turnsOfMeasurement(before[0].rotation) : undefined;
    if (instruction.kind === 'measure' && turns) {
      after[0].rotation = isUnseen(after[0], qubit) ? I : before[0].rotation.before(after[0].rotation);
      const gates = turns.map((name) => gate(name, [qubit]));
      return [...gates, instruction, ...gates.toReversed()];
    }
    const own = instruction.kind === 'entangler' ? gate(instruction.name, instruction.qubits) : instruction;
    return [...before.flatMap((run, place) => gatesOf(run, instruction.qubits[place])), own];
  });
  return [...operations, ...[...last].flatMap(([qubit, run]) => gatesOf(run, qubit))];
}

/** With site i on `qubits[i]`. A measured qubit that nothing uses again may be left in another state. */
export function lowerToAbstract(instructions: readonly Instruction[], qubits: readonly number[]): Operation[] {
  const [given, turned] = [nodesOf(instructions), nodesOf(instructions)];
  chooseEntanglers(turned.nodes);
  const gateCount = ({ nodes, last }: typeof given): number =>
    [...nodes.flatMap(({ before }) => before), ...last.values()].filter(takesLayer).length;
  return write(gateCount(turned) < gateCount(given) ? turned : given).map((each) => remapQubits(each, qubits));
}
