// Each channel as the Pauli noise that it averages to.
import type { Channel } from './channels.js';

/** The chance of each Pauli, by `pauliIndex`. Relaxation and ZZ are twirled: they keep their rates, and lose their direction. */
export function pauliChancesOf(channel: Channel): number[] {
  if (channel.kind === 'pauli') return [0, ...channel.chances.slice(1)];
  if (channel.kind === 'relax') {
    const flip = (1 - channel.population) / 4;
    return [0, flip, flip, (1 - channel.coherence) / 2 - flip];
  }
  if (channel.kind === 'flip') return [0, channel.probability];
  if (channel.kind === 'leak') return [0, 1, 1, 1].map((share) => (share * channel.probability) / 4);
  if (channel.kind === 'offset') return [0, 0, 0, -Math.expm1(-(channel.spread ** 2) / 2) / 2];
  if (channel.kind === 'zz') {
    return Array.from({ length: 16 }, (_, pauli) =>
      [3, 12, 15].includes(pauli) ? Math.sin(channel.angle / 2) ** 2 / 4 : 0,
    );
  }
  if (channel.kind === 'measure' || channel.kind === 'reset') return [0, 0, 0, 0];
  if (channel.kind === 'if' || channel.gate.name === 'rz') return [];
  const count = 4 ** channel.gate.qubits.length;
  return new Array<number>(count).fill(channel.depolarizing / count);
}
