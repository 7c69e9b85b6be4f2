// Dynamical decoupling: pulses in the gaps of a schedule, whose echoes cancel slow errors of phase.
import { InfeasibleError } from '../common/errors.js';
import { sum } from '../common/statistics.js';
import { coupledPairs } from '../devices/assumptions.js';
import type { Device } from '../devices/device.js';
import { type Operation, gate } from './circuit.js';
import { durationOf, schedule } from './schedule.js';

export const DECOUPLINGS = ['none', 'xx', 'xy4'] as const;
export type Decoupling = (typeof DECOUPLINGS)[number];

const AXES: Record<Decoupling, string> = { none: '', xx: 'XX', xy4: 'XYXY' };

/** A gap is filled if it has this long for each pulse. In a shorter one, a pulse adds more error than it cancels. */
export const MIN_SECONDS_PER_PULSE = 250e-9;

export const pulseCountOf = (sequence: Decoupling): number => AXES[sequence].length;

/** For a calibration that does not state its own. Every IBM device accepts it. */
const COARSEST_TIMING = { alignment: 16, minLength: 64 };

/** A stretch in which a qubit does nothing but `delays`, up to the operation at `before`. Both count operations. */
interface Gap {
  qubit: number;
  seconds: number;
  before: number;
  delays: number[];
}

/** The gaps in which a qubit's phase can matter: after a gate that may superpose it, and before no measurement or reset. */
function findGaps(operations: readonly Operation[], bodyLength: number, device: Device): Gap[] {
  const { starts, durations } = schedule(operations, device);
  const open = new Map<number, { from: number; delays: number[] }>();
  const gaps: Gap[] = [];
  operations.forEach((operation, index) => {
    const collapses = operation.kind === 'measure' || operation.kind === 'reset';
    const superposes =
      operation.kind === 'if' || (operation.kind === 'gate' && !['rz', 'x', 'id', 'cz'].includes(operation.name));
    for (const qubit of operation.qubits) {
      const gap = open.get(qubit);
      if (operation.kind === 'delay') {
        gap?.delays.push(index);
        continue;
      }
      // The state before its readout is what is delivered, so that gap counts.
      if (gap && (!collapses || index >= bodyLength))
        gaps.push({
          qubit,
          seconds: starts[index] - gap.from,
          before: Math.min(index, bodyLength),
          delays: gap.delays,
        });
      if (collapses || index >= bodyLength) open.delete(qubit);
      else if (gap || superposes) open.set(qubit, { from: starts[index] + durations[index], delays: [] });
    }
  });
  return gaps;
}

/** Every other qubit, so that no two are neighbours where the graph allows it, as those of IBM's devices do. */
function alternateQubits(qubits: ReadonlySet<number>, device: Device): Set<number> {
  const pairs = coupledPairs(device).filter(([low, high]) => qubits.has(low) && qubits.has(high));
  const isOdd = new Map<number, boolean>();
  const visit = (qubit: number, odd: boolean): void => {
    if (isOdd.has(qubit)) return;
    isOdd.set(qubit, odd);
    for (const [low, high] of pairs) if (low === qubit || high === qubit) visit(low + high - qubit, !odd);
  };
  for (const qubit of [...qubits].sort((a, b) => a - b)) visit(qubit, false);
  return new Set([...qubits].filter((qubit) => isOdd.get(qubit)));
}

function pulse(axis: string, qubit: number): Operation[] {
  const x = gate('x', [qubit]);
  return axis === 'X' ? [x] : [gate('rz', [qubit], [-Math.PI / 2]), x, gate('rz', [qubit], [Math.PI / 2])];
}

/**
 * Pulses at even intervals, with half an interval at each end; or if `isStaggered`, half an interval later. Echoes at
 * the same times would leave a pair's ZZ as it is. Null if the gap is too short.
 */
function fillGap({ qubit, seconds }: Gap, axes: string, isStaggered: boolean, device: Device): Operation[] | null {
  if (seconds < axes.length * MIN_SECONDS_PER_PULSE) return null;
  const { x } = device.qubits[qubit].gates;
  if (!x || device.dt === 0)
    throw new InfeasibleError(`${device.name} has no ${x ? 'dt' : 'x gate'}, which dynamical_decoupling needs`);
  const { alignment, minLength } = device.timing ?? COARSEST_TIMING;
  const free = Math.floor((seconds - axes.length * x.duration) / (device.dt * alignment) + 1e-6);
  // In whole steps of the grid.
  const half = Math.floor(free / (2 * axes.length));
  if (half * alignment < Math.max(1, minLength)) return null;
  const steps = [...axes].map((_, k) => (k === 0 && !isStaggered ? half : 2 * half));
  steps.push(isStaggered ? 0 : half);
  // What is left over is shared between the two signs of the echo.
  const spare = free - 2 * axes.length * half;
  steps[0] += Math.ceil(spare / 2);
  steps[1] += Math.floor(spare / 2);
  return steps.flatMap((count, k): Operation[] => [
    ...(count > 0 ? [{ kind: 'delay', qubits: [qubit], duration: count * alignment, unit: 'dt' } as const] : []),
    ...(k < axes.length ? pulse(axes[k], qubit) : []),
  ]);
}

/**
 * `body` with its long gaps filled, as they are when `ending` follows it. A written delay counts as a gap. The schedule
 * stays as it was, and so does the inside of an `if`. With nothing to fill, the result is `body` itself.
 */
export function decouple(
  body: readonly Operation[],
  ending: readonly Operation[],
  device: Device,
  sequence: Decoupling,
): readonly Operation[] {
  if (sequence === 'none') return body;
  const gaps = findGaps([...body, ...ending], body.length, device);
  const staggered = alternateQubits(new Set(gaps.map(({ qubit }) => qubit)), device);
  const inserted = new Map<number, Operation[]>();
  const replaced = new Set<number>();
  for (const gap of gaps) {
    const filling = fillGap(gap, AXES[sequence], staggered.has(gap.qubit), device);
    if (!filling) continue;
    inserted.set(gap.before, [...(inserted.get(gap.before) ?? []), ...filling]);
    for (const index of gap.delays) replaced.add(index);
  }
  if (inserted.size === 0) return body;
  return [
    ...body.flatMap((operation, index) => [
      ...(inserted.get(index) ?? []),
      ...(replaced.has(index) ? [] : [operation]),
    ]),
    ...(inserted.get(body.length) ?? []),
  ];
}

/** Such as "delay", "x" or "rz-". A sequence is recognised by these words for one qubit's operations. */
function wordFor(operation: Operation): string {
  if (operation.kind !== 'gate') return operation.kind;
  const isQuarterTurn = operation.name === 'rz' && Math.abs(operation.params[0]) === Math.PI / 2;
  return isQuarterTurn ? `rz${operation.params[0] < 0 ? '-' : '+'}` : operation.name;
}

/** What `fillGap` writes, but for its last delay. The longest comes first. */
const FILLINGS = [AXES.xy4, AXES.xx].map((axes) =>
  [...axes].flatMap((axis) => ['delay', ...pulse(axis, 0).map(wordFor)]),
);

/** `body` with each sequence that `decouple` writes made one delay of the same length. With none, it is `body` itself. */
export function withoutDecoupling(body: readonly Operation[], device: Device): readonly Operation[] {
  const replacements = new Map<number, Operation[]>();
  for (const qubit of new Set(body.flatMap(({ kind, qubits }) => (kind === 'delay' ? qubits : [])))) {
    const places = body.flatMap(({ qubits }, index) => (qubits.includes(qubit) ? [index] : []));
    const words = places.map((index) => wordFor(body[index]));
    for (let first = 0; first < places.length; first++) {
      const filling = FILLINGS.find((each) => each.every((word, k) => words[first + k] === word));
      if (!filling) continue;
      const length = filling.length + Number(words[first + filling.length] === 'delay');
      const sequence = places.slice(first, first + length);
      const duration = sum(sequence.map((index) => durationOf(body[index], device)));
      for (const index of sequence) replacements.set(index, []);
      replacements.set(sequence[0], [{ kind: 'delay', qubits: [qubit], duration, unit: 's' }]);
      first += length - 1;
    }
  }
  return replacements.size === 0 ? body : body.flatMap((operation, index) => replacements.get(index) ?? operation);
}
