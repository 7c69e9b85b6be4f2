// The mean over frequency offsets the slow way, to check the simulator's: a full grid, with each offset as plain rz gates.
import { gate } from '../src/circuit/circuit.js';
import { sumVectors } from '../src/common/statistics.js';
import { type Channel, conditionalChannel } from '../src/sim/channels.js';

/** Gauss-Hermite nodes with their weights, by the most radians that each rule is used for. */
const RULES: [reach: number, nodes: [value: number, weight: number][]][] = [
  [0.05, [[1, 1 / 2]]],
  [0.3, [[0, 2 / 3], [Math.sqrt(3), 1 / 6]]],
  [1.2, [[0, 8 / 15], [1.355626179974, 0.222075922006], [2.856970013873, 0.011257411328]]],
  [2, [[0, 16 / 35], [1.15440539474, 0.240123178605], [2.366759410735, 0.030757123968], [3.750439717726, 0.000548268856]]],
]; // prettier-ignore

function nodesFor(reach: number): [number, number][] {
  const rule = RULES.find(([most]) => reach < most);
  if (!rule) throw new RangeError(`No rule here is exact enough for ${reach} radians.`);
  return rule[1].flatMap(([value, weight]) =>
    (value === 0 ? [0] : [value, -value]).map((x): [number, number] => [x, weight]),
  );
}

function withValues(channels: readonly Channel[], values: Record<number, number>): Channel[] {
  return channels.map((channel): Channel => {
    if (channel.kind === 'if') return conditionalChannel(channel, (branch) => withValues(channel[branch], values));
    if (channel.kind !== 'offset') return channel;
    return {
      kind: 'gate',
      gate: gate('rz', [channel.qubit], [values[channel.qubit] * channel.spread]),
      depolarizing: 0,
    };
  });
}

export function plainAverage(
  channels: readonly Channel[],
  run: (channels: Channel[]) => ArrayLike<number>,
): Float64Array {
  const reaches = new Map<number, number>();
  for (const channel of channels.flatMap((each): readonly Channel[] =>
    each.kind === 'if' ? [...each.then, ...each.else] : [each],
  )) {
    if (channel.kind === 'offset')
      reaches.set(channel.qubit, (reaches.get(channel.qubit) ?? 0) + Math.abs(channel.spread));
  }
  const meanOver = (left: [number, number][], values: Record<number, number>): Float64Array => {
    if (left.length === 0) return Float64Array.from(run(withValues(channels, values)));
    const [[qubit, reach], ...rest] = left;
    return sumVectors(
      nodesFor(reach).map(([value, weight]) =>
        meanOver(rest, { ...values, [qubit]: value }).map((part) => weight * part),
      ),
    );
  };
  return meanOver([...reaches], {});
}
