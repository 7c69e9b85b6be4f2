// Compiles any circuit for a device.
import { describeLostDistance } from '../../campaign/faults.js';
import { type Circuit, type Operation, circuitCost, compactQubits } from '../../circuit/circuit.js';
import { isStim } from '../../circuit/language.js';
import type { Program } from '../../circuit/qasm/parse.js';
import { bitName, toQasm, withLegalNames } from '../../circuit/qasm/write.js';
import { InfeasibleError, InputError } from '../../common/errors.js';
import { type Compilation, type CompileOptions, compile } from '../../compile/compile.js';
import { compileForFewestGates, suitsFewestGates } from '../../compile/fewest-gates.js';
import { parseCircuit, warnOfNoiseLeftOut } from '../../config/files/circuits.js';
import { loadDevice } from '../../config/files/devices.js';
import { loadProtocol, withData } from '../../config/files/protocol-files.js';
import { warnOfFile } from '../../config/files/warnings.js';
import { parseSets } from '../../config/recipe.js';
import type { Device } from '../../devices/device.js';
import { analyseDistance } from '../../experiment/analysis/fault-distance.js';
import { compileOptionsOf } from '../../experiment/preparation/compile.js';
import { type CircuitSize, circuitSize } from '../../experiment/preparation/compiled.js';
import { notesIn } from '../../experiment/preparation/notes.js';
import { readPreparation } from '../../experiment/preparation/validity.js';
import { placementOf, withoutIdleQubits } from '../../experiment/preparation/written.js';
import type { Protocol } from '../../experiment/protocol.js';
import { withChanges } from '../../experiment/recipe.js';
import { DEFAULT_PROTOCOL, DEFAULT_RECIPE, allProtocols } from '../../protocols/index.js';
import { circuitInOwnOrder, placePreparation } from '../preparations/evaluate.js';

export interface CompileRequest {
  /** In OpenQASM or Stim. */
  qasm: string;
  /** Names the text in messages. */
  source: string;
  device: string;
  /** Ranks the ways to compile a preparation by their logical error. A shipped protocol is recognised without it. */
  protocol?: string;
  /** As for `evaluate`. It needs a `protocol`. */
  data?: string | readonly number[];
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
  /** The same for where it ends. A swap may be dropped, so this can differ even with no routing. */
  final_layout: Record<number, number>;
  qasm: string;
}

interface PlacementRequest extends Pick<CompileRequest, 'set' | 'seed'> {
  /** Qubits to keep even if they are idle. */
  held?: readonly number[];
  /** Whether each qubit should start on the physical qubit of its own number, if the compiler can have it so. */
  staysInPlace?: boolean;
  /** Off for a circuit that is to be simulated, where each qubit more costs four times the work. */
  mayUseSpareQubits?: boolean;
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
  /** The source's qubits, and where each starts and ends. */
  qubits: number[];
  placement: number[];
  finalPlacement: number[];
}

function compileAsPreparation(request: CompileRequest, protocol: Protocol): Placed {
  const text = withData(protocol, request.qasm, request.source, request.data?.toString());
  const { written, warnings = [] } = readPreparation(protocol, text, request.source);
  warnings.forEach(warnOfFile);
  const asked = { ...request, protocol: protocol.name, circuit: `${text}\n`, data: undefined };
  const placed = placePreparation(asked);
  const { compiled, spec } = placed;
  const faults = analyseDistance(protocol, compiled, spec, loadDevice(spec.target_backend));
  for (const lost of describeLostDistance({ faults })) warnOfFile(`${request.source}: ${lost}`);
  const circuit = circuitInOwnOrder(placed, 'acceptance');
  const { placement, finalPlacement = placement } = compiled;
  return { circuit, qubits: placementOf(written), placement, finalPlacement };
}

/** What a device cannot do with a program that is no preparation is said, and computed bits are kept as comments. */
function compileProgram({ circuit, computedBits }: Program, device: Device, request: CompileRequest): Placed {
  const { qasm, source } = request;
  if (request.data !== undefined) throw new InputError('--data names the qubits of a preparation. Add --protocol.');
  warnOfNoiseLeftOut(qasm, source);
  if (isStim(qasm, source) && /^\s*(DETECTOR|OBSERVABLE_INCLUDE)/im.test(qasm))
    warnOfFile(`${source}: its detectors and observables are left out. With --protocol its checks are kept.`);
  const nameOf = (bit: number): string => bitName(circuit.registers, bit);
  const notes = computedBits.map(({ bit, bits, isInverted }) => {
    const sum = [...bits.map(nameOf), ...(isInverted || bits.length === 0 ? [Number(isInverted)] : [])].join(' ^ ');
    return nameOf(bit).startsWith('syndrome[') ? `qratchet: check ${sum}` : `${nameOf(bit)} = ${sum}`;
  });
  const own = isStim(qasm, source) ? [] : notesIn(qasm, source).filter(({ word }) => word !== 'data');
  if (notes.length > 0)
    warnOfFile(`${source}: a device sets no bit from other bits, so each such line is only a comment.`);
  const placed = compileAnyCircuit(circuit, device, { ...request, mayUseSpareQubits: true });
  const [before, after] = [circuit, placed.circuit].map(({ operations }) => circuitCost(operations).twoQubitGates);
  if (before !== after && circuit.registers.some(({ name }) => name === 'syndrome'))
    warnOfFile(
      `${source}: compiling changed its two-qubit gates, which may lower its fault distance. --protocol keeps it.`,
    );
  return {
    ...placed,
    circuit: { ...placed.circuit, notes: [...own.map(({ word, rest }) => `qratchet: ${word} ${rest}`), ...notes] },
  };
}

/** Past this many two-qubit gates, the beam search of the higher levels takes too long. */
const LONG_CIRCUIT = 300;

/** The gates of checks may be there to catch faults. They are kept, unless that costs routing. */
function compileByBeamSearch(
  operations: readonly Operation[],
  device: Device,
  options: CompileOptions,
  hasChecks: boolean,
): Compilation {
  const [simplified, kept] = [false, true].map(
    (keepTwoQubitGates) =>
      compile(operations, device, { ...options, mergePairs: options.level > 0, keepTwoQubitGates })[0],
  );
  const isUnrouted = circuitCost(kept.operations).twoQubitGates <= circuitCost(operations).twoQubitGates;
  return (hasChecks && isUnrouted) || kept.estimatedError < simplified.estimatedError ? kept : simplified;
}

/** Syndrome bits mean checks. With none, the circuit is compiled for the fewest two-qubit gates. */
function compileAnyCircuit(
  { registers, operations: given }: Circuit,
  device: Device,
  request: PlacementRequest,
): Placed {
  const { set = [], seed = 0, held = [], staysInPlace, mayUseSpareQubits } = request;
  const { operations, qubits } = compactQubits(withoutIdleQubits(given, held));
  const optionsAt = (optimization_level: number): CompileOptions => ({
    ...compileOptionsOf(withChanges({ ...DEFAULT_RECIPE, optimization_level }, parseSets(DEFAULT_PROTOCOL, set)), seed),
    ...(staysInPlace && { layout: qubits }),
    weights: { scheduled: true, bits: [] },
  });
  const options = optionsAt(3);
  const hasChecks = registers.some(({ name }) => name === 'syndrome');
  const isLong = circuitCost(operations).twoQubitGates > LONG_CIRCUIT;
  try {
    const { placement, finalPlacement, ...best } =
      !hasChecks && !staysInPlace && suitsFewestGates(operations, options)
        ? compileForFewestGates(operations, device, { ...options, mayUseSpareQubits })
        : compileByBeamSearch(operations, device, isLong ? optionsAt(1) : options, hasChecks);
    return { circuit: { registers, operations: best.operations }, qubits, placement, finalPlacement };
  } catch (error) {
    if (!staysInPlace || !(error instanceof InfeasibleError)) throw error;
    return compileAnyCircuit({ registers, operations: given }, device, { ...request, staysInPlace: false });
  }
}

function summarise({
  circuit,
  qubits,
  placement,
  finalPlacement,
}: Placed): Pick<CompiledCircuit, 'layout' | 'final_layout' | keyof CircuitSize> {
  return {
    layout: Object.fromEntries(qubits.map((qubit, index) => [qubit, placement[index]])),
    final_layout: Object.fromEntries(qubits.map((qubit, index) => [qubit, finalPlacement[index]])),
    ...circuitSize(circuit),
  };
}

/** By the estimated error of its gates, whatever it prepares. */
export function placeCircuit(
  given: Circuit,
  device: Device,
  request: PlacementRequest,
): ReturnType<typeof summarise> & { circuit: Circuit } {
  const placed = compileAnyCircuit(given, device, request);
  return { circuit: placed.circuit, ...summarise(placed) };
}

export function compileCircuit(request: CompileRequest): CompiledCircuit {
  const device = loadDevice(request.device);
  const program = parseCircuit(request.qasm, request.source);
  const given = program.circuit;
  if (given.operations.every(({ kind }) => kind === 'barrier' || kind === 'delay')) {
    throw new InputError(`${request.source}: the circuit has no gate or measurement to compile.`);
  }
  const named = request.protocol && loadProtocol(request.protocol);
  const hasReadout = given.registers.some(({ name }) => name === 'readout');
  const protocol = named || allProtocols().find((each) => hasReadout && isPreparationOf(each, request));
  const placed = protocol ? compileAsPreparation(request, protocol) : compileProgram(program, device, request);
  return {
    device: device.name,
    protocol: protocol?.name ?? null,
    ...summarise(placed),
    qasm: toQasm(withLegalNames(placed.circuit)),
  };
}
