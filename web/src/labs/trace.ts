// A small circuit's state after each operation, with one branch for each result of its measurements.
import { type Circuit, type Operation, bitCountOf, bitOf } from '../../../src/circuit/circuit.js';
import { parseProgram } from '../../../src/circuit/qasm/parse.js';
import { type StateVector, applyGates, normalisedState, weightOf } from '../../../src/circuit/state-vector.js';
import { InputError } from '../../../src/common/errors.js';
import { formatAngle, formatNumber, formatPercent } from '../../../src/common/format.js';
import { type View, checkLimit } from './lab.js';

/** What can still be read as a table, and keeps the page quick. */
const LIMITS = { qubits: 8, operations: 200, measurements: 4 };
const TERMS_SHOWN = 16;

/** A chance below this is rounding. */
export const NO_CHANCE = 1e-9;

export interface Branch {
  /** The recorded bits, as a number. */
  bits: number;
  /** Not normalised: its weight is the branch's chance. */
  state: StateVector;
}

export interface Step {
  name: string;
  branches: Branch[];
}

export function chanceOf({ state }: Branch): number {
  return weightOf(state);
}

/** A learner's circuit, and its number of qubits. */
export function readSmallCircuit(qasm: string): { circuit: Circuit; width: number } {
  const { circuit, declaredQubits } = parseProgram(qasm, 'The circuit');
  const { operations } = circuit;
  checkLimit('operations', operations.length, LIMITS.operations);
  const width = Math.max(1, declaredQubits, ...operations.flatMap(({ qubits }) => qubits.map((qubit) => qubit + 1)));
  checkLimit('qubits', width, LIMITS.qubits);
  checkLimit('measurements', operations.filter(({ kind }) => kind === 'measure').length, LIMITS.measurements);
  checkLimit('bits', bitCountOf(circuit), LIMITS.qubits);
  return { circuit, width };
}

function measured({ bits, state }: Branch, qubit: number, bit: number, result: number): Branch {
  const kept = (value: number, index: number): number => (bitOf(index, qubit) === result ? value : 0);
  return { bits: (bits & ~(1 << bit)) | (result << bit), state: { re: state.re.map(kept), im: state.im.map(kept) } };
}

function after(branch: Branch, operation: Operation): Branch[] {
  switch (operation.kind) {
    case 'gate':
      return [{ ...branch, state: applyGates(branch.state, [operation]) }];
    case 'measure':
      return [0, 1]
        .map((result) => measured(branch, operation.qubits[0], operation.bit, result))
        .filter((each) => chanceOf(each) > NO_CHANCE);
    case 'if': {
      const holds = operation.bits.every((bit, place) => bitOf(branch.bits, bit) === bitOf(operation.value, place));
      const taken = holds ? operation.then : operation.else;
      return taken.reduce((branches, inner) => branches.flatMap((each) => after(each, inner)), [branch]);
    }
    case 'reset':
      throw new InputError('This lab does not follow a reset. Use a fresh qubit.');
    case 'barrier':
    case 'delay':
      return [branch];
  }
}

/** Such as "CX 0, 2" or "RY(π/4) 1". */
export function operationName(operation: Operation): string {
  if (operation.kind === 'if') return `if … ${[...operation.then, ...operation.else].map(operationName).join('; ')}`;
  const qubits = operation.qubits.join(',\u00a0');
  if (operation.kind !== 'gate') return `${operation.kind}\u00a0${qubits}`;
  const angles = operation.params.length > 0 ? `(${operation.params.map(formatAngle).join(', ')})` : '';
  return `${operation.name.toUpperCase()}${angles}\u00a0${qubits}`;
}

/** The start, and then a step for each operation. */
export function traceCircuit({ operations }: Circuit, start: StateVector): Step[] {
  const steps: Step[] = [{ name: 'Start', branches: [{ bits: 0, state: start }] }];
  for (const operation of operations) {
    const branches = steps.at(-1)!.branches.flatMap((branch) => after(branch, operation));
    steps.push({ name: operationName(operation), branches });
  }
  return steps;
}

/** The sign and factor of a phase, in eighths of a turn. */
const EIGHTHS = ['+', '+ω', '+i', '+ω³', '−', '−ω', '−i', '−ω³'];

function termText(re: number, im: number, ket: string): string {
  const phase = Math.atan2(im, re);
  const eighths = (4 * phase) / Math.PI;
  const isWhole = Math.abs(eighths - Math.round(eighths)) < 1e-6;
  const [sign, ...factor] = isWhole ? EIGHTHS[(Math.round(eighths) + 8) % 8] : `+e^(i·${formatAngle(phase)})`;
  const size = formatNumber(Math.hypot(re, im), 3);
  // The word joiner keeps a term on one line.
  return `${sign}\u00a0${size === '1' ? '' : size}${factor.join('')}|\u2060${ket}⟩`;
}

/** Such as "0.707|00⟩ + 0.707ω|11⟩". */
export function ketText(state: StateVector): string {
  const { re, im } = normalisedState(state);
  const terms = [...re.keys()]
    .filter((index) => Math.hypot(re[index], im[index]) > 1e-7)
    .map((index) => termText(re[index], im[index], index.toString(2).padStart(Math.log2(re.length), '0')));
  const more = terms.length > TERMS_SHOWN ? ` and ${terms.length - TERMS_SHOWN} more` : '';
  return `${terms.slice(0, TERMS_SHOWN).join(' ')}${more}`.replace(/^\+\u00a0/, '');
}

export function bitsText(circuit: Circuit, { bits }: Branch): string {
  return bits.toString(2).padStart(bitCountOf(circuit), '0');
}

export function drawingOf(circuit: Circuit): View {
  return { kind: 'circuit', title: 'The circuit, drawn', circuit };
}

export function traceView(circuit: Circuit, steps: readonly Step[]): View {
  const firstRead = circuit.operations.findIndex(({ kind }) => kind === 'measure');
  const rows = steps.flatMap(({ name, branches }, index) =>
    branches.map((branch) => {
      const read = `; having read\u00a0${bitsText(circuit, branch)}\u00a0(${formatPercent(chanceOf(branch))})`;
      return [firstRead >= 0 && index > firstRead ? name + read : name, ketText(branch.state)];
    }),
  );
  return {
    kind: 'table',
    title: 'The state after each operation',
    caption: `Each operation is followed by its qubits. In a state, qubit 0 is rightmost.${rows.some(([, state]) => state.includes('ω')) ? ' ω is e^(iπ/4).' : ''}`,
    head: ['After', 'State'],
    rows,
  };
}
