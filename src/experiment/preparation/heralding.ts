// A state is heralded once its syndrome is known, so its data qubits wait for the last check to be read.
import { type Operation, barrier } from '../../circuit/circuit.js';
import { distinct } from '../../common/collections.js';
import type { CompiledPreparation } from './compiled.js';
import { detectorsOf } from './written.js';

type Prepared = Pick<CompiledPreparation, 'body' | 'dataQubits' | 'registers' | 'detectors'>;

/** The body, with a barrier that makes the data wait. It is `body` itself if they wait already, or there is no check. */
export function heraldedBody(prepared: Prepared): readonly Operation[] {
  const { body, dataQubits } = prepared;
  const checkBits = new Set(detectorsOf(prepared).flatMap(({ bits }) => bits));
  const isCheck = (each: Operation): boolean => each.kind === 'measure' && checkBits.has(each.bit);
  const checked = body.filter(isCheck).flatMap(({ qubits }) => qubits);
  const waiting = distinct([...dataQubits, ...checked]);
  const waitsAlready = body
    .slice(body.findLastIndex(isCheck))
    .some(({ kind, qubits }) => kind === 'barrier' && waiting.every((qubit) => qubits.includes(qubit)));
  return checked.length === 0 || waitsAlready ? body : [...body, barrier(waiting)];
}
