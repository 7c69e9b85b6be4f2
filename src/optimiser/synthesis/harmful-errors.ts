// The errors that faults leave on a stabilizer state without firing a check, and that the final check cannot mend.
// An error is known by its syndrome: a mask of the state's generators that it flips.
import { AXES, AXIS, type Axis } from '../../circuit/pauli-gates.js';
import { groupBy } from '../../common/collections.js';
import { codeDistance } from '../../experiment/code/corrections.js';
import type { EncodedState } from '../../experiment/code/encoded-state.js';
import { SignedPropagator } from '../../sim/faults/propagator.js';
import { type Design, ancillaCountOf, operationsOf } from './design.js';
import { type Letters, syndromeOf } from './letters.js';
import { generatorsOf } from './operators.js';

/** The most errors that two faults may leave, however many the code corrects: all lighter ones are listed. */
const MAX_WEIGHT = 3;

const sums = (a: readonly bigint[], b: readonly bigint[]): bigint[] => [
  ...new Set(a.flatMap((first) => b.map((second) => first ^ second))),
];

export class HarmfulErrors {
  /** How many errors the code corrects, up to `MAX_WEIGHT`. With none, an error is harmless if the code detects it. */
  readonly corrected: number;

  /** By qubit and axis. */
  private readonly syndromes: bigint[][];
  /** Parts of a syndrome that are judged apart, each with the values that one fault, and two, may leave. */
  private readonly parts: { mask: bigint; allowed: Set<bigint>[] }[];

  /** `isRotatedLater`: a transversal rotation follows, which mixes X and Z, so that they are not corrected apart. */
  constructor(
    private readonly state: EncodedState,
    isRotatedLater: boolean,
  ) {
    const { code } = state;
    const { letters, isCss } = generatorsOf(state);

    this.corrected = Math.min(MAX_WEIGHT, Math.floor((codeDistance(code).value - 1) / 2));
    this.syndromes = code.dataQubits.map((qubit) => [0, ...AXES].map((axis) => syndromeOf(letters, qubit, axis)));
    const errorsOf = (axes: readonly Axis[]): bigint[] => [
      0n,
      ...this.syndromes.flatMap((byAxis) => axes.map((axis) => byAxis[axis])),
    ];
    const isApart = code.isCss && !isRotatedLater && this.corrected > 0;
    this.parts = (isApart && isCss ? [[AXIS.X], [AXIS.Z]] : [AXES]).map((axes) => {
      const single = errorsOf(axes);
      let heaviest = single;
      for (let weight = 1; weight < this.corrected; weight++) heaviest = sums(heaviest, single);
      const ofOne = isApart && !isCss && this.corrected === 1 ? sums(errorsOf([AXIS.X]), errorsOf([AXIS.Z])) : single;
      return { mask: single.reduce((bits, each) => bits | each), allowed: [new Set(ofOne), new Set(heaviest)] };
    });
  }

  /** Whether one fault on an ancilla that measures `letters` in this order can spread to a harmful error. */
  hasHook(letters: Letters, order: readonly number[]): boolean {
    let spread = 0n;
    return order.some((qubit) => {
      spread ^= this.syndromes[qubit][letters[qubit]];
      return this.syndromes[qubit].some((own) => this.harmfulParts(spread ^ own, 1).length > 0);
    });
  }

  /** Those that `order` faults can leave, where `order` is 1 or 2. */
  leftBy(design: Design, order: number): bigint[] {
    const width = this.syndromes.length;
    const effects = this.effectsOf(design);
    const harmful = new Set<bigint>();
    const note = (effect: bigint): void => this.harmfulParts(effect, order).forEach((part) => harmful.add(part));
    for (const [fired, alike] of groupBy(effects, (effect) => effect >> BigInt(width))) {
      if (order === 1 && fired === 0n) alike.forEach(note);
      if (order === 2) alike.forEach((first, place) => alike.slice(0, place).forEach((second) => note(first ^ second)));
    }
    return [...harmful];
  }

  private harmfulParts(syndrome: bigint, order: number): bigint[] {
    if (this.corrected === 0 && BigInt.asUintN(this.state.code.checks.length, syndrome) !== 0n) return [];
    const harmful: bigint[] = [];
    for (const { mask, allowed } of this.parts)
      if (!allowed[order - 1].has(syndrome & mask)) harmful.push(syndrome & mask);
    return harmful;
  }

  /** Of each fault: its syndrome, and above that the checks that it fires. Any other fault acts as one on a two-qubit gate. */
  private effectsOf(design: Design): bigint[] {
    const width = this.syndromes.length;
    const count = width + ancillaCountOf(design);
    const propagator = SignedPropagator.of(generatorsOf(this.state).operators, count, count);
    const effects: bigint[] = [];
    for (const operation of operationsOf(design, width).reverse()) {
      if (operation.kind === 'measure') propagator.include(width + operation.bit, operation.qubits[0], AXIS.Z);
      if (operation.kind !== 'gate') continue;
      if (operation.qubits.length === 2) {
        const [first, second] = operation.qubits.map((qubit) => [
          0n,
          ...AXES.map((axis) => propagator.flippedBy(qubit, axis)),
        ]);
        for (const own of first) for (const other of second) effects.push(own ^ other);
      }
      propagator.stepBack([operation]);
    }
    return [...new Set(effects)];
  }
}
