// A noisy circuit as a sum over Pauli paths.
//
// A path gives each wire a Pauli. Going backwards from a product of detectors, observables and output Paulis, a Clifford
// maps it to one other, noise scales it, and a rotation splits it in two. So a path is a choice of binary variables:
// one for each detector, observable and split, and two for each output qubit. Each wire's Pauli is linear in them, and
// the path's weight is a product of factors that each see a few linear forms.
import { nextAxis } from '../../circuit/pauli-gates.js';
import { getOrAdd, memoised } from '../../common/collections.js';
import { InputError } from '../../common/errors.js';
import type { Channel, ConditionalChannel, PauliChannel, Readout } from '../channels.js';
import type { DetectorCircuit } from '../detector-circuit.js';
import { PreciseSum, sumResidue } from './double-double.js';
import { type Budget, type Form, ZERO, addForms } from './forms.js';
import { type CliffordAction, partsOf } from './gate-action.js';

/** Bit j of an index is the value of form j. Each entry is its value plus its residue. */
export interface Factor {
  forms: readonly Form[];
  values: readonly number[];
  residues: readonly number[];
}

export interface PathSum {
  /** The output's come first, two for each qubit as in a `pauliIndex`; then the observables', the detectors', the splits'. */
  variableCount: number;
  /** The latest in the circuit first. */
  factors: Factor[];
  /** A path has no weight unless each is 0: a measurement or a reset lets only I and Z through. */
  constraints: Form[];
  /** The variable of each rotation, which must be 0 unless the path `anticommutes` with the rotation's axis. */
  splits: { variable: number; anticommutes: Form }[];
}

/** A factor that still takes in gates and noise. An entry is sign x (1 - loss), so that weak noise keeps its digits. */
interface Site {
  forms: readonly Form[];
  signs: number[];
  losses: number[];
  residues?: number[];
}

interface Wire {
  /** The two bits of its Pauli's index: X is `low` alone, Y `high` alone, and Z both. */
  low: Form;
  high: Form;
  /** The last factor whose forms decide this Pauli, and the Pauli at each of its entries. */
  site: Site | null;
  paulis: number[];
}

/** By a Pauli's index: twice the chance of an error that anticommutes with it. */
const lossesOf = memoised((chances: PauliChannel['chances']): number[] => {
  const commuting = [0, ...chances.slice(1)];
  const anticommuting = commuting.map(() => 0);
  for (let stride = 1; stride < chances.length; stride *= 4) {
    for (let k = 0; k < chances.length; k = ((k | (3 * stride)) + 1) & ~(3 * stride)) {
      const places = [k, k + stride, k + 2 * stride, k + 3 * stride];
      const even = places.map((place) => commuting[place]);
      const odd = places.map((place) => anticommuting[place]);
      places.forEach((place, pauli) => {
        commuting[place] = anticommuting[place] = 0;
        for (let error = 0; error < 4; error++) {
          const flips = pauli > 0 && error > 0 && pauli !== error;
          commuting[place] += flips ? odd[error] : even[error];
          anticommuting[place] += flips ? even[error] : odd[error];
        }
      });
    }
  }
  return anticommuting.map((chance) => 2 * chance);
});

/** 1 where the wire's Pauli anticommutes with this one. */
function anticommutation({ low, high }: Wire, pauli: number): Form {
  return addForms(pauli & 1 ? high : ZERO, pauli & 2 ? low : ZERO);
}

function factorOf({ forms, signs, losses, residues }: Site): Factor {
  return {
    forms,
    values: losses.map((loss, entry) => signs[entry] * (1 - loss)),
    residues: residues ?? losses.map((loss, entry) => signs[entry] * sumResidue(1, -loss, 1 - loss)),
  };
}

/** A rotation's factor, over the Pauli after it and whether the path splits off. */
function rotationSite(forms: readonly Form[], axis: number, angle: number): Site {
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  // The residues bring cos^2 + sin^2 to 1.
  const shortfall = new PreciseSum().add(1, 0, 1).add(cos, 0, -cos).add(sin, 0, -sin).total / 2;
  const signs = [0, 1, 2, 3, 4, 5, 6, 7].map((entry) => {
    const pauli = entry & 3;
    if (pauli === 0 || pauli === axis) return entry < 4 ? 1 : 0;
    return entry < 4 ? cos : pauli === nextAxis(axis) ? -sin : sin;
  });
  const residues = signs.map((value, entry) => ([0, axis].includes(entry & 3) ? 0 : value * shortfall));
  return { forms, signs, losses: signs.map(() => 0), residues };
}

class BackwardPass {
  readonly sites: Site[] = [];
  readonly constraints: Form[] = [];
  readonly splits: PathSum['splits'] = [];
  variableCount = 0;
  private readonly wires = new Map<number, Wire>();
  /** For each recorded bit, 1 where the path counts it in its sign. */
  private readonly records = new Map<number, Form>();
  /** The variables of inverted parities whose sign has no factor yet. */
  private readonly inverted = new Set<number>();

  constructor(
    { channels, detectors, observables, output }: Omit<DetectorCircuit, 'correct'>,
    private readonly budget: Budget,
  ) {
    for (const qubit of output?.qubits ?? [])
      this.setPauli(this.wire(qubit), [this.variableCount++], [this.variableCount++]);
    for (const { bits, isInverted } of [...observables, ...detectors]) {
      const variable = this.variableCount++;
      for (const bit of bits) this.addToRecord(bit, [variable]);
      if (isInverted) this.inverted.add(variable);
    }
    for (let position = channels.length - 1; position >= 0; position--) this.undo(channels[position]);
    for (const wire of this.wires.values()) this.keepDiagonal(wire);
    for (const variable of this.inverted) this.addSign([variable]);
  }

  private undo(channel: Channel): void {
    if (channel.kind === 'gate') {
      const { gate, depolarizing } = channel;
      if (depolarizing !== 0) this.damp(gate.qubits, (pauli) => (pauli === 0 ? 0 : depolarizing));
      for (const part of partsOf(gate).reverse()) {
        if ('clifford' in part) this.undoClifford(part.qubits, part.clifford);
        else this.undoRotation(this.wire(part.qubits[0]), part.axis, part.angle);
      }
    } else if (channel.kind === 'pauli') {
      const losses = lossesOf(channel.chances);
      this.damp(channel.qubits, (pauli) => losses[pauli]);
    } else if (channel.kind === 'reset') {
      const wire = this.wire(channel.qubit);
      this.keepDiagonal(wire);
      this.setPauli(wire, ZERO, ZERO);
    } else if (channel.kind === 'measure') this.undoMeasurement(channel);
    else if (channel.kind === 'if') this.undoFeedback(channel);
    else throw new InputError(`"${channel.kind}" is not Pauli noise. Twirl the circuit first.`);
  }

  private undoClifford(qubits: readonly number[], { sources, signs }: CliffordAction): void {
    const wires = qubits.map((qubit) => this.wire(qubit));
    const site = this.siteOn(wires);
    if (!site) return;
    for (let entry = 0; entry < site.signs.length; entry++) {
      const pauli = pauliAt(wires, entry);
      site.signs[entry] *= signs[pauli];
      for (let place = 0; place < wires.length; place++)
        wires[place].paulis[entry] = (sources[pauli] >> (2 * place)) & 3;
    }
    const after = formsOf(wires);
    const before = (bit: number): Form =>
      after.reduce((sum, form, place) => ((sources[1 << place] >> bit) & 1 ? addForms(sum, form) : sum), ZERO);
    wires.forEach((wire, place) => {
      wire.low = before(2 * place);
      wire.high = before(2 * place + 1);
      this.budget.spend(wire.low.length + wire.high.length);
    });
  }

  private undoRotation(wire: Wire, axis: number, angle: number): void {
    const anticommutes = anticommutation(wire, axis);
    if (anticommutes.length === 0) return;
    const variable = this.variableCount++;
    this.splits.push({ variable, anticommutes });
    this.sites.push(rotationSite([wire.low, wire.high, [variable]], axis, angle));
    this.multiply(wire, axis, [variable]);
  }

  private undoMeasurement({ qubit, bit, flip0, flip1 }: Readout): void {
    if (flip0 !== flip1) throw new InputError('A biased readout is not Pauli noise. Twirl the circuit first.');
    const wire = this.wire(qubit);
    const record = this.records.get(bit) ?? ZERO;
    this.records.delete(bit);
    this.keepDiagonal(wire);
    if (record.length === 0) return;
    for (const variable of record) if (this.inverted.delete(variable)) this.addSign([variable]);
    if (flip0 > 0) this.sites.push({ forms: [record], signs: [1, 1], losses: [0, 2 * flip0] });
    this.multiply(wire, 3, record);
  }

  private undoFeedback(channel: ConditionalChannel): void {
    const signOf = (branch: readonly Channel[]): Form =>
      branch.reduce((sum, each) => {
        const pauli =
          each.kind === 'gate' && each.depolarizing === 0 ? ['id', 'x', 'y', 'z'].indexOf(each.gate.name) : -1;
        if (each.kind !== 'gate' || pauli < 0 || channel.bits.length !== 1)
          throw new InputError('Under Pauli noise, an "if" must read one bit and hold only noiseless Pauli gates.');
        return addForms(sum, anticommutation(this.wire(each.gate.qubits[0]), pauli));
      }, ZERO);
    const [onZero, onOne] = [0, 1].map((value) => signOf(channel.value === value ? channel.then : channel.else));
    this.addSign(onZero);
    this.addToRecord(channel.bits[0], addForms(onZero, onOne));
  }

  private damp(qubits: readonly number[], lossOf: (pauli: number) => number): void {
    const wires = qubits.map((qubit) => this.wire(qubit));
    const losses = this.siteOn(wires)?.losses ?? [];
    for (let entry = 0; entry < losses.length; entry++)
      losses[entry] += lossOf(pauliAt(wires, entry)) * (1 - losses[entry]);
  }

  /** A factor that sees the Paulis of all these wires; null if every path has I there. */
  private siteOn(wires: readonly Wire[]): Site | null {
    if (wires.every(({ low, high }) => low.length + high.length === 0)) return null;
    const [{ site: shared }] = wires;
    if (shared && wires.every(({ site }) => site === shared)) return shared;
    const site: Site = { forms: formsOf(wires), signs: [], losses: [] };
    const size = 4 ** wires.length;
    // What is kept costs more than what is passed over, which bounds the memory too.
    this.budget.spend(8 * site.forms.reduce((total, form) => total + form.length, size));
    for (let entry = 0; entry < size; entry++) {
      site.signs.push(1);
      site.losses.push(0);
    }
    wires.forEach((wire, place) => {
      wire.site = site;
      wire.paulis = site.signs.map((_, entry) => (entry >> (2 * place)) & 3);
    });
    this.sites.push(site);
    return site;
  }

  private addSign(form: Form): void {
    if (form.length > 0) this.sites.push({ forms: [form], signs: [1, -1], losses: [0, 0] });
  }

  private addToRecord(bit: number, form: Form): void {
    const sum = addForms(this.records.get(bit) ?? ZERO, form);
    this.budget.spend(sum.length);
    this.records.set(bit, sum);
  }

  private keepDiagonal(wire: Wire): void {
    this.constraints.push(anticommutation(wire, 3));
  }

  /** Multiplies the wire's Pauli by `pauli`, on the paths where `form` is 1. */
  private multiply(wire: Wire, pauli: number, form: Form): void {
    this.setPauli(wire, addForms(wire.low, pauli & 1 ? form : ZERO), addForms(wire.high, pauli & 2 ? form : ZERO));
  }

  private setPauli(wire: Wire, low: Form, high: Form): void {
    this.budget.spend(low.length + high.length);
    wire.low = low;
    wire.high = high;
    wire.site = null;
  }

  private wire(qubit: number): Wire {
    return getOrAdd(this.wires, qubit, () => ({ low: ZERO, high: ZERO, site: null, paulis: [] }));
  }
}

function formsOf(wires: readonly Wire[]): Form[] {
  const forms: Form[] = [];
  for (const { low, high } of wires) forms.push(low, high);
  return forms;
}

/** The `pauliIndex` over these wires at one entry of the site that they share. */
function pauliAt(wires: readonly Wire[], entry: number): number {
  let pauli = 0;
  for (let place = 0; place < wires.length; place++) pauli |= wires[place].paulis[entry] << (2 * place);
  return pauli;
}

export function pathSumOf(circuit: DetectorCircuit, budget: Budget): PathSum {
  const { variableCount, sites, constraints, splits } = new BackwardPass(circuit, budget);
  return { variableCount, factors: sites.map(factorOf), constraints, splits };
}
