// A protocol as people are shown it.
import { normalisedState } from '../circuit/state-vector.js';
import { counted, formatNumber } from '../common/format.js';
import type { Protocol } from '../experiment/protocol.js';

const TITLES: Partial<Record<string, string>> = {
  t_422: 'The T state in the [[4,2,2]] code',
  cz_422: 'The CZ state in the [[4,2,2]] code',
  h_622: 'Two H states in the [[6,2,2]] code',
  t_colour: 'The T state in the distance-3 colour code',
};

/** A longer sum is not read at a glance. */
const MOST_TERMS = 4;

/** A protocol's name, or a circuit's, without the hash of its frozen file. */
export function withoutHash(name: string): string {
  return name.replace(/@[0-9a-f]{16}$/, '');
}

export function protocolTitle({ name, state: { code } }: Protocol): string {
  const size = `${counted(code.logicalQubitCount, 'logical qubit')} in ${code.dataQubits.length}`;
  return TITLES[name] ?? `The state of ${withoutHash(name)}, ${size}`;
}

function amplitudeText(re: number, im: number): string {
  const [real, imaginary] = [re, im].map((part) => formatNumber(part, 3));
  if (Math.abs(im) < 1e-9) return real;
  return Math.abs(re) < 1e-9 ? `${imaginary}i` : `(${real} + ${imaginary}i)`;
}

/** The logical state, such as "0.924|0⟩ + 0.383|1⟩". Logical qubit 0 is rightmost. */
export function logicalKet({ state }: Protocol): string {
  const { names, code } = state;
  if (names && names.length > MOST_TERMS && new Set(names).size === 1)
    return `|${names[0]}⟩ on each of ${names.length}`;
  if (names) return names.reduce((text, name) => `|${name}⟩${text}`, '');
  const { re, im } = normalisedState(state.amplitudes);
  const terms = [...re.keys()]
    .filter((index) => Math.hypot(re[index], im[index]) > 1e-9)
    .map(
      (index) => `${amplitudeText(re[index], im[index])}|${index.toString(2).padStart(code.logicalQubitCount, '0')}⟩`,
    );
  const shown = terms.length > MOST_TERMS ? [...terms.slice(0, MOST_TERMS), '…'] : terms;
  return shown.join(' + ').replaceAll('+ -', '− ');
}
