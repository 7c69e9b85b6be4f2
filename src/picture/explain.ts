// A preparation as a picture that says which qubits hold the data, and what each check measures.
import { axesOf } from '../circuit/pauli.js';
import { groupBy } from '../common/collections.js';
import { listedWithAnd } from '../common/format.js';
import type { StabilizerCode } from '../experiment/code/stabilizer-code.js';
import { postselectionMask, preparationOf } from '../experiment/preparation/preparation-of.js';
import { bitsMeasuredIn, detectorsOfMask } from '../experiment/preparation/tracking.js';
import { readDraft } from '../experiment/preparation/validity.js';
import { detectorsOf } from '../experiment/preparation/written.js';
import type { Recipe } from '../experiment/recipe.js';
import { protocolTitle } from '../protocols/describe.js';
import { protocolOf } from '../protocols/index.js';
import type { Parity } from '../sim/detector-circuit.js';
import { type Meaning, meaningsOf } from './checks.js';
import { type Drawn, type Picture, type Remark, bitName, isMagic, wireOrder } from './layout.js';
import { logicalName, pauliText, productText } from './operators.js';
import { readableForm } from './readable.js';
import { type Trace, traceBack } from './trace.js';

/** `brief` stands beside a check's meter, and `text` in the key. */
interface Wording {
  brief: string;
  text: string;
}

function wordingsOf(meanings: readonly Meaning[], names: readonly string[], code: StabilizerCode): Wording[] {
  const texts = meanings.map((meaning) => (meaning.kind === 'magic' ? productText(meaning.product) : null));
  const products = [...new Set(texts)].filter(Boolean);
  const symbolOf = (check: number): string => `W${products.length > 1 ? products.indexOf(texts[check]) + 1 : ''}`;

  return meanings.map((meaning, check): Wording => {
    switch (meaning.kind) {
      case 'magic': {
        const logical = logicalName(code, meaning.product);
        const symbol = symbolOf(check);
        return {
          brief: `check of ${symbol}${logical ? `, logical ${logical.split(' ')[0]}` : ''}`,
          text: `check of the magic, which measures ${symbol}${logical ? `, the logical ${logical}` : ''}. ${symbol} is the product of ${texts[check]}`,
        };
      }
      case 'repeat':
        return {
          brief: 'comparison',
          text: `compares two measurements of ${texts[meaning.of] ? symbolOf(meaning.of) : `the operator of ${names[meaning.of]}`}`,
        };
      case 'pauli': {
        const operator = pauliText(meaning.pauli);
        return meaning.isBetweenRotations
          ? { brief: 'check of the magic', text: `check of the magic, which measures ${operator} between rotations` }
          : { brief: `check of ${operator.split(' ')[0]}`, text: `check of ${operator}` };
      }
      case 'flag': {
        const { of } = meaning;
        const isShared =
          products.length === 1 &&
          of.length > 1 &&
          of.every((other) => texts[other] || meanings[other].kind === 'repeat');
        const owner = isShared ? 'the checks of W' : listedWithAnd(of.map((other) => names[other]));
        return { brief: 'flag', text: owner ? `flag of ${owner}` : 'flag' };
      }
      case 'ancilla':
        return { brief: 'ancilla', text: 'ancilla back in a known state' };
      case 'other':
        return meaning.isTurned
          ? { brief: 'check of the magic', text: 'check of the magic: the rotations before it decide its result' }
          : { brief: 'check', text: 'a random result, which selects the state that goes on' };
    }
  });
}

/** Sets each operation's `holds`. A wire that holds a data qubit only from one two-qubit gate to the next is not marked. */
function markData(operations: Drawn[], { segments }: Trace): void {
  for (const wire of groupBy(segments, ({ qubit }) => qubit).values()) {
    for (let start = 0, end = 0; start < wire.length; start = end) {
      while (end < wire.length && wire[end].data === wire[start].data) end++;
      const stretch = wire.slice(start, end);
      const isPassing = start > 0 && stretch.slice(0, -1).every(({ place }) => operations[place].qubits.length < 2);
      if (wire[start].data < 0 || isPassing) continue;
      for (const { place, qubit, data } of stretch) (operations[place].holds ??= {})[qubit] = data;
    }
  }
}

/** `acceptance` is the OpenQASM of that circuit of the recipe, as it was judged. */
export function explainPreparation(recipe: Recipe, acceptance: string, device = recipe.target_backend): Picture {
  const protocol = protocolOf(recipe);
  const { state } = protocol;
  const { written } = readDraft(acceptance, 'acceptance.qasm', state.code.dataQubits.length);
  const { registers, body, dataQubits, frame = [] } = written;
  const stated = recipe.circuit ? detectorsOf(written) : detectorsOfMask(postselectionMask(protocol, recipe));
  const detectors = stated.filter(({ bits }) => bits.length > 0);
  // What a check measures is plainer before the circuit is routed, and its bits are the same there.
  const { encoder, checks, outputQubits } = preparationOf(protocol, recipe);
  const source = traceBack(readableForm([...encoder, ...checks], outputQubits), outputQubits, { detectors, frame });
  const meanings = meaningsOf(source, detectors.length, state);
  const operations = readableForm(body, dataQubits);
  const nameOf = ({ bits, isInverted }: Parity): string =>
    [...bits.map((bit) => bitName(written, bit)), ...(isInverted ? ['1'] : [])].join('⊕');
  const names = detectors.map(nameOf);
  const wordings = wordingsOf(meanings, names, state.code);
  markData(operations, traceBack(operations, dataQubits, { detectors: [], frame }));

  const ends: Record<number, Remark> = {};
  for (const operation of operations) {
    for (const qubit of operation.qubits) delete ends[qubit];
    if (operation.kind !== 'measure') continue;
    const reads = ({ bits }: Parity): boolean => bits.includes(operation.bit);
    const check = detectors.findIndex(reads);
    operation.isFlag = ['flag', 'ancilla'].includes(meanings[check]?.kind);
    const brief = check < 0 ? (frame.some(reads) ? 'frame' : '') : wordings[check].brief;
    ends[operation.qubits[0]] = { name: '', text: detectors[check]?.bits.length > 1 ? `in a ${brief}` : brief };
  }
  dataQubits.forEach((qubit, data) => (ends[qubit] = { name: `d${data}`, text: 'data' }));

  const unchecked = bitsMeasuredIn(body).filter((bit) => !detectors.some(({ bits }) => bits.includes(bit)));
  const key: Remark[] = [
    {
      name:
        dataQubits.length > 4 ? `d0 to d${dataQubits.length - 1}` : dataQubits.map((_, data) => `d${data}`).join(' '),
      text: `the data, which end on ${dataQubits.map((qubit) => `q${qubit}`).join(' ')}. A wire is thick while it holds one of them`,
    },
    ...[...groupBy([...names.keys()], (check) => wordings[check].text)].map(([text, checks]) => ({
      name: checks.map((check) => names[check]).join(' '),
      text: checks.length > 1 && /^(check|flag)/.test(text) ? `each by itself is a ${text}` : text,
    })),
    ...(unchecked.length > 0
      ? [{ name: unchecked.map((bit) => bitName(written, bit)).join(' '), text: 'no check, so any result is kept' }]
      : []),
    ...frame.map((update) => {
      const pauli = axesOf(update.pauli);
      return {
        name: 'Frame',
        text: `apply ${pauliText(pauli)}${update.bits.length > 0 ? ` if ${nameOf(update)} is 1` : ''}`,
      };
    }),
  ];
  const hasMagic = operations.some(isMagic);
  const notes = [
    detectors.length > 0 &&
      'A shot is kept if every check and flag reads 0, which is eigenvalue +1 in the basis on its meter.',
    meanings.some(({ kind }) => kind === 'flag') &&
      `A flag (dashed) ${hasMagic ? 'reads 0 whatever the angles of the filled gates, and ' : ''}catches faults that would spread to several data qubits.`,
    hasMagic && 'Filled gates hold the magic.',
  ];
  key.push({ name: '', text: notes.filter(Boolean).join(' ') });
  const title = `${protocolTitle(protocol)}, on ${device}`;
  return { registers, operations, wires: wireOrder(operations, dataQubits), title, ends, key };
}
