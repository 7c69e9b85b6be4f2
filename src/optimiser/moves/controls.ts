// Changes what one qubit controls. While a wire keeps one axis, it may control any further Paulis on its neighbours that
// together do nothing. That moves a gate, multiplies a check by a stabilizer, drops a gate, and adds or drops a flag.
import { Random } from '../../common/random.js';
import {
  AXES,
  AXIS,
  type Axis,
  type PauliGate,
  type Wire,
  axisOn,
  pauliGate,
  withAxis,
  withEarlierAxes,
} from '../pauli-circuit.js';
import { type ValidCircuit, along } from '../signatures.js';
import { type Move, type MoveContext, type Segment, accepted, areCoupled, drawNeighbour, segmentsOf } from './move.js';

/** How often the control is a neighbour of the gate, and may be a new ancilla. */
const NEIGHBOUR_SHARE = 0.25;

interface Control {
  wires: readonly Wire[];
  wire: number;
  axis: Axis;
  /** The places between which the wire has no gate on another axis. */
  first: number;
  last: number;
}

/** A Pauli on a neighbour. */
interface Target {
  segment: Segment;
  axis: Axis;
  signature: number;
}

function drawControl({ wires, gates }: ValidCircuit, place: number, context: MoveContext): Control | null {
  const { random } = context;
  const gate = gates[place];
  const own = gate.b < 0 || random.below(2) === 0 ? gate.a : gate.b;
  const chosen = random.uniform() < NEIGHBOUR_SHARE ? drawNeighbour(wires, own, context) : { wires, wire: own };
  if (!chosen) return null;
  const { wire } = chosen;
  const axis = wire === wires.length ? AXIS.X : axisOn(gate, wire) || random.pick(AXES);
  const blocks = (at: number): boolean => (axisOn(gates[at], wire) || axis) !== axis;
  let [first, last] = [place, place];
  while (first > 0 && !blocks(first - 1)) first--;
  while (last < gates.length && !blocks(last)) last++;
  return { wires: chosen.wires, wire, axis, first, last };
}

/** The gate from the control that ends a segment, if one does. */
function endingGate(gates: readonly PauliGate[], { wire, to }: Segment, control: Control): Axis {
  return to < control.last && axisOn(gates[to], control.wire) !== 0 ? axisOn(gates[to], wire) : 0;
}

/** Up to five targets whose signatures cancel. Those that undo a gate are drawn first and most often. */
function drawTargets(circuit: ValidCircuit, control: Control, context: MoveContext): Target[] | null {
  const { random } = context;
  const [targets, undoing]: Target[][] = [[], []];
  for (let wire = 0; wire < circuit.wires.length; wire++) {
    if (!areCoupled(control.wires, control.wire, wire, context)) continue;
    for (const segment of segmentsOf(circuit, wire, control.first, control.last)) {
      for (const axis of AXES) {
        targets.push({ segment, axis, signature: along(axis, segment.x, segment.z) });
        if (endingGate(circuit.gates, segment, control) === axis) undoing.push(targets.at(-1)!);
      }
    }
  }
  if (targets.length === 0) return null;
  const chosen = new Set<Target>();
  for (let left = 1 + random.below(3); left > 0; left--)
    chosen.add(random.pick(undoing.length > 0 && random.below(4) > 0 ? undoing : targets));
  let wanted = 0;
  for (const { signature } of chosen) wanted ^= signature;
  if (wanted === 0) return [...chosen];
  const free = targets.filter((target) => !chosen.has(target));
  const singles = free.filter(({ signature }) => signature === wanted);
  if (singles.length > 0 && random.below(4) > 0) return [...chosen, random.pick(singles)];
  const pairs: Target[][] = [];
  for (let i = 0; i < free.length; i++) {
    for (let k = 0; k < i; k++) {
      if ((free[i].signature ^ free[k].signature) === wanted && free[i].segment !== free[k].segment)
        pairs.push([free[i], free[k]]);
    }
  }
  return pairs.length > 0 ? [...chosen, ...random.pick(pairs)] : null;
}

/** The gates with a controlled Pauli for each target, merged with a gate of the same pair where one is beside it. */
function withTargets(
  given: readonly PauliGate[],
  control: Control,
  targets: readonly Target[],
  random: Random,
): PauliGate[] {
  const gates = [...given];
  const added: { place: number; gate: PauliGate }[] = [];
  for (const { segment, axis } of targets) {
    const { wire, from, to } = segment;
    const follows = from > control.first && axisOn(given[from - 1], control.wire) !== 0;
    const place = endingGate(given, segment, control) !== 0 ? to : follows ? from - 1 : -1;
    if (place >= 0) gates[place] = withAxis(gates[place], wire, axisOn(gates[place], wire) ^ axis);
    else
      added.push({
        place: from + random.below(to - from + 1),
        gate: pauliGate(control.wire, control.axis, wire, axis),
      });
  }
  for (const { place, gate } of added.sort((a, b) => b.place - a.place)) gates.splice(place, 0, gate);
  return gates.filter(({ p, b, q }) => p !== 0 && (b < 0 || q !== 0));
}

export const changeControls: Move = (circuit, place, context) => {
  const control = drawControl(circuit, place, context);
  const targets = control && drawTargets(circuit, control, context);
  if (!targets) return null;
  const changed = { wires: control.wires, gates: withTargets(circuit.gates, control, targets, context.random) };
  // Paulis whose product is i leave a quarter turn on the control, which exchanges its other two axes.
  const turned = [0, ...AXES].map((axis) => (axis === 0 || axis === control.axis ? axis : axis ^ control.axis));
  return accepted(changed, context) ?? accepted(withEarlierAxes(changed, control.wire, control.first, turned), context);
};
