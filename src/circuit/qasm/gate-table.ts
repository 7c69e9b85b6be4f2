import { suggest } from '../../common/errors.js';
import { type Gate, type GateName, gate } from '../circuit.js';
import { GATE_SHAPES } from '../gates.js';
import { sameUnitary } from '../state-vector.js';
import { type Expression, readExpression } from './expression.js';
import { QASM_LIMITS } from './limits.js';
import { type Token, Tokens } from './tokens.js';

/** Gates of stdgates.inc and qelib1.inc that no calibration here offers, in built-in ones and up to a global phase. */
export const COMPOSITE_GATES = `
gate cy a, b { sdg b; cx a, b; s b; }
gate ch a, b { ry(-pi/4) b; cz a, b; ry(pi/4) b; }
gate crz(t) a, b { rz(t/2) b; cx a, b; rz(-t/2) b; cx a, b; }
gate cry(t) a, b { ry(t/2) b; cx a, b; ry(-t/2) b; cx a, b; }
gate crx(t) a, b { h b; crz(t) a, b; h b; }
gate cp(t) a, b { p(t/2) a; crz(t) a, b; }
gate cphase(t) a, b { cp(t) a, b; }
gate cu(t, f, l, g) a, b { p(g) a; cp(l) a, b; cry(t) a, b; cp(f) a, b; }
gate cu1(t) a, b { cp(t) a, b; }
gate cu3(t, f, l) a, b { cu(t, f, l, 0) a, b; }
gate csx a, b { h b; cp(pi/2) a, b; h b; }
gate rzz(t) a, b { cx a, b; rz(t) b; cx a, b; }
gate rxx(t) a, b { h a; h b; rzz(t) a, b; h a; h b; }
gate ccx a, b, c { h c; cp(pi/2) b, c; cx a, b; cp(-pi/2) b, c; cx a, b; cp(pi/2) a, c; h c; }
gate cswap a, b, c { cx c, b; ccx a, b, c; cx c, b; }
`;

/** A gate that a program may call. */
export interface Definition {
  qubitCount: number;
  angleCount: number;
  /** The calls that one use of it comes to, and how deeply they nest. */
  size: number;
  depth: number;
  expand: (qubits: readonly number[], angles: readonly number[]) => Gate[];
}

/** The head of a call: the gate and its angles. */
export interface Call {
  token: Token;
  definition: Definition;
  angles: Expression[];
}

function builtIn(name: GateName): Definition {
  const [qubitCount, angleCount] = GATE_SHAPES[name];
  return { qubitCount, angleCount, size: 1, depth: 0, expand: (qubits, angles) => [gate(name, qubits, angles)] };
}

const BUILT_IN = new Map<string, Definition>([
  ...(Object.keys(GATE_SHAPES) as GateName[]).map((name) => [name, builtIn(name)] as const),
  ['U', builtIn('u')],
  ['u3', builtIn('u')],
  ['u2', { ...builtIn('u'), angleCount: 2, expand: (qubits, angles) => [gate('u', qubits, [Math.PI / 2, ...angles])] }],
  ['u1', builtIn('p')],
  ['phase', builtIn('p')],
  ['CX', builtIn('cx')],
  ['gphase', { qubitCount: 0, angleCount: 1, size: 1, depth: 0, expand: () => [] }],
]);

/** Words of OpenQASM 3 that start something which a fixed circuit cannot hold. */
const UNSUPPORTED =
  /^(for|while|switch|def|defcal|cal|box|let|input|output|const|int|uint|float|angle|bool|duration|stretch|array|extern|opaque|ctrl|negctrl|inv|pow)$/;

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** Whether a program's own definition of a built-in gate, as Qiskit writes for `ecr`, really is that gate. */
function agrees(defined: Definition, known: Definition): boolean {
  if (defined.qubitCount !== known.qubitCount || defined.angleCount !== known.angleCount) return false;
  const qubits = [0, 1].slice(0, known.qubitCount);
  const angles = [0.7, 1.9, -2.3].slice(0, known.angleCount);
  return sameUnitary(defined.expand(qubits, angles), known.expand(qubits, angles), known.qubitCount);
}

/** The gates that one program knows: the built-in ones and those that it defines. */
export class GateTable {
  private static composites?: GateTable;
  private readonly defined = new Map<string, Definition>();

  /** With `anyGates`, those that no device runs are written out. Without, they are refused. */
  constructor(
    private readonly tokens: Tokens,
    private readonly anyGates: boolean,
  ) {}

  private static composite(name: string): Definition | undefined {
    if (!GateTable.composites) {
      const tokens = new Tokens(COMPOSITE_GATES, 'stdgates.inc');
      GateTable.composites = new GateTable(tokens, false);
      while (tokens.accept('gate')) GateTable.composites.readDefinition();
    }
    return GateTable.composites.defined.get(name);
  }

  /** Reads the angles that follow the gate's name, `token`. */
  readCall(token: Token, parameters: readonly string[]): Call {
    const { tokens } = this;
    const definition = this.defined.get(token.text) ?? BUILT_IN.get(token.text) ?? this.compositeCalled(token);
    let angles: Expression[] = [];
    if (tokens.accept('(')) {
      angles = tokens.list(')', () => readExpression(tokens, parameters));
      tokens.expect(')');
    }
    if (angles.length !== definition.angleCount) {
      tokens.refuse(token, `${token.text} takes ${counted(definition.angleCount, 'angle')}, not ${angles.length}.`);
    }
    return { token, definition, angles };
  }

  checkQubits({ token, definition }: Call, qubits: readonly number[]): void {
    if (qubits.length !== definition.qubitCount) {
      this.tokens.refuse(
        token,
        `${token.text} takes ${counted(definition.qubitCount, 'qubit')}, not ${qubits.length}.`,
      );
    }
    if (new Set(qubits).size < qubits.length) this.tokens.refuse(token, `${token.text} names one qubit twice.`);
  }

  /** Reads what follows the word `gate`. */
  readDefinition(): void {
    const { tokens } = this;
    const token = tokens.expectKind('name', "the gate's name");
    if (this.defined.has(token.text)) tokens.refuse(token, `The gate ${token.text} is defined twice. Remove one.`);
    const names = (closer: string): string[] => {
      const list = tokens.list(closer, () => tokens.expectKind('name', 'a name').text);
      if (new Set(list).size < list.length) tokens.refuse(token, `${token.text} gives two arguments one name.`);
      if (list.length > QASM_LIMITS.arguments) {
        tokens.refuse(token, `${token.text} is past the limit of ${QASM_LIMITS.arguments} arguments. Split it.`);
      }
      tokens.expect(closer);
      return list;
    };
    const parameters = tokens.accept('(') ? names(')') : [];
    const definition = this.readBody(parameters, names('{'));
    if (definition.depth > QASM_LIMITS.nesting || definition.size > QASM_LIMITS.operations) {
      const limits = `${QASM_LIMITS.operations} operations and ${QASM_LIMITS.nesting} levels`;
      tokens.refuse(token, `The gate ${token.text} is past the limit of ${limits}. Use a smaller circuit.`);
    }
    const known = BUILT_IN.get(token.text);
    if (known && !agrees(definition, known)) {
      tokens.refuse(token, `This definition is not the standard ${token.text} gate. Give it another name.`);
    }
    // A device runs `ecr` as one gate, so a standard gate is never written out.
    this.defined.set(token.text, known ?? definition);
  }

  private readBody(parameters: readonly string[], wires: readonly string[]): Definition {
    const { tokens } = this;
    const readWire = (): number => {
      const token = tokens.expectKind('name', "one of the gate's qubits");
      const index = wires.indexOf(token.text);
      return index >= 0 ? index : tokens.refuse(token, `Unknown qubit "${token.text}". ${suggest(token.text, wires)}`);
    };
    const body: (Call & { places: number[] })[] = [];
    while (!tokens.accept('}')) {
      const call = this.readCall(tokens.expectKind('name', 'a gate or "}"'), parameters);
      const places = tokens.list(';', readWire);
      tokens.expect(';');
      this.checkQubits(call, places);
      body.push({ ...call, places });
    }
    return {
      qubitCount: wires.length,
      angleCount: parameters.length,
      size: body.reduce((total, { definition }) => total + definition.size, 1),
      depth: body.reduce((deepest, { definition }) => Math.max(deepest, definition.depth + 1), 0),
      expand: (qubits, values) =>
        body.flatMap(({ definition, places, angles }) =>
          definition.expand(
            places.map((place) => qubits[place]),
            angles.map((angle) => angle(values)),
          ),
        ),
    };
  }

  private compositeCalled(token: Token): Definition {
    const definition = GateTable.composite(token.text) ?? this.refuseUnknown(token);
    if (this.anyGates) return definition;
    return this.tokens.refuse(
      token,
      `No device runs ${token.text} here. Compile the circuit to the device's gates first.`,
    );
  }

  private refuseUnknown(token: Token): never {
    if (UNSUPPORTED.test(token.text)) {
      this.tokens.refuse(
        token,
        `"${token.text}" is not supported. Use only gates with fixed angles, measure, reset, delay, barrier and if.`,
      );
    }
    const known = [...this.defined.keys(), ...Object.keys(GATE_SHAPES), 'measure', 'reset', 'delay', 'barrier'];
    return this.tokens.refuse(token, `Unknown gate "${token.text}". ${suggest(token.text, known)}`);
  }
}
