// Routed instructions as the operations of an abstract device: CX, CZ, any one-qubit gate, and measurements and resets in
// X or Z. Each change of basis that one of those can take in is folded into it.
import { type Gate, type OneQubitGate, type Operation, gate, remapQubits } from '../../circuit/circuit.js';
import { getOrAdd } from '../../common/collections.js';
import { Random } from '../../common/random.js';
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
function gatesBeforeMeasurement(rotation: Rotation): OneQubitGate[] | undefined {
  const { height, blochX, blochY } = rotation.inverse();
  if (Math.abs(blochY) > TOLERANCE || Math.min(Math.abs(height), Math.abs(blochX)) > TOLERANCE) return undefined;
  return [...(Math.abs(blochX) > 0.5 ? ['h' as const] : []), ...(height + blochX < 0 ? ['x' as const] : [])];
}

/** The gate, if any, that makes of a reset what `rotation` would; undefined unless that is |0> or |+>. */
function gatesAfterReset(rotation: Rotation): OneQubitGate[] | undefined {
  const basisChange = gatesBeforeMeasurement(rotation.inverse());
  return basisChange?.includes('x') ? undefined : basisChange;
}

function takesLayer({ rotation, isFromZero, until }: Run): boolean {
  const kind = until?.instruction.kind;
  if (isIdentity(rotation) || kind === 'reset' || (isFromZero && gatesAfterReset(rotation))) return false;
  return !(kind === 'measure' && gatesBeforeMeasurement(rotation));
}

function nodesOf(instructions: readonly Instruction[]): { nodes: Node[]; last: Map<number, Run> } {
  const last = new Map<number, Run>();
  const runOn = (qubit: number): Run => getOrAdd(last, qubit, () => ({ rotation: I, isFromZero: true }));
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

/** An entangler's form: the place of the qubit that is the target of a CX, or -1 for CZ. */
const FORMS = [-1, 0, 1];
const SWEEPS = 300;

/**
 * CX is CZ with H around its target, so each pair's gate may take any form, for a few Hs. Annealing finds the forms that
 * leave the fewest one-qubit gates: an H must often pass several gates, for no gain, before something takes it in.
 */
function chooseEntanglers(nodes: readonly Node[]): void {
  const entanglers = nodes.filter(({ instruction }) => instruction.kind === 'entangler');
  const given = entanglers.map(({ instruction }): number =>
    'name' in instruction && instruction.name === 'cx' ? 1 : -1,
  );
  const turned = (rotation: Rotation, ends: number): Rotation =>
    (ends & 1 ? H : I).before(rotation).before(ends & 2 ? H : I);
  /** `ends` has bit 0 for an H added at the run's start, and bit 1 for one at its end. `costs` is by those bits. */
  const states = new Map(
    entanglers
      .flatMap(({ before, after }) => [...before, ...after])
      .map((run) => {
        const costs = [0, 1, 2, 3].map((ends) => Number(takesLayer({ ...run, rotation: turned(run.rotation, ends) })));
        return [run, { ends: 0, costs }];
      }),
  );
  const sides = entanglers.map(({ before, after }) =>
    [0, 1].map((place) => [states.get(before[place])!, states.get(after[place])!]),
  );
  const forms = [...given];
  /** Gives the change in cost. */
  const change = (index: number, form: number): number => {
    let added = 0;
    for (const place of [forms[index], form]) {
      sides[index][place]?.forEach((state, side) => {
        added -= state.costs[state.ends];
        state.ends ^= 2 - side;
        added += state.costs[state.ends];
      });
    }
    forms[index] = form;
    return added;
  };
  const random = new Random('entanglers');
  let cost = sum([...states.values()].map(({ costs }) => costs[0]));
  let best = { cost, forms: given };
  for (let sweep = 0; sweep < SWEEPS && best.cost > 0; sweep++) {
    const temperature = 0.5 - (0.4 * sweep) / SWEEPS;
    forms.forEach((form, index) => {
      const added = change(index, random.pick(FORMS));
      if (added > 0 && random.uniform() > Math.exp(-added / temperature)) change(index, form);
      else cost += added;
    });
    if (cost < best.cost) best = { cost, forms: [...forms] };
  }
  best.forms.forEach((form, index) => {
    change(index, form);
    const node = entanglers[index];
    const inOrder = <Item>(items: readonly Item[]): Item[] => (form === 0 ? items.toReversed() : [...items]);
    node.instruction = { kind: 'entangler', name: form < 0 ? 'cz' : 'cx', qubits: inOrder(node.instruction.qubits) };
    node.before = inOrder(node.before);
    node.after = inOrder(node.after);
  });
  for (const [run, { ends }] of states) run.rotation = turned(run.rotation, ends);
}

function gatesOf({ rotation, isFromZero }: Run, qubit: number): Gate[] {
  const folded = isFromZero ? gatesAfterReset(rotation) : undefined;
  if (folded) return folded.map((name) => gate(name, [qubit]));
  const named = NAMED.find((name) => isIdentity(rotation.before(rotationOf(name).inverse())));
  if (named) return [gate(named, [qubit])];
  const { first, tilt, last } = rotation.euler();
  const rotations = [
    gate('rz', [qubit], [isFromZero ? 0 : first]),
    gate('rx', [qubit], [tilt]),
    gate('rz', [qubit], [last]),
  ];
  return rotations.filter(({ params }) => Math.abs(Math.sin(params[0] / 2)) > TOLERANCE);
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
    const basisChange = instruction.kind === 'measure' ? gatesBeforeMeasurement(before[0].rotation) : undefined;
    if (instruction.kind === 'measure' && basisChange) {
      after[0].rotation = isUnseen(after[0], qubit) ? I : before[0].rotation.before(after[0].rotation);
      const gates = basisChange.map((name) => gate(name, [qubit]));
      return [...gates, instruction, ...gates.toReversed()];
    }
    const own = instruction.kind === 'entangler' ? gate(instruction.name, instruction.qubits) : instruction;
    return [...before.flatMap((run, place) => gatesOf(run, instruction.qubits[place])), own];
  });
  return [...operations, ...[...last].flatMap(([qubit, run]) => gatesOf(run, qubit))];
}

/** With site i on `qubits[i]`. A measured qubit that nothing uses again may be left in another state. */
export function lowerToAbstract(instructions: readonly Instruction[], qubits: readonly number[]): Operation[] {
  const circuit = nodesOf(instructions);
  chooseEntanglers(circuit.nodes);
  return write(circuit).map((each) => remapQubits(each, qubits));
}
