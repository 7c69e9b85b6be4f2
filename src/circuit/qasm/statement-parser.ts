import { ExpressionParser, isTypeName } from './expression-parser.js';
import type { Expression, Modifier, Statement, StatementOf, Type } from './syntax.js';
import type { Token } from './tokens.js';

/** Their gates are known whether or not they are included. */
const STANDARD_INCLUDE = /(^|[\\/])(stdgates\.(inc|qasm)|(qelib1|hqslib1(_dev)?|braket_gates)\.inc)$/i;

export const isStandardInclude = (file: string): boolean => STANDARD_INCLUDE.test(file);

const NO_PULSES = 'Pulses are not simulated: use gates.';

/** Words of OpenQASM 3 that start something which a fixed circuit cannot hold, each with the fix. */
const UNSUPPORTED = new Map([
  ['input', 'Give it a value, as in "const float theta = 0.5;".'],
  ['extern', 'No outside function can be called: write its result.'],
  ['stretch', 'Give each delay a length, as in "delay[160dt]".'],
  ['complex', 'Use only real numbers.'],
  ['defcal', NO_PULSES],
  ['defcalgrammar', NO_PULSES],
  ['cal', NO_PULSES],
]);

const ASSIGNMENT = /^([-+*/%^&|]|\*\*|<<|>>)?=$/;
const MODIFIER = /^(ctrl|negctrl|inv|pow)$/;

/** Reads a program one statement at a time, so that a long file is never held as a tree. */
export class StatementParser extends ExpressionParser {
  private hasVersion = false;
  private blockDepth = 0;

  /** The next statement; null at the end of the text. */
  next(): Statement | null {
    return this.tokens.next.kind === 'end' ? null : this.statement('a statement');
  }

  private statement(wanted: string): Statement {
    const { tokens } = this;
    const { kind, text, offset } = tokens.next;
    if (kind === 'directive') return { kind, text: tokens.take().text.trim(), offset };
    if (text === '{') return { kind: 'block', body: this.body(), offset };
    if (tokens.accept(';')) return { kind: 'block', body: [], offset };
    const token = tokens.expectKind('name', wanted);
    const compound = this.compound(token);
    if (compound) return compound;
    const simple = this.simple(token);
    tokens.expect(';');
    return simple;
  }

  /** One statement, or any number in braces. */
  private body(): Statement[] {
    const { tokens } = this;
    this.checkDepth(++this.blockDepth);
    const body: Statement[] = [];
    if (tokens.accept('{')) while (!tokens.accept('}')) body.push(this.statement('a statement or "}"'));
    else body.push(this.statement('a statement or "{"'));
    this.blockDepth--;
    return body;
  }

  /** A statement that ends with a body; null if `token` starts another. */
  private compound(token: Token): Statement | null {
    const { tokens } = this;
    const { text, offset } = token;
    if (text === 'gate') return { ...this.gateHead(token, '{'), body: this.body() };
    if (text === 'if') {
      const condition = this.bracketed();
      const then = this.body();
      return { kind: 'if', condition, then, else: tokens.accept('else') ? this.body() : [], offset };
    }
    if (this.ownNames.has(text)) return null;
    switch (text) {
      case 'def':
        return this.subroutine(token);
      case 'for':
        return this.forLoop(token);
      case 'while':
        return { kind: 'while', condition: this.bracketed(), body: this.body(), offset };
      case 'switch':
        return this.switchCases(token);
      case 'box':
        if (this.enclosed('[', ']')) tokens.source.warn(token, 'The length of a "box" is not kept. Use a delay.');
        return { kind: 'block', body: this.body(), offset };
    }
    return null;
  }

  /** A statement that ends with a semicolon, up to that. */
  private simple(token: Token): Statement {
    const { tokens } = this;
    const { text, offset } = token;
    if (this.isMeasurement(token)) return this.arrowMeasurement(token);
    switch (text) {
      case 'include':
        return this.include(token);
      case 'qubit':
      case 'qreg':
      case 'bit':
      case 'creg':
        return this.declaration(token, false);
      case 'reset':
      case 'barrier':
        return { kind: text, operands: this.operands(), offset };
      case 'else':
        return tokens.source.refuse(token, 'This "else" follows no "if". Put braces around several statements.');
      case 'delay':
        // Qiskit writes a delay in OpenQASM 2 as a gate, which `tokens.next` tells apart.
        if (tokens.next.text !== '[') break;
        return { kind: 'delay', duration: this.enclosed('[', ']')!, operands: this.operands(), offset };
    }
    const worded = this.ownNames.has(text) ? null : this.worded(token);
    if (worded) return worded;
    return tokens.next.text === '[' || ASSIGNMENT.test(tokens.next.text) ? this.assignment(token) : this.call(token);
  }

  /** A statement that starts with a word which a program may also use as a name. */
  private worded(token: Token): Statement | null {
    const { tokens } = this;
    const { text, offset } = token;
    if (UNSUPPORTED.has(text)) {
      const declared = /^\w+\s*(\[\w*\])?\s+(\S+?)\s*;/.exec(
        tokens.source.text.slice(tokens.next.offset).slice(0, 200),
      );
      const what = text === 'input' && declared ? `, so ${declared[2]} has no value` : '';
      tokens.source.refuse(token, `"${text}" is not supported${what}. ${UNSUPPORTED.get(text)}`);
    }
    if (/^(open|ibm)qasm$/i.test(text)) return this.version(token);
    if (isTypeName(text) || text === 'array') return this.declaration(token, false);
    if (/^reset_\d$/.test(text))
      return { kind: 'reset', operands: (this.warnOfVariant(token), this.operands()), offset };
    switch (text) {
      case 'const':
      case 'output':
        return this.declaration(tokens.expectKind('name', 'a type'), text === 'const');
      case 'opaque':
        return this.gateHead(token, ';');
      case 'let':
        return this.alias(token);
      case 'break':
      case 'continue':
      case 'end':
        return { kind: text, offset };
      case 'return':
        return { kind: 'return', value: tokens.next.text === ';' ? undefined : this.value(), offset };
    }
    return null;
  }

  private version({ offset }: Token): Statement {
    const version = this.tokens.expectKind('number', 'a version');
    if (!/^[23](\.\d+)?$/.test(version.text)) {
      this.tokens.source.refuse(version, `Version ${version.text} is unknown. Use 3.0.`);
    }
    if (this.hasVersion) {
      this.tokens.source.refuse({ offset }, 'A second program starts here. Give each a file of its own.');
    }
    this.hasVersion = true;
    this.isVersion2 = version.text.startsWith('2');
    return { kind: 'block', body: [], offset };
  }

  private include({ offset }: Token): Statement {
    const file = this.tokens.expectKind('string', 'a file name in quotes');
    const name = file.text.slice(1, -1);
    if (!isStandardInclude(name)) {
      this.tokens.source.refuse(file, `${file.text} cannot be included here. Paste its gates into this file.`);
    }
    if (!this.hasVersion) this.isVersion2 = /qelib1|hqslib1/i.test(name);
    return { kind: 'block', body: [], offset };
  }

  private newName(wanted: string): Token {
    const token = this.tokens.expectKind('name', wanted);
    this.ownNames.add(token.text);
    return token;
  }

  private type(token: Token): Type {
    const { tokens } = this;
    if (token.text === 'array') {
      tokens.expect('[');
      const item = this.type(tokens.expectKind('name', 'a type'));
      tokens.expect(',');
      this.listUpTo(']', () => this.expression());
      return { ...item, isArray: true };
    }
    const name = token.text === 'qreg' ? 'qubit' : token.text === 'creg' ? 'bit' : token.text;
    if (name === 'qubit' || isTypeName(name)) return { name, size: this.enclosed('[', ']') };
    return tokens.source.refuse(token, `The type "${name}" is not supported. Use int, float, angle, bool or duration.`);
  }

  /** A type and a name. The size may follow the name, as it does in OpenQASM 2. */
  private typedName(first: Token): { type: Type; name: Token } {
    const type = this.type(first);
    const name = this.newName('a name');
    return { type: { ...type, size: type.size ?? this.enclosed('[', ']') }, name };
  }

  private declaration(token: Token, isConstant: boolean): Statement {
    const typed = this.typedName(token);
    const value = this.tokens.accept('=') ? this.value() : undefined;
    return { kind: 'declare', ...typed, isConstant, value, offset: token.offset };
  }

  private alias({ offset }: Token): Statement {
    const name = this.newName('a name');
    this.tokens.expect('=');
    const items = [this.operand()];
    while (this.tokens.accept('+')) items.push((this.tokens.expect('+'), this.operand()));
    return { kind: 'alias', name, value: { kind: 'list', items, offset: items[0].offset }, offset };
  }

  /** IBM's devices offer further measurements, such as `measure_2` for the middle of a circuit. */
  private isMeasurement(token: Token): boolean {
    if (token.text === 'measure') return true;
    if (!/^measure_\d$/.test(token.text) || this.ownNames.has(token.text)) return false;
    this.warnOfVariant(token);
    return true;
  }

  private warnOfVariant(token: Token): void {
    const plain = token.text.slice(0, -2);
    this.tokens.source.warn(token, `${token.text} is read as ${plain}, and has the error and length of that.`);
  }

  /** What follows `=`. */
  private value(): Expression {
    if (!this.isMeasurement(this.tokens.next)) return this.rangeOrValue();
    const { offset } = this.tokens.take();
    return { kind: 'measure', qubits: this.measured(), offset };
  }

  private measured(): Expression {
    return this.enclosed('(', ')') ?? this.operand();
  }

  /** `measure q -> c` */
  private arrowMeasurement(token: Token): Statement {
    const { offset } = token;
    const qubits = this.measured();
    if (!this.tokens.accept('->')) {
      this.tokens.source.refuse(token, 'Give this measurement a bit, as in "c[0] = measure $0;".');
    }
    return { kind: 'assign', target: this.operand('a bit'), value: { kind: 'measure', qubits, offset }, offset };
  }

  private assignment(token: Token): Statement {
    const target = this.indexed(token);
    if (!ASSIGNMENT.test(this.tokens.next.text)) this.tokens.unexpected('"="');
    const { text, offset } = this.tokens.take();
    const right = this.value();
    const operator = text.slice(0, -1);
    const value: Expression = operator ? { kind: 'binary', operator, left: target, right, offset } : right;
    return { kind: 'assign', target, value, offset: token.offset };
  }

  private operands(): Expression[] {
    return this.tokens.list(';', () => this.operand());
  }

  private call(first: Token): Statement {
    const { tokens } = this;
    const modifiers: Modifier[] = [];
    for (let name = first; ; name = tokens.expectKind('name', 'a gate')) {
      const args = tokens.accept('(') ? this.listUpTo(')', () => this.expression()) : [];
      if (!MODIFIER.test(name.text) || !tokens.accept('@')) {
        return { kind: 'call', name, modifiers, args, operands: this.operands(), offset: first.offset };
      }
      if (args.length > Number(name.text !== 'inv') || (name.text === 'pow' && args.length === 0)) {
        tokens.source.refuse(name, 'Write a modifier as "inv @", "pow(2) @", "ctrl @" or "ctrl(2) @".');
      }
      this.checkDepth(modifiers.push({ name: name.text as Modifier['name'], argument: args[0], offset: name.offset }));
    }
  }

  /** Up to `closer`, which is left in place. */
  private gateHead({ offset }: Token, closer: string): StatementOf<'gate'> {
    const { tokens } = this;
    const name = this.newName("the gate's name");
    const names = (until: string): string[] => {
      const list = tokens.list(until, () => tokens.expectKind('name', 'a name').text);
      if (new Set(list).size < list.length) tokens.source.refuse(name, `${name.text} gives two arguments one name.`);
      if (tokens.next.text !== until) tokens.unexpected(`"${until}"`);
      return list;
    };
    const parameters = tokens.accept('(') ? names(')') : [];
    if (parameters.length > 0 || tokens.next.text === ')') tokens.expect(')');
    return { kind: 'gate', name, parameters, wires: names(closer), offset };
  }

  private subroutine({ offset }: Token): Statement {
    const { tokens } = this;
    const name = this.newName("the subroutine's name");
    tokens.expect('(');
    const parameters = this.listUpTo(')', () => this.typedName(tokens.expectKind('name', 'a type')));
    if (tokens.accept('->')) this.type(tokens.expectKind('name', 'a type'));
    return { kind: 'def', name, parameters, body: this.body(), offset };
  }

  /** Early drafts of OpenQASM 3 gave the variable no type. */
  private forLoop({ offset }: Token): Statement {
    const { tokens } = this;
    const first = tokens.expectKind('name', 'a type');
    const { type, name } = tokens.next.text === 'in' ? { type: undefined, name: first } : this.typedName(first);
    tokens.expect('in');
    const isRange = tokens.accept('[');
    const values = this.rangeOrValue();
    if (isRange && values.kind !== 'range') tokens.unexpected('a range such as [0:3], or a set such as {0, 2}');
    if (isRange) tokens.expect(']');
    return { kind: 'for', type, name, values, body: this.body(), offset };
  }

  private switchCases({ offset }: Token): Statement {
    const { tokens } = this;
    const statement: StatementOf<'switch'> = { kind: 'switch', subject: this.bracketed(), cases: [], else: [], offset };
    tokens.expect('{');
    while (tokens.accept('case')) {
      statement.cases.push({ values: tokens.list('{', () => this.expression()), body: this.body() });
    }
    if (tokens.accept('default')) statement.else = this.body();
    tokens.expect('}');
    return statement;
  }
}
