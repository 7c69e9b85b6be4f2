// Compiles any circuit for a device.
import { type Circuit, circuitCost, compactQubits, withRegisterOrder } from '../../circuit/circuit.js';
import { parseProgram } from '../../circuit/qasm/parse.js';
import { toQasm } from '../../circuit/qasm/write.js';
import { InputError } from '../../common/errors.js';
import { compile } from '../../compile/compile.js';
import { loadDevice } from '../../config/files/devices.js';
import { resolveProtocol } from '../../config/files/protocol-files.js';
import { withSource } from '../../config/input/schema-reader.js';
import { parseSets, readProtocol } from '../../config/recipe.js';
import { compileOptionsOf } from '../../experiment/preparation/compile.js';
import { type CircuitSize, circuitOf, circuitSize } from '../../experiment/preparation/compiled.js';
import { readPreparation } from '../../experiment/preparation/validity.js';
import { placementOf, withoutIdleQubits } from '../../experiment/preparation/written.js';
import type { Protocol } from '../../experiment/protocol.js';
import { withChanges } from '../../experiment/recipe.js';
import { DEFAULT_PROTOCOL, DEFAULT_RECIPE, allProtocols } from '../../protocols/index.js';
import { placePreparation } from './evaluate.js';

export interface CompileRequest {
  qasm: string;
  /** Names the text in messages. */
  source: string;
  device: string;
  /** Ranks the ways to compile a preparation by their logical error. A shipped protocol is recognised without it. */
  protocol?: string;
  /** Changes to the compiler's fields, as `--set` takes them. */
  set?: readonly string[];
  seed?: number;
}

export interface CompiledCircuit extends CircuitSize {
  device: string;
  /** The protocol by whose logical error the compilation was chosen; null if it was by the estimated error of its gates. */
  protocol: string | null;
  /** For each qubit that the circuit uses, by its number there, the physical qubit that it starts on. */
  layout: Record<number, number>;
  qasm: string;
}

function isPreparationOf(protocol: Protocol, { qasm, source }: CompileRequest): boolean {
  try {
    readPreparation(protocol, qasm, source);
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

interface Placed {
  circuit: Circuit;
  /** The source's qubits, and where each starts. */
  qubits: number[];
  placement: number[];
}

function compileAsPreparation(request: CompileRequest, protocol: Protocol, { registers }: Circuit): Placed {
  const { written } = readPreparation(protocol, request.qasm, request.source);
  const { compiled } = placePreparation({ ...request, protocol: protocol.name, circuit: request.qasm });
  const circuit = withRegisterOrder(circuitOf(compiled, 'acceptance'), registers);
  return { circuit, qubits: placementOf(written!), placement: compiled.placement };
}

/** Syndrome bits mean checks, whose gates may be there to catch faults. Those are kept, unless that costs routing. */
function compileAnyCircuit(
  { device, set = [], seed = 0 }: CompileRequest,
  { registers, operations: given }: Circuit,
): Placed {
  const recipe = withChanges({ ...DEFAULT_RECIPE, optimization_level: 3 }, parseSets(DEFAULT_PROTOCOL, set));
  const { operations, qubits } = compactQubits(withoutIdleQubits(given, []));
  const options = { ...compileOptionsOf(recipe, seed), weights: { scheduled: true, bits: [] } };
  const [simplified, kept] = [false, true].map(
    (keepTwoQubitGates) =>
      compile(operations, loadDevice(device), {
        ...options,
        keepTwoQubitGates,
        mergePairs: recipe.optimization_level > 0,
      })[0],
  );
  const hasChecks = registers.some(({ name }) => name === 'syndrome');
  const isUnrouted = circuitCost(kept.operations).twoQubitGates <= circuitCost(operations).twoQubitGates;
  const best = (hasChecks && isUnrouted) || kept.estimatedError < simplified.estimatedError ? kept : simplified;
  return { circuit: { registers, operations: best.operations }, qubits, placement: best.placement };
}

export function compileCircuit(request: CompileRequest): CompiledCircuit {
  const device = loadDevice(request.device);
  const { circuit: given } = parseProgram(request.qasm, request.source);
  if (given.operations.every(({ kind }) => kind === 'barrier' || kind === 'delay')) {
    throw new InputError(`${request.source}: the circuit has no gate or measurement to compile.`);
  }
  const named =
    request.protocol &&
    withSource(
      () => '',
      () => readProtocol({ protocol: resolveProtocol(request.protocol!) }),
    );
  const protocol = named || allProtocols().find((each) => isPreparationOf(each, request));
  const { circuit, qubits, placement } = protocol
    ? compileAsPreparation(request, protocol, given)
    : compileAnyCircuit(request, given);
  return {
    device: device.name,
    protocol: protocol?.name ?? null,
    layout: Object.fromEntries(qubits.map((qubit, index) => [qubit, placement[index]])),
    ...circuitSize(circuit),
    qasm: toQasm(circuit),
  };
}
