// Changes what one qubit controls. While a wire keeps one axis, it may control any further Paulis on its neighbours that
// together do nothing. That moves a gate, multiplies a check by a stabilizer, drops a gate, and adds a check or a flag.
import { AXES, AXIS, type Axis, quarterTurned } from '../../circuit/pauli-gates.js';
import type { Random } from '../../common/random.js';
import { MAX_WIRES, type ValidCircuit, flipsAt, siteBefore, startSite } from '../flips.js';
import { type PauliGate, axisOn, keepsAxis, pauliPair, touches, withAxis, withEarlierAxes } from '../pauli-circuit.js';
import { withNeighbour } from './ancillas.js';
import { type Move, type MoveContext, accepted, areCoupled, drawWire } from './move.js';

/** How often the control is a neighbour of the gate, and may be a new ancilla. */
const NEIGHBOUR_SHARE = 0.3;

interface Control {
  circuit: ValidCircuit;
  wire: number;
  axis: Axis;
  /** The places between which it may act. The wire has no gate on another axis there. */
  first: number;
  last: number;
}

function drawControl(given: ValidCircuit, near: number, context: MoveContext): Control | null {
  const { random } = context;
  const own = drawWire(given, near, random);
  const chosen =
    random.uniform() < NEIGHBOUR_SHARE
      ? withNeighbour(given, own, near, context)
      : { circuit: given, wire: own, place: near, newAxis: 0 };
  if (!chosen) return null;
  const { circuit, wire, place, newAxis } = chosen;
  const { gates } = circuit;
  const usual = random.below(2) === 0 ? AXIS.X : AXIS.Z;
  const axis = newAxis
    ? newAxis ^ AXIS.Y
    : axisOn(gates[place], wire) || (context.isLayered && random.below(8) > 0 ? usual : random.pick(AXES));
  const reach = random.below(2) === 0 ? gates.length : 4 + random.below(2 * circuit.wires.length);
  let first = place;
  let last = place;
  while (first > 0 && place - first < reach && keepsAxis(gates[first - 1], wire, axis)) first--;
  while (last < gates.length && last - place < reach && keepsAxis(gates[last], wire, axis)) last++;
  return { circuit, wire, axis, first, last };
}

const MOST_SEGMENTS = 1024;
const HASH_BITS = 10;

/**
 * The segments of the control's neighbours. Each lies between two gates of its wire, so a new gate may go at any place
 * from its `from` to its `to`. A target is 4 x segment + axis.
 */
class Targets {
  count = 0;
  readonly wires = new Int32Array(MOST_SEGMENTS);
  readonly froms = new Int32Array(MOST_SEGMENTS);
  readonly tos = new Int32Array(MOST_SEGMENTS);
  /** The targets that undo one of the control's gates. */
  readonly undoing: number[] = [];
  private readonly sites = new Int32Array(MOST_SEGMENTS);
  /** By wire: its open segment, or -1 if it is no neighbour. */
  private readonly open = new Int32Array(MAX_WIRES);
  /** By target: a hash of its flips that adds as they do, and the target before it with the same low bits. */
  private readonly hashes = new Int32Array(4 * MOST_SEGMENTS);
  private readonly earlier = new Int32Array(4 * MOST_SEGMENTS);
  private readonly heads = new Int16Array(2 ** HASH_BITS);

  list({ circuit, wire: control, first, last }: Control, context: MoveContext): void {
    const { wires, gates } = circuit;
    const { open, sites, tos } = this;
    this.count = this.undoing.length = 0;
    for (let wire = 0; wire < wires.length; wire++)
      open[wire] = areCoupled(wires, control, wire, context.couplings)
        ? this.begin(wire, first, last, startSite(circuit, wire))
        : -1;
    for (let site = 0; site < 2 * last && this.count < MOST_SEGMENTS; site++) {
      const place = site >> 1;
      const gate = gates[place];
      const wire = site & 1 ? gate.other : gate.wire;
      if (wire < 0 || open[wire] < 0) continue;
      if (place < first) {
        sites[open[wire]] = site;
        continue;
      }
      tos[open[wire]] = place;
      if (touches(gate, control)) this.undoing.push(4 * open[wire] + axisOn(gate, wire));
      open[wire] = this.begin(wire, place + 1, last, site);
    }
    for (let target = 1; target < 4 * this.count; target++)
      this.hashes[target] = hashOfFlips(circuit.flips, flipsAt(sites[target >> 2], target & 3));
  }

  private begin(wire: number, from: number, to: number, site: number): number {
    this.wires[this.count] = wire;
    this.froms[this.count] = from;
    this.tos[this.count] = to;
    this.sites[this.count] = site;
    return this.count++;
  }

  hashOf(target: number): number {
    return this.hashes[target];
  }

  /** Adds one target to `chosen`, or else two, whose hashes add up to `wanted`. It returns whether there were any. */
  complete(chosen: number[], wanted: number, random: Random): boolean {
    const { hashes, heads, earlier } = this;
    const found = FOUND;
    found.length = 0;
    for (let target = 1; target < 4 * this.count; target++)
      if (hashes[target] === wanted && !chosen.includes(target)) found.push(target);
    if (found.length > 0 && random.below(4) > 0) return chosen.push(random.pick(found)) > 0;
    found.length = 0;
    heads.fill(0);
    for (let target = 1; target < 4 * this.count; target++) {
      if (hashes[target] === 0 || hashes[target] === wanted || chosen.includes(target)) continue;
      const rest = wanted ^ hashes[target];
      for (let other = heads[slotOf(rest)]; other > 0; other = earlier[other])
        if (hashes[other] === rest && other >> 2 !== target >> 2) found.push((other << 16) | target);
      earlier[target] = heads[slotOf(hashes[target])];
      heads[slotOf(hashes[target])] = target;
    }
    if (found.length === 0) return false;
    const pair = random.pick(found);
    return chosen.push(pair >> 16, pair & 0xffff) > 0;
  }
}

const FOUND: number[] = [];
const targets = new Targets();

const slotOf = (hash: number): number => Math.imul(hash, 0x9e3779b1) >>> (32 - HASH_BITS);

/** A false match only wastes a move, since each new circuit is validated. */
function hashOfFlips(flips: Int32Array, at: number): number {
  let detectors = flips[at + 1];
  detectors ^= detectors << 13;
  detectors ^= detectors >>> 17;
  detectors ^= detectors << 5;
  return flips[at] ^ detectors ^ (detectors << 11);
}

/** Up to six targets whose flips cancel. Those that undo a gate are drawn first and most often. */
function drawTargets(control: Control, context: MoveContext): number[] | null {
  const { random } = context;
  const { circuit, wire, axis, first } = control;
  targets.list(control, context);
  if (targets.count === 0) return null;
  const { undoing } = targets;
  const chosen: number[] = [];
  // Most stabilizers are on one axis.
  let usual = context.isLayered && random.below(4) > 0 ? axis ^ AXIS.Y || AXIS.Z : 1 + random.below(3);
  let wanted = 0;
  for (let left = 1 + Math.floor(3.4 * random.uniform() ** 1.5); left > 0; left--) {
    const drawn = 4 * random.below(targets.count) + (random.below(4) > 0 ? usual : 1 + random.below(3));
    const target = undoing.length > 0 && random.below(4) > 0 ? random.pick(undoing) : drawn;
    if (chosen.includes(target)) continue;
    chosen.push(target);
    usual = target & 3;
    wanted ^= targets.hashOf(target);
  }
  // A gate also does nothing if its targets act as its control does.
  const own = hashOfFlips(circuit.flips, flipsAt(siteBefore(circuit, wire, first), axis));
  if (wanted === 0 || wanted === own) return chosen;
  return targets.complete(chosen, wanted, random) || (own !== 0 && targets.complete(chosen, wanted ^ own, random))
    ? chosen
    : null;
}

/** The gates with a controlled Pauli for each target, merged with a gate of the same pair where one is beside it. */
function withTargets(control: Control, chosen: readonly number[], random: Random): PauliGate[] {
  const given = control.circuit.gates;
  const gates = given.slice();
  const added: { place: number; gate: PauliGate }[] = [];
  for (const target of chosen) {
    const wire = targets.wires[target >> 2];
    const from = targets.froms[target >> 2];
    const to = targets.tos[target >> 2];
    const isEnded = to < control.last && touches(given[to], control.wire);
    const follows = from > control.first && touches(given[from - 1], control.wire);
    const place = isEnded ? to : follows ? from - 1 : -1;
    if (place >= 0) gates[place] = withAxis(gates[place], wire, axisOn(gates[place], wire) ^ (target & 3));
    else {
      const gate = pauliPair(control.wire, control.axis, wire, target & 3);
      added.push({ place: from + random.below(to - from + 1), gate });
    }
  }
  for (const { place, gate } of added.sort((a, b) => b.place - a.place)) gates.splice(place, 0, gate);
  return gates.filter(({ axis, other, otherAxis }) => axis !== 0 && (other < 0 || otherAxis !== 0));
}

export const changeControls: Move = (circuit, place, context) => {
  const control = drawControl(circuit, place, context);
  const chosen = control && drawTargets(control, context);
  if (!chosen) return null;
  const changed = { wires: control.circuit.wires, gates: withTargets(control, chosen, context.random) };
  const valid = accepted(changed, context);
  if (valid) return valid;
  // Paulis whose product is i leave a quarter turn on the control, which exchanges its other two axes.
  const turned = [0, ...AXES].map((axis) => quarterTurned(axis, control.axis));
  return accepted(withEarlierAxes(changed, control.wire, control.first, turned), context);
};
