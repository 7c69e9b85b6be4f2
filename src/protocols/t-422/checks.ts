// Check circuits for a device on which no ancilla touches all four data qubits.
import { type Gate, type Operation, gate, measure, reset } from '../../circuit/circuit.js';
import { getOrAdd } from '../../common/collections.js';
import type { Preparation } from '../../experiment/protocol.js';
import { type Check, DATA_LINE, DATA_QUBITS } from './code.js';
import { type Edge, cheapestWalk } from './walk.js';

/**
 * `walk_2_3`: the ZZZZ ancilla starts beside data qubit 2, and the XXXX ancilla beside qubit 3. In `walk_2_z` the
 * second starts behind the first, and in `walk_x_2` the first behind the second.
 */
export type WalkStyle = `walk_${string}`;

export const WALK_STYLES: readonly WalkStyle[] = DATA_QUBITS.flatMap((qubit): WalkStyle[] => [
  ...DATA_QUBITS.map((other): WalkStyle => `walk_${qubit}_${other}`),
  `walk_${qubit}_z`,
  `walk_x_${qubit}`,
]);

/** For each ancilla in use, the qubit that it starts beside. A lone ancilla takes the place of `first`'s. */
export function anchorsOf(style: WalkStyle, ancillas: number, first: 'Z' | 'X'): number[] {
  const [z, x] = style.split('_').slice(1).map(Number);
  if (ancillas === 2) return [Number.isNaN(z) ? DATA_QUBITS.length + 1 : z, Number.isNaN(x) ? DATA_QUBITS.length : x];
  return (first === 'Z' ? [z, x] : [x, z]).filter((anchor) => !Number.isNaN(anchor)).slice(0, 1);
}

export type CheckCircuit = Pick<Preparation, 'checks' | 'outputQubits'>;

const FIRST_ANCILLA = DATA_QUBITS.length;
const LINE_EDGES = DATA_LINE.slice(1).map((qubit, i): Edge => [DATA_LINE[i], qubit]);

/** Between Z and the basis in which a check's ancilla starts and is read. */
function ancillaBasisChange(check: Check, ancilla: number): Gate[] {
  return check === 'X' ? [gate('h', [ancilla])] : [];
}

/** Folds the parity along the line to an ancilla at one end, ZZZZ to one and XXXX to the other, and unfolds it. */
export function foldedGates(check: Check, ancilla: number): Gate[] {
  const isSecondEnd = ancilla > FIRST_ANCILLA;
  const path = [...(isSecondEnd ? DATA_LINE : DATA_LINE.toReversed()), ancilla];
  const fold = path.slice(1).map((to, i) => gate('cx', check === 'Z' ? [path[i], to] : [to, path[i]]));
  return [
    ...ancillaBasisChange(check, ancilla),
    ...fold,
    ...fold.slice(0, -1).reverse(),
    ...ancillaBasisChange(check, ancilla),
  ];
}

/** The checks of one round walk together; the next round reuses the ancilla from where it stands. */
function walkRounds(anchors: readonly number[], rounds: readonly (readonly Check[])[]): CheckCircuit {
  const edges = [...LINE_EDGES, ...anchors.map((anchor, i): Edge => [anchor, FIRST_ANCILLA + i])];
  let occupants: readonly number[] = [...DATA_QUBITS, ...anchors.map((_, i) => FIRST_ANCILLA + i)];
  const siteOf = (ancilla: number): number => occupants.indexOf(FIRST_ANCILLA + ancilla);
  const checks: Operation[] = [];
  rounds.forEach((round, earlier) => {
    if (earlier > 0) checks.push(reset(siteOf(0)));
    const walk = cheapestWalk(edges, occupants, round);
    checks.push(...round.flatMap((check, i) => ancillaBasisChange(check, siteOf(i))), ...walk.gates);
    occupants = walk.occupants;
    checks.push(
      ...round.flatMap((check, i) => [...ancillaBasisChange(check, siteOf(i)), measure(siteOf(i), earlier + i)]),
    );
  });
  return { checks, outputQubits: DATA_QUBITS.map((qubit) => occupants.indexOf(qubit)) };
}

const walked = new Map<string, CheckCircuit>();

/** `checks` holds at least one. */
export function walkedChecks(style: WalkStyle, checks: readonly Check[], reused: boolean): CheckCircuit {
  const anchors = anchorsOf(style, reused ? 1 : checks.length, checks[0]);
  const rounds = reused ? checks.map((check) => [check]) : [checks];
  return getOrAdd(walked, JSON.stringify([anchors, rounds]), () => walkRounds(anchors, rounds));
}
