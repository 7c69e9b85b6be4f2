// Circuits on a device from which to search, made from any preparation.
import { type Gate, type GateName, barrier, compactQubits, gate } from '../circuit/circuit.js';
import { gateMatrix } from '../circuit/gates.js';
import { applyMatrixInPlace, basisState, fidelity, normalisedState, weightOf } from '../circuit/state-vector.js';
import { distinct } from '../common/collections.js';
import { Random } from '../common/random.js';
import { compile } from '../compile/compile.js';
import { couplingGraph, whyTooFewQubits } from '../compile/coupling-graph.js';
import type { Device } from '../devices/device.js';
import { EncodedState } from '../experiment/code/encoded-state.js';
import { VALID_INFIDELITY } from '../experiment/preparation/noiseless-check.js';
import type { Preparation } from '../experiment/protocol.js';
import { type CliffordRzCircuit, toCliffordRz } from './clifford-rz.js';
import { type DeferredCircuit, deferMeasurements } from './deferred.js';
import type { MoveContext } from './moves/move.js';
import { MAX_TABLE_BITS } from './problem.js';

/** A state vector of this many qubits takes a megabyte. */
const MAX_CHECKED_QUBITS = 16;
const COMPILATIONS_DRAWN_FROM = 6;

/** With no noise: the chance that every ancilla reads 0, and whether the data then hold the target. */
function runNoiselessly(
  gates: readonly Gate[],
  dataQubits: readonly number[],
  state: EncodedState,
): { acceptance: number; isValid: boolean } {
  const order = [...new Set([...dataQubits, ...gates.flatMap(({ qubits }) => qubits)])];
  const held = basisState(order.length);
  for (const { name, params, qubits } of gates)
    applyMatrixInPlace(
      held,
      gateMatrix(name, params),
      qubits.map((qubit) => order.indexOf(qubit)),
    );
  const target = normalisedState(state.code.encode(state.amplitudes));
  const accepted = { re: held.re.subarray(0, target.re.length), im: held.im.subarray(0, target.re.length) };
  const acceptance = weightOf(accepted);
  return { acceptance, isValid: acceptance > 1e-9 && fidelity(accepted, target) > acceptance * (1 - VALID_INFIDELITY) };
}

/** Each ancilla that nothing read is turned so that it is likeliest to read 0, and so becomes a check. */
function withAllAncillasRead({ gates, dataQubits, unread }: DeferredCircuit, state: EncodedState): Gate[] {
  const turns: GateName[][] = [[], ['x'], ['h'], ['h', 'x'], ['sx'], ['sxdg']];
  return unread.reduce((known, qubit) => {
    const ways = turns.map((names) => [...known, ...names.map((name) => gate(name, [qubit]))]);
    const chances = ways.map((way) => runNoiselessly(way, dataQubits, state).acceptance);
    return ways[chances.findIndex((chance) => chance > Math.max(...chances) - 1e-9)];
  }, gates);
}

/** Without as many ancillas as can go, in a random order, until `width` qubits are left. */
function withFewerChecks(
  gates: Gate[],
  dataQubits: number[],
  width: number,
  state: EncodedState,
  random: Random,
): Gate[] {
  const ancillasOf = (some: Gate[]): number[] =>
    distinct(some.flatMap(({ qubits }) => qubits)).filter((qubit) => !dataQubits.includes(qubit));
  // Twice through, since a flag must go before the check that it guards.
  const order = random.shuffled(ancillasOf(gates));
  return [...order, ...order].reduce((kept, ancilla) => {
    if (dataQubits.length + ancillasOf(kept).length <= width) return kept;
    const rest = kept.filter(({ qubits }) => !qubits.includes(ancilla));
    return runNoiselessly(rest, dataQubits, state).isValid ? rest : kept;
  }, gates);
}

/** Why the search cannot rewrite a preparation, or null if it can. */
export function whyNotRewritable(preparation: Preparation): string | null {
  if (preparation.written?.frame) return 'it needs a Pauli frame, which the search cannot track';
  if (preparation.written?.detectors)
    return 'one of its checks is a parity of results, or reads 1, and the search takes only results that read 0';
  const deferred = deferMeasurements(preparation);
  if (!deferred) return 'an "if" reads more than one bit, or holds more than X, Y and Z gates';
  const { wires, angles } = toCliffordRz(deferred.gates, deferred.dataQubits);
  if (wires.length > MAX_CHECKED_QUBITS)
    return `with a new qubit for each reset it has ${wires.length} qubits, and the limit is ${MAX_CHECKED_QUBITS}`;
  const most = MAX_TABLE_BITS - deferred.dataQubits.length;
  return angles.length > most
    ? `it has ${angles.length} rotations that are not Clifford gates, and the limit for its code is ${most}`
    : null;
}

/**
 * The preparation on the device, with a random choice of its checks and of its compilations. With `keepsChecks`, as many
 * checks stay as `maxWires` has room for. Null if it then does not fit.
 */
export function drawStart(
  preparation: Preparation,
  state: EncodedState,
  device: Device,
  keepsChecks: boolean,
  { maxWires, random }: Pick<MoveContext, 'maxWires' | 'random'>,
): CliffordRzCircuit | null {
  const deferred = deferMeasurements(preparation)!;
  const { dataQubits } = deferred;
  const width = keepsChecks ? maxWires : dataQubits.length + Math.max(0, random.below(4) - 1);
  const gates = withFewerChecks(withAllAncillasRead(deferred, state), dataQubits, width, state, random);
  const all = distinct([...dataQubits, ...gates.flatMap(({ qubits }) => qubits)]);
  if (whyTooFewQubits(couplingGraph(device), all.length) !== null) return null;
  // Level 1 moves no rotation through a gate, which could split it in two.
  const options = {
    level: 1,
    layout: 'sabre',
    routing: 'sabre',
    approximationDegree: 1,
    seed: random.below(2 ** 30),
    weights: { scheduled: true, bits: [] },
  } as const;
  const source = compactQubits([...gates, barrier(all)]).operations;
  const compilations = compile(source, device, {
    ...options,
    keepTwoQubitGates: keepsChecks,
    mergePairs: true,
    count: COMPILATIONS_DRAWN_FROM,
  });
  const { operations } = random.pick(compilations);
  const ends = operations.find(({ kind }) => kind === 'barrier')!.qubits;
  const start = toCliffordRz(
    operations.filter((each) => each.kind === 'gate'),
    ends.slice(0, dataQubits.length),
  );
  return start.wires.length <= maxWires ? start : null;
}
