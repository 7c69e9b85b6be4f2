// One search for a better circuit: from a recipe's circuit, to a new one in the device's own gates.
import { type Gate, circuitCost } from '../circuit/circuit.js';
import { toQasm } from '../circuit/qasm/write.js';
import { Random } from '../common/random.js';
import { couplingGraph } from '../compile/coupling-graph.js';
import { toInstructions } from '../compile/instructions.js';
import { LEVELS } from '../compile/levels.js';
import { lowerToDevice } from '../compile/synthesis/lower.js';
import type { Device } from '../devices/device.js';
import { type FrozenCircuit, isReference, originOf } from '../experiment/frozen-files.js';
import { preparationOf } from '../experiment/preparation/preparation-of.js';
import { readDraft } from '../experiment/preparation/validity.js';
import { type Preparation, type Protocol, qubitCountOf } from '../experiment/protocol.js';
import { type Recipe, assumedBy } from '../experiment/recipe.js';
import { anneal } from './anneal.js';
import { type CliffordRzCircuit, gatesOf, toCliffordRz, withMeasurements } from './clifford-rz.js';
import { withSigns } from './conversion.js';
import { type PauliNoise, couplerBetween, pauliNoiseOf } from './pauli-noise.js';
import { type Problem, poseProblem } from './problem.js';
import { drawStart } from './starts.js';

/** The exact simulator takes four times as long for each further qubit. */
const MAX_WIRES = 10;

/** A search from a circuit that was not found here first tries this many starts, with half its moves. */
const STARTS = 4;

/** The range from which a search draws its temperature. */
const TEMPERATURES = [0.015, 0.07];

export interface CircuitSearch {
  /** The recipe whose circuit it starts from. */
  recipe: Recipe;
  moves: number;
  minYield: number;
  /** The least fault distance to keep under each final check. By default, that of the given circuit that it descends from. */
  leastDistance?: { detect: number; correct: number };
  /** The most qubits that a found circuit may use. By default, a few more than that given circuit has. */
  maxQubits?: number;
  /** Decides every draw. */
  key: (string | number)[];
}

function toQasmOnDevice(circuit: CliffordRzCircuit, device: Device): string {
  const { registers, operations } = withMeasurements(gatesOf(circuit), circuit.wires);
  // Lowering would drop the last phases of a qubit that is measured, and those are part of the delivered state.
  const readouts = operations.slice(-registers.at(-1)!.size);
  const body = toInstructions(operations.slice(0, -readouts.length));
  const native = lowerToDevice(body, couplingGraph(device), [...device.qubits.keys()], LEVELS[2], 1);
  return toQasm({ registers, operations: [...native, ...readouts] });
}

/** The circuit that an earlier search left, where it is still on live couplers of this device. */
export function resumedStart({ circuit }: Recipe, { state }: Protocol, noise: PauliNoise): CliffordRzCircuit | null {
  const form = isReference(circuit) ? originOf(circuit)?.clifford_rz : undefined;
  if (form === undefined) return null;
  const { body, dataQubits } = readDraft(form, circuit!, state.code.dataQubits.length).written;
  const gates = body.filter((each) => each.kind === 'gate');
  const fits = ({ qubits }: Gate): boolean =>
    Boolean(qubits.length === 1 ? noise.qubits[qubits[0]] : couplerBetween(noise, qubits[0], qubits[1]));
  return gates.every(fits) ? toCliffordRz(gates, dataQubits) : null;
}

function describeChange(before: Preparation, after: CliffordRzCircuit, moves: number): string {
  const gates = [
    circuitCost([...before.encoder, ...before.checks]).twoQubitGates,
    after.primitives.filter(({ name }) => name === 'cz').length,
  ];
  const qubits = after.wires.map(({ qubit }) => qubit).sort((a, b) => a - b);
  return `${moves} moves of annealing took it from ${gates[0]} to ${gates[1]} two-qubit gates, and from ${qubitCountOf(before)} to ${qubits.length} qubits: ${qubits.join(', ')}`;
}

/** Null where no start fits the device. Whether the result is valid and better is for the judge to say. */
export function improveCircuit(
  protocol: Protocol,
  { recipe, moves, minYield, key }: CircuitSearch,
  device: Device,
): FrozenCircuit | null {
  const { state } = protocol;
  const random = new Random(...key);
  const preparation = preparationOf(protocol, recipe);
  const maxWires = Math.max(MAX_WIRES, state.code.dataQubits.length + 1);
  const context = { noise: pauliNoiseOf(assumedBy(recipe, device), recipe), maxWires, random };
  const temperature = TEMPERATURES[0] * (TEMPERATURES[1] / TEMPERATURES[0]) ** random.uniform();
  const run = (problem: Problem, share: number): { problem: Problem; cost: number } => {
    const schedule = { moves: Math.ceil(moves * share), temperature, minYield };
    const { circuit, cost } = anneal(problem, schedule, { ...context, specification: problem.specification });
    return { problem: { ...problem, start: circuit }, cost };
  };

  const resumed = resumedStart(recipe, protocol, context.noise);
  const starts = resumed
    ? [resumed]
    : Array.from({ length: STARTS }, (_, index) => drawStart(preparation, state, device, index % 2 === 0, context));
  const problems = starts.flatMap((start) => (start && poseProblem(start, state)) ?? []);
  if (problems.length === 0) return null;
  const [best] = resumed
    ? problems
    : problems
        .map((each) => run(each, 0.5 / problems.length))
        .sort((a, b) => a.cost - b.cost)
        .map(({ problem }) => problem);
  const { start, specification, isNegative } = run(best, resumed ? 1 : 0.5).problem;
  const found = withSigns(start, specification, isNegative);
  const origin = {
    parent: recipe.circuit ?? null,
    change: describeChange(preparation, found, moves),
    clifford_rz: toQasm(withMeasurements(gatesOf(found), found.wires)),
  };
  return { qasm: toQasmOnDevice(found, device), origin };
}
