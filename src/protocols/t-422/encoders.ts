// Every short encoder that fits a line of four qubits. The state is a sum over two bits a and b: qubits 0 and 2 hold a,
// qubits 1 and 3 hold b, and the phase is pi/4 where a + b is odd. So a circuit of CX gates is followed by the parity
// that each qubit holds, and the phase can be put on any qubit that holds a + b.
import { type Gate, gate } from '../../circuit/circuit.js';
import { DATA_LINE, DATA_QUBITS, T_ANGLE } from './code.js';

const MAX_GATES = 4;
/** Parities are masks: 1 is a and 2 is b. A qubit that holds 0 is |0>. */
const ENCODED = [1, 2, 1, 2];
const PHASE_PARITY = 3;

type Cx = readonly [control: number, target: number];

/** `cx_13_10_02` is CX(1,3) CX(1,0) CX(0,2). */
type EncoderName = `cx_${string}`;

const COUPLINGS = DATA_LINE.slice(1).flatMap((qubit, i): Cx[] => [
  [DATA_LINE[i], qubit],
  [qubit, DATA_LINE[i]],
]);

/** The end of an encoder, and the parities that it starts from. */
interface PartialEncoder {
  word: Cx[];
  parities: number[];
  hasPhase: boolean;
}

/** The `line` encoder, which has its name already. */
const LINE: PartialEncoder = {
  word: [
    [1, 0],
    [0, 2],
    [1, 3],
  ],
  parities: [PHASE_PARITY, 2, 0, 0],
  hasPhase: true,
};

function after(parities: readonly number[], [control, target]: Cx): number[] {
  return parities.with(target, parities[target] ^ parities[control]);
}

/** Works back to two qubits in |+> and two in |0>, never through the same state twice. */
function* completions(tail: PartialEncoder, visited: readonly string[]): Generator<PartialEncoder> {
  const state = `${tail.parities.join('')}${tail.hasPhase}`;
  if (visited.includes(state)) return;
  const toClear = tail.parities.filter((parity) => parity !== 0).length - 2;
  if (toClear === 0 && tail.hasPhase) return yield tail;
  if (tail.word.length + Math.max(1, toClear) > MAX_GATES) return;
  for (const cx of COUPLINGS) {
    const parities = after(tail.parities, cx);
    const hasPhase = tail.hasPhase || parities.includes(PHASE_PARITY);
    yield* completions({ word: [cx, ...tail.word], parities, hasPhase }, [...visited, state]);
  }
}

/** Equal for mirror images, for gates on separate qubits in either order, and for a Bell pair made from either side. */
function canonicalFormOf({ word, parities }: PartialEncoder): string {
  const isBellPair = ([control, target]: Cx, index: number): boolean =>
    parities[target] === 0 &&
    parities[control] !== PHASE_PARITY &&
    !word.slice(0, index).some((earlier) => earlier.includes(control) || earlier.includes(target));
  const images = [0, 1].map((mirror) => {
    const gates = word.map((cx, index) => {
      const image = cx.map((qubit) => qubit ^ mirror);
      return isBellPair(cx, index) ? image.sort() : image;
    });
    return DATA_QUBITS.map((qubit) => gates.filter((cx) => cx.includes(qubit)).join(' ')).join('|');
  });
  return images.sort()[0];
}

function gatesOf({ word, parities: start }: PartialEncoder): Gate[] {
  const gates = DATA_QUBITS.filter((qubit) => start[qubit] !== 0).map((qubit) => gate('h', [qubit]));
  let parities = start;
  let hasPhase = false;
  for (const cx of word) {
    if (!hasPhase && parities.includes(PHASE_PARITY)) {
      gates.push(gate('p', [parities.indexOf(PHASE_PARITY)], [T_ANGLE]));
      hasPhase = true;
    }
    gates.push(gate('cx', cx));
    parities = after(parities, cx);
  }
  return gates;
}

function generate(): Record<EncoderName, Gate[]> {
  const tails = [...completions({ word: [], parities: ENCODED, hasPhase: false }, [])];
  const encoders: Record<EncoderName, Gate[]> = {};
  const seen = new Set([canonicalFormOf(LINE)]);
  for (const tail of tails.sort((a, b) => a.word.length - b.word.length)) {
    if (seen.has(canonicalFormOf(tail))) continue;
    seen.add(canonicalFormOf(tail));
    encoders[`cx_${tail.word.map((cx) => cx.join('')).join('_')}`] = gatesOf(tail);
  }
  return encoders;
}

/** Each takes |0000> to the encoded magic state, seed included. The shortest come first; equivalent ones are left out. */
export const GENERATED_ENCODERS: Partial<Record<string, Gate[]>> = generate();

export const GENERATED_ENCODER_NAMES = Object.keys(GENERATED_ENCODERS) as EncoderName[];
