// The meaning of Stim's instructions.
import { type GateName, type Operation, conditional, gate, measure, reset } from '../circuit.js';
import { type Basis, multiplyPaulis } from '../pauli.js';
import type { StimCircuit, StimStep } from './circuit.js';
import { type Factor, ONE_QUBIT_GATES, ROTATIONS, TWO_QUBIT_GATES, intoZ, onProduct, outOfZ } from './gates.js';
import { NOISE_CHANCES, correlatedNoise } from './noise.js';
import { type Instruction, STIM_LIMITS, type Target, parseStim, refuseLine } from './parse.js';

/** For each gate that a record may control: the Pauli that it applies, by the record's place in the pair. */
const FEEDBACK: Readonly<Record<string, readonly (GateName | undefined)[]>> = {
  CX: ['x'], CY: ['y'], CZ: ['z', 'z'], XCZ: [undefined, 'x'], YCZ: [undefined, 'y'],
}; // prettier-ignore

/** Tags by which other simulators write a rotation on one of Stim's gates. */
const ROTATION_TAG = /^(T$|R_[XYZ]\(|U3\()/;

/** Entries in the tables of all a file's correlated errors. */
const MAX_CORRELATED_ENTRIES = 2 ** 22;

function toggle(bits: Set<number>, bit: number): void {
  if (!bits.delete(bit)) bits.add(bit);
}

class Reader {
  private readonly steps: StimStep[] = [];
  private readonly coordinates = new Map<number, number[]>();
  private readonly detectors: StimCircuit['detectors'][number][] = [];
  private readonly observables = new Map<number, { bits: Set<number>; line: number }>();
  private readonly shift: number[] = [];
  private readonly warnings: string[] = [];
  private correlated: { chance: number; factors: Factor[] }[] = [];
  private correlatedEntries = 0;
  private bitCount = 0;
  private spareQubit = 0;
  private now!: Instruction;

  constructor(private readonly source: string) {}

  read(instructions: readonly Instruction[]): StimCircuit {
    for (const target of instructions.flatMap(({ name, targets }) => (name === 'MPAD' ? [] : targets))) {
      const named = target.kind === 'record' ? [] : target.kind === 'qubit' ? [target] : target.factors;
      for (const { qubit } of named) this.spareQubit = Math.max(this.spareQubit, qubit + 1);
    }
    for (this.now of instructions) this.run(this.now);
    const { source, steps, bitCount, spareQubit, coordinates, detectors, warnings } = this;
    const used = new Set(steps.flatMap((step) => (step.kind === 'noise' ? [] : step.qubits)));
    const observables = [...this.observables]
      .map(([index, { bits, line }]) => ({ index, bits: [...bits], line }))
      .sort((a, b) => a.index - b.index);
    const qubits = [...used].sort((a, b) => a - b);
    return { source, steps, bitCount, qubits, spareQubit, coordinates, detectors, observables, warnings };
  }

  private run({ name, tag, args, targets, line }: Instruction): void {
    if (ROTATION_TAG.test(tag) && this.warnings.length === 0) {
      this.warnings.push(
        `${this.source}, line ${line}: The tag of ${name}[${tag}] is ignored, as in Stim. For a rotation write T, R_X, R_Y or R_Z.`,
      );
    }
    if (name in ONE_QUBIT_GATES || name in ROTATIONS) {
      const names = ONE_QUBIT_GATES[name] ?? [ROTATIONS[name]];
      const angles = args.map((halfTurns) => halfTurns * Math.PI);
      for (const qubits of targets.map((target) => [this.qubit(target)]))
        this.add('gate', qubits, { operations: names.map((each) => gate(each, qubits, angles)) });
    } else if (name in TWO_QUBIT_GATES) for (const pair of this.pairs()) this.pairGate(pair);
    else if (name in NOISE_CHANCES) this.noise();
    else if (name === 'E' || name === 'ELSE_CORRELATED_ERROR') this.correlatedError();
    else if (name === 'I_ERROR') targets.forEach((target) => this.qubit(target));
    else if (name === 'II_ERROR') this.pairs().forEach((pair) => pair.map((target) => this.qubit(target)));
    else if (/^(M|MR|R)[XY]?$/.test(name)) for (const target of targets) this.collapse(target);
    else if (/^M(XX|YY|ZZ)$/.test(name)) {
      for (const pair of this.pairs()) {
        const factors = pair.map((target) => ({ basis: name[1] as Basis, qubit: this.qubit(target, true) }));
        this.measureProduct(factors, pair.filter((each) => each.kind === 'qubit' && each.isInverted).length === 1);
      }
    } else if (name === 'MPP' || name.startsWith('SPP')) for (const target of targets) this.product(target);
    else if (name === 'MPAD') {
      for (const value of targets.map((target) => this.qubit(target)))
        this.measureProduct([], value <= 1 ? value === 1 : this.refuse('MPAD takes only 0 and 1.'));
    } else this.annotation();
  }

  private annotation(): void {
    const { name, args, targets, line } = this.now;
    const shifted = args.map((value, axis) => value + (this.shift[axis] ?? 0));
    if (name === 'QUBIT_COORDS') for (const target of targets) this.coordinates.set(this.qubit(target), shifted);
    else if (name === 'DETECTOR') {
      const bits = new Set<number>();
      for (const target of targets) toggle(bits, this.bit(target));
      this.detectors.push({ bits: [...bits], line, coordinates: shifted });
    } else if (name === 'OBSERVABLE_INCLUDE') {
      if (!Number.isInteger(args[0]) || args[0] < 0) this.refuse('An observable is numbered 0, 1, 2 and so on.');
      if (targets.some(({ kind }) => kind === 'product'))
        this.refuse('OBSERVABLE_INCLUDE of a Pauli is not supported. Measure it with MPP, and include that record.');
      const bits = this.observables.get(args[0])?.bits ?? new Set<number>();
      for (const target of targets) toggle(bits, this.bit(target));
      this.observables.set(args[0], { bits, line });
    } else if (targets.length > 0) this.refuse(`${name} takes no targets.`);
    else if (name === 'TICK') this.add('tick', [], {});
    else shifted.forEach((value, axis) => (this.shift[axis] = value));
  }

  private pairGate(pair: Target[]): void {
    const { name } = this.now;
    const place = pair.findIndex(({ kind }) => kind === 'record');
    if (place < 0) {
      const [a, b] = pair.map((target) => this.qubit(target));
      return this.add('gate', [a, b], { operations: TWO_QUBIT_GATES[name](a, b) });
    }
    const pauli =
      FEEDBACK[name]?.[place] ??
      this.refuse(`A record cannot stand there in ${name}. Write "CX rec[-1] 3", or CY or CZ.`);
    const bit = this.bit(pair[place]);
    // A CZ between two records does nothing.
    if (name === 'CZ' && pair[1 - place].kind === 'record') return void this.bit(pair[1 - place]);
    const qubits = [this.qubit(pair[1 - place])];
    this.add('feedback', qubits, { operations: [conditional([bit], 1, [gate(pauli, qubits)])] });
  }

  private collapse(target: Target): void {
    const { name } = this.now;
    const qubit = this.qubit(target, name.startsWith('M'));
    const factor = { basis: (/[XY]/.exec(name)?.[0] ?? 'Z') as Basis, qubit };
    const factors = [factor];
    const restart = [reset(qubit), ...outOfZ(factor)];
    if (name.startsWith('R')) return this.add('reset', [qubit], { operations: restart, factors });
    const { record, reading } = this.reading(qubit, target.kind === 'qubit' && target.isInverted);
    const operations = [...intoZ(factor), ...reading, ...(name.startsWith('MR') ? restart : outOfZ(factor))];
    this.add('measure', [qubit], { operations, factors, record });
  }

  private product(target: Target): void {
    const { name } = this.now;
    if (target.kind !== 'product') this.refuse(`${name} takes Pauli products, such as X0*Z1.`);
    const letters = new Map<number, string>();
    let phase = target.isInverted ? 2 : 0;
    for (const { basis, qubit } of target.factors) {
      const product = multiplyPaulis(letters.get(qubit) ?? 'I', basis);
      letters.set(qubit, product.pauli);
      phase += product.phase;
    }
    if (phase % 2 === 1) this.refuse(`A product in this ${name} is not Hermitian: its factors on a qubit give i.`);
    const isInverted = phase % 4 === 2;
    const factors = [...letters].flatMap(([qubit, basis]) => (basis === 'I' ? [] : { basis: basis as Basis, qubit }));
    if (name === 'MPP') return this.measureProduct(factors, isInverted);
    if (factors.length === 0) return;
    const qubits = factors.map(({ qubit }) => qubit);
    const phaseGate = gate((name === 'SPP') === isInverted ? 'sdg' : 's', [qubits[0]]);
    this.add('gate', qubits, { operations: onProduct(factors, [phaseGate]) });
  }

  private measureProduct(factors: Factor[], isInverted: boolean): void {
    const qubits = factors.map(({ qubit }) => qubit);
    const { record, reading } = this.reading(qubits[0] ?? this.spareQubit, isInverted);
    this.add(factors.length > 0 ? 'product' : 'pad', qubits, {
      operations: onProduct(factors, reading),
      factors,
      record,
    });
  }

  /** The next record, as a measurement of Z. */
  private reading(qubit: number, isInverted: boolean): { record: StimStep['record']; reading: Operation[] } {
    const bit = this.bitCount++;
    const flip = isInverted ? [gate('x', [qubit])] : [];
    const [misread = 0] = this.chances();
    return { record: { bit, misread, isInverted }, reading: [...flip, measure(qubit, bit), ...flip] };
  }

  private noise(): void {
    const { name, targets } = this.now;
    const chances = NOISE_CHANCES[name](this.chances());
    const { spareQubit } = this;
    for (const group of name.endsWith('2') ? this.pairs() : targets.map((target) => [target])) {
      const qubits = group.map((target) => this.qubit(target));
      if (name.startsWith('HERALDED')) {
        const record = { bit: this.bitCount++, misread: 0, isInverted: false };
        const operations = [measure(spareQubit, record.bit), reset(spareQubit)];
        this.add('noise', qubits, { noise: { qubits: [...qubits, spareQubit], chances }, operations, record });
      } else this.add('noise', qubits, { noise: { qubits, chances } });
    }
  }

  private correlatedError(): void {
    const { name, targets } = this.now;
    if (name === 'E') this.correlated = [];
    else if (!['E', name].includes(this.steps.pop()?.name ?? '')) this.refuse(`${name} must directly follow an E.`);
    const factors = targets.flatMap((target) =>
      target.kind === 'product' ? target.factors : this.refuse(`${name} takes Paulis, such as X0 Z1.`),
    );
    this.correlated.push({ chance: this.chances()[0], factors });
    const width = new Set(this.correlated.flatMap((error) => error.factors.map(({ qubit }) => qubit))).size;
    if (width > STIM_LIMITS.correlatedQubits)
      this.refuse(`This ${name} acts on ${width} qubits, past the limit of ${STIM_LIMITS.correlatedQubits}.`);
    this.correlatedEntries += 4 ** width + this.correlated.length;
    if (this.correlatedEntries > MAX_CORRELATED_ENTRIES) this.refuse('The file has too many wide correlated errors.');
    const noise = correlatedNoise(this.correlated);
    this.add('noise', noise.qubits, { noise });
  }

  private chances(): number[] {
    const { name, args } = this.now;
    if (args.some((chance) => chance < 0) || args.reduce((total, chance) => total + chance, 0) > 1 + 1e-9)
      this.refuse(`The probabilities of ${name} must be from 0 to 1, and sum to at most 1.`);
    return args;
  }

  private pairs(): Target[][] {
    const { name, targets } = this.now;
    if (targets.length % 2 === 1) this.refuse(`${name} takes pairs, and has ${targets.length} targets.`);
    return Array.from({ length: targets.length / 2 }, (_, index) => {
      const [a, b] = targets.slice(2 * index, 2 * index + 2);
      if (a.kind === 'qubit' && b.kind === 'qubit' && a.qubit === b.qubit)
        this.refuse(`${name} has qubit ${a.qubit} twice in one pair.`);
      return [a, b];
    });
  }

  private qubit(target: Target, mayBeInverted = false): number {
    if (target.kind !== 'qubit') this.refuse(`${this.now.name} takes qubits, such as 0 1.`);
    if (target.isInverted && !mayBeInverted) this.refuse(`${this.now.name} has no result for "!" to invert.`);
    return target.qubit;
  }

  private bit(target: Target): number {
    if (target.kind !== 'record') this.refuse(`${this.now.name} takes records, such as rec[-1].`);
    if (target.back < 1 || target.back > this.bitCount)
      this.refuse(`There is no rec[-${target.back}]: the measurements so far number ${this.bitCount}.`);
    return this.bitCount - target.back;
  }

  private add(kind: StimStep['kind'], qubits: readonly number[], rest: Partial<StimStep>): void {
    this.steps.push({ kind, name: this.now.name, line: this.now.line, qubits, operations: [], ...rest });
  }

  private refuse(message: string): never {
    return refuseLine(this.source, this.now.line, message);
  }
}

/** Reads a Stim file, which may hold Clifft's rotations. `source` names it in refusals. */
export function readStim(text: string, source = 'the circuit'): StimCircuit {
  return new Reader(source).read(parseStim(text, source));
}
