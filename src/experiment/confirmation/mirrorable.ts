// Whether a preparation can be run backwards, and what each of its measurements is for.
import type { Operation } from '../../circuit/circuit.js';
import { InfeasibleError } from '../../common/errors.js';
import { sum } from '../../common/statistics.js';
import type { Device } from '../../devices/device.js';
import { acceptedState } from '../../sim/fast/evolve.js';
import { idealChannels } from '../../sim/noise.js';
import { MAX_DENSE_QUBITS } from '../code/stabilizer-code.js';
import { qubitsUsedBy } from '../measurement/delivered.js';
import { type CompiledPreparation, trackingOf } from '../preparation/compiled.js';
import { postselectionMask } from '../preparation/preparation-of.js';
import type { Protocol } from '../protocol.js';
import { type Recipe, finalCheckOf } from '../recipe.js';
import { MIRRORED_GATES } from './twirl.js';

/** They take 2^(k-1) (2^k - 1) Paulis, which is 120 here. */
const MOST_LOGICAL_QUBITS = 4;
const MOST_BITS = 16;
const CERTAIN = 1 - 1e-9;

/**
 * What the mirror does with a measurement. A check whose qubit is used again is `repeated` on the way back. Of the final
 * checks, those that can fail with no noise are `read` in the middle. The rest are `deferred`: their qubits wait as long,
 * and the way back shows whether they fired.
 */
export type Role = 'repeated' | 'read' | 'deferred' | 'ignored';

export const TIMES_MEASURED: Record<Role, number> = { repeated: 2, read: 1, deferred: 0, ignored: 0 };

export interface Mirrorable {
  /** A measurement's bit is its place here. */
  body: readonly Operation[];
  qubits: number[];
  dataQubits: readonly number[];
  /** By bit. */
  roles: Map<number, Role>;
  /** With the result that passes. */
  finalChecks: { qubit: number; bit: number; value: 0 | 1 }[];
  /** Those that hold no data and end unchecked, with the place in `body` of their last operation. */
  spareQubits: { qubit: number; lastUse: number }[];
}

function refuse(reason: string): never {
  throw new InfeasibleError(`its wrong states cannot be counted by running it backwards, as ${reason}`);
}

/** The qubit's Z after these operations, with no noise, where the checks that the mirror measures have passed. */
function meanZAfter(operations: readonly Operation[], roles: Mirrorable['roles'], qubit: number): number {
  const run = operations.filter(
    (each) => each.kind !== 'measure' || TIMES_MEASURED[roles.get(each.bit) ?? 'deferred'] > 0,
  );
  const passed = run.flatMap((each) => (each.kind === 'measure' ? each.bit : []));
  const [weight, , , z] = acceptedState(idealChannels(run), [qubit], passed);
  return z / weight;
}

/** Throws InfeasibleError for what can be seen with no simulation. */
export function checkOutline({ state }: Protocol, compiled: CompiledPreparation, recipe: Recipe, device: Device): void {
  const width = qubitsUsedBy(compiled).length;
  if (device.lattice) refuse(`${device.name} is abstract, and runs no circuit`);
  if (finalCheckOf(recipe) === 'correct') refuse('the way back detects errors, and its final_check corrects them');
  if (state.code.logicalQubitCount > MOST_LOGICAL_QUBITS)
    refuse(`it has ${state.code.logicalQubitCount} logical qubits, and the limit is ${MOST_LOGICAL_QUBITS}`);
  if (width > MAX_DENSE_QUBITS || !state.isSmall)
    refuse(`its ${width} qubits are too many to simulate exactly, which the forecast and the interval need`);
  for (const operation of compiled.body) {
    if (operation.kind === 'if') refuse('it has an "if", which cannot be undone');
    if (operation.kind === 'gate' && !MIRRORED_GATES.includes(operation.name))
      refuse(`its gate ${operation.name} cannot be twirled; use only ${MIRRORED_GATES.join(', ')}`);
  }
}

/** Throws InfeasibleError, with the reason, for a preparation that has no mirror circuits. */
export function readForMirror(
  protocol: Protocol,
  compiled: CompiledPreparation,
  recipe: Recipe,
  device: Device,
): Mirrorable {
  checkOutline(protocol, compiled, recipe, device);
  const { detectors, frame } = trackingOf(compiled, postselectionMask(protocol, recipe));
  if (frame.some(({ bits }) => bits.length > 0)) refuse('its random results leave a Pauli frame');
  if (detectors.some(({ bits }) => bits.length > 1)) refuse('one of its checks is a parity of several results');
  const { dataQubits } = compiled;
  const qubits = qubitsUsedBy(compiled);
  const body = compiled.body.map((each, index) => (each.kind === 'measure' ? { ...each, bit: index } : each));
  const lastUseOf = (qubit: number): number =>
    body.findLastIndex((each) => each.kind !== 'barrier' && each.kind !== 'delay' && each.qubits.includes(qubit));

  const roles: Mirrorable['roles'] = new Map();
  const finalChecks: Mirrorable['finalChecks'] = [];
  compiled.body.forEach((operation, index) => {
    const [qubit] = operation.qubits;
    const isZero = (): boolean => meanZAfter(body.slice(0, index), roles, qubit) > CERTAIN;
    if (operation.kind === 'reset' && !isZero())
      refuse(`it resets qubit ${qubit} from a state other than 0, which cannot be undone`);
    if (operation.kind !== 'measure') return;
    const isOverwritten = compiled.body
      .slice(index + 1)
      .some((each) => each.kind === 'measure' && each.bit === operation.bit);
    const check = isOverwritten ? undefined : detectors.find(({ bits }) => bits[0] === operation.bit);
    if (!check) {
      if (!isZero()) refuse(`it measures qubit ${qubit}, which may give 1, and does not check the result`);
      roles.set(index, 'ignored');
    } else if (lastUseOf(qubit) === index && !dataQubits.includes(qubit)) {
      finalChecks.push({ qubit, bit: index, value: check.isInverted ? 1 : 0 });
    } else {
      if (check.isInverted) refuse(`its check on qubit ${qubit} passes with 1`);
      roles.set(index, 'repeated');
    }
  });
  // Once one check is read, others may be certain. So the best readouts come first.
  finalChecks.sort((a, b) => device.qubits[a.qubit].probMeas0Prep1 - device.qubits[b.qubit].probMeas0Prep1);
  for (const { qubit, bit, value } of finalChecks) {
    const isCertain = (1 - 2 * value) * meanZAfter(body, roles, qubit) > CERTAIN;
    if (!isCertain && value === 1) refuse(`its check on qubit ${qubit} passes with 1`);
    roles.set(bit, isCertain ? 'deferred' : 'read');
  }

  const spareQubits = qubits
    .filter((qubit) => !dataQubits.includes(qubit))
    .map((qubit) => ({ qubit, lastUse: lastUseOf(qubit) }))
    .filter(
      ({ lastUse }) =>
        lastUse >= 0 && body[lastUse].kind !== 'reset' && !finalChecks.some(({ bit }) => bit === lastUse),
    );
  for (const { qubit } of spareQubits) {
    if (meanZAfter(body, roles, qubit) < CERTAIN) refuse(`it leaves qubit ${qubit} unchecked, in a state other than 0`);
    if (!device.qubits[qubit].gates.reset)
      refuse(`it leaves qubit ${qubit} unchecked, and ${device.name} has no reset for it`);
  }
  const bitCount = qubits.length + sum([...roles.values()].map((role) => TIMES_MEASURED[role]));
  if (bitCount > MOST_BITS)
    refuse(`there and back it measures ${bitCount} bits, and the simulator's limit is ${MOST_BITS}`);
  return { body, qubits, dataQubits, roles, finalChecks, spareQubits };
}
