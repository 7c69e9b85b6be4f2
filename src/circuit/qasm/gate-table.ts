import { suggest } from '../../common/errors.js';
import { counted } from '../../common/format.js';
import { GATE_SHAPES } from '../gates.js';
import { QASM_LIMITS } from './limits.js';
import { type Step, matrixOf } from './modifiers.js';
import type { Source } from './source.js';
import { NATIVE_FORMS, STANDARD_GATES, type StandardGate } from './standard-gates.js';
import type { Statement, StatementOf } from './syntax.js';
import type { Token } from './tokens.js';

/** A gate that the program defines. */
export interface DefinedGate extends Omit<StandardGate, 'expand'> {
  statement: StatementOf<'gate'>;
  /** The least number of calls that one use of it comes to, and how deeply they nest. */
  size: number;
  depth: number;
  /** The standard gate that it equals, up to a global phase. A device runs `ecr` as one gate, however it is defined. */
  standard?: StandardGate;
}

export type Definition = StandardGate | DefinedGate;

/** A device would run its own gate of such a name, whatever the program says. */
const DEVICE_GATE = /^(id|x|sx|rz|cx|cz|ecr)$/;

/** In OpenQASM 2, Qiskit writes a delay as an opaque gate, and gives each further length a name of its own. */
const DELAY_NAME = /^delay(_\d+)?$/;
const DELAY_IN_DT: StandardGate = {
  qubitCount: 1,
  angleCount: 1,
  expand: ([qubit], [duration]) => [{ kind: 'delay', qubits: [qubit], duration, unit: 'dt' }],
};

function callsIn(body: readonly Statement[]): StatementOf<'call'>[] {
  return body.flatMap((statement) => {
    if (statement.kind === 'call') return statement;
    if (statement.kind === 'if') return callsIn([...statement.then, ...statement.else]);
    if (statement.kind === 'switch')
      return callsIn([...statement.cases.flatMap((each) => each.body), ...statement.else]);
    return 'body' in statement ? callsIn(statement.body ?? []) : [];
  });
}

/** The gates that one program knows: the standard ones and those that it defines. */
export class GateTable {
  private readonly defined = new Map<string, Definition>();
  /** A call in a definition means the gate that had its name then. */
  private readonly bound = new WeakMap<Statement, Definition>();

  constructor(
    private readonly source: Source,
    private readonly nativeGates: readonly string[],
  ) {}

  /** The gate that a statement calls, once its number of angles is checked. */
  definitionFor(call: StatementOf<'call'>): Definition {
    const { name, args } = call;
    const definition =
      this.bound.get(call) ?? this.defined.get(name.text) ?? this.standard(name.text) ?? this.refuseUnknown(name);
    if (args.length === definition.angleCount) return definition;
    return this.source.refuse(
      name,
      `${name.text} takes ${counted(definition.angleCount, 'angle')}, not ${args.length}.`,
    );
  }

  /** `stepsOf` writes a gate out. */
  define(
    statement: StatementOf<'gate'>,
    stepsOf: (gate: DefinedGate, qubits: number[], angles: number[]) => Step[],
  ): void {
    const { name, parameters, wires, body } = statement;
    if (this.defined.has(name.text)) this.source.refuse(name, `The gate ${name.text} is defined twice. Remove one.`);
    const gate: DefinedGate = { qubitCount: wires.length, angleCount: parameters.length, statement, size: 1, depth: 0 };
    for (const call of callsIn(body ?? [])) {
      const inner = this.definitionFor(call);
      this.bound.set(call, inner);
      gate.size += 'size' in inner ? inner.size : 1;
      gate.depth = Math.max(gate.depth, 'depth' in inner ? inner.depth + 1 : 1);
    }
    if (gate.depth > QASM_LIMITS.nesting || gate.size > QASM_LIMITS.operations) {
      const limits = `${QASM_LIMITS.operations} operations and ${QASM_LIMITS.nesting} levels`;
      this.source.refuse(name, `The gate ${name.text} is past the limit of ${limits}. Use a smaller circuit.`);
    }
    const known = !body && DELAY_NAME.test(name.text) ? DELAY_IN_DT : this.keptWhole(name.text);
    const isAlike = known?.qubitCount === gate.qubitCount && known.angleCount === gate.angleCount;
    if (isAlike && !body) return void this.defined.set(name.text, known);
    if (isAlike && agrees(known, (qubits, angles) => stepsOf(gate, qubits, angles))) gate.standard = known;
    else if (known && body && name.text !== 'rzz') this.reportUnlike(name);
    this.defined.set(name.text, gate);
  }

  /** The standard gate of that name, if it is one operation of a circuit. */
  private keptWhole(name: string): StandardGate | undefined {
    const isWhole = (Object.hasOwn(GATE_SHAPES, name) && name !== 'rzz') || /^(U|CX|u[123]|phase|delay)$/.test(name);
    return isWhole || this.nativeGates.includes(name) ? this.standard(name) : undefined;
  }

  private reportUnlike(name: Token): void {
    const problem = `This definition is not the standard ${name.text} gate`;
    if (DEVICE_GATE.test(name.text)) this.source.refuse(name, `${problem}. Give it another name.`);
    this.source.warn(name, `${problem}, and is used as written.`);
  }

  /** People also type names such as `H` and `CNOT`. */
  private standard(name: string): StandardGate | undefined {
    if (name === 'delay') return DELAY_IN_DT;
    const spelled = STANDARD_GATES.has(name) ? name : name.toLowerCase();
    if (spelled !== name && this.defined.has(spelled)) return undefined;
    return (this.nativeGates.includes(spelled) && NATIVE_FORMS.get(spelled)) || STANDARD_GATES.get(spelled);
  }

  private refuseUnknown(name: Token): never {
    const known = [...this.defined.keys(), ...STANDARD_GATES.keys(), 'measure', 'reset', 'delay', 'barrier'];
    const nearest = suggest(name.text, known);
    const fix = nearest.startsWith('Did') ? nearest : `Define it first, as in "gate ${name.text} a { ... }".`;
    return this.source.refuse(name, `Unknown gate "${name.text}". ${fix}`);
  }
}

/** Whether two gates are one, up to a global phase. */
function agrees(known: StandardGate, stepsOf: (qubits: number[], angles: number[]) => Step[]): boolean {
  const qubits = [0, 1].slice(0, known.qubitCount);
  const angles = [0.7, 1.9, -2.3].slice(0, known.angleCount);
  const [a, b] = [known.expand(qubits, angles), stepsOf(qubits, angles)].map((steps) => matrixOf(steps, qubits));
  const overlap = Math.hypot(
    a.re.reduce((total, re, i) => total + re * b.re[i] + a.im[i] * b.im[i], 0),
    a.re.reduce((total, re, i) => total + re * b.im[i] - a.im[i] * b.re[i], 0),
  );
  return overlap > a.size * (1 - 1e-10);
}
