/** The grammar of QCIR-G14, prenex or not, with the deviations that real files have. */
import { IntVector } from '../collections/int-vector.js';
import { NameIndex } from '../collections/name-index.js';
import {
  type Binding,
  ExpressionGraph,
  Kind,
  MAX_WIDTH,
  type QuantifiedCircuit,
} from '../formula/expression-graph.js';
import { type Literal, negate, positive } from '../formula/literal.js';
import { EXISTS, FORALL } from '../formula/prefix.js';
import { InputError, pastLimit } from '../work/errors.js';
import { MAX_LITERALS, type Reader, type ReadOptions } from './reader.js';
import { TokenReader } from './token-reader.js';

const TOKEN = /[-(),;=]|[\p{L}\p{N}_][\p{L}\p{M}\p{N}_.'$@[\]]*/uy;
const SYMBOLS = '-(),;=';
/** By ASCII code: the characters that nearly all files keep to, and which need no pattern. */
const [SYMBOL, NAME_PART, BLANK] = [1, 2, 3];
const CLASSES = Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  return SYMBOLS.includes(character) ? SYMBOL : /\w/.test(character) ? NAME_PART : code <= 32 ? BLANK : 0;
});
const STATEMENTS = ['free', 'exists', 'forall', 'output'];
const GATES = new Map<string, { kind: Kind; arity?: number }>([
  ['and', { kind: Kind.and }],
  ['or', { kind: Kind.or }],
  ['not', { kind: Kind.and, arity: 1 }],
  ['xor', { kind: Kind.xor, arity: 2 }],
  ['ite', { kind: Kind.ite, arity: 3 }],
  ['exists', { kind: Kind.exists }],
  ['forall', { kind: Kind.forall }],
]);

/** What the next token may be. */
type Place = 'statement' | 'after-word' | 'gate-type' | 'open' | 'item' | 'negated' | 'separator';

/** What is known of a name. */
const [UNDECLARED, IN_PREFIX, IN_GATE, DEFINED] = [0, 1, 2, 3];

function classAt(text: string, at: number): number {
  const code = at < text.length ? text.charCodeAt(at) : 0;
  return code < 128 ? CLASSES[code] : 0;
}

export class QcirReader extends TokenReader implements Reader<QuantifiedCircuit> {
  private readonly graph = new ExpressionGraph();
  private readonly nodes = new NameIndex((node) => this.graph.names[node]!);
  /** By node: its role, and the line that gave it that role or else first used it. */
  private readonly roles = new IntVector();
  private readonly lines = new IntVector();
  private readonly free: Binding[] = [];
  private readonly prefix: Binding[] = [];
  private output?: Literal;
  private operandCount = 0;
  private firstGate = 0;
  /** Whether some gate other than the output is named before its definition. */
  private looksAhead = false;

  private place: Place = 'statement';
  private statementLine = 0;
  private word = '';
  /** The gate being defined, or 0 in any other statement. */
  private gate = 0;
  private readonly items = new IntVector();
  /** The number of items before the semicolon, or -1. */
  private semicolon = -1;

  constructor(private readonly options: ReadOptions = {}) {
    super(TOKEN);
    this.roles.push(DEFINED);
    this.lines.push(0);
  }

  finish(): QuantifiedCircuit {
    this.flush();
    const { graph, output } = this;
    const lines = this.lines.view();
    if (this.place !== 'statement') this.refuse('the file ends inside a statement: truncated');
    if (output === undefined) throw new InputError('no output statement');
    if (this.roles.data[output >> 1] === UNDECLARED) {
      const cause = `the output ${graph.names[output >> 1]} is not defined: the file may be truncated`;
      throw new InputError(cause, lines[output >> 1]);
    }
    const everyNode = lines.map((_, node) => positive(node));
    const order = graph.postOrder(everyNode, { onCycle: (gate, operand) => this.refuseCycle(operand, gate) });
    this.reportUndeclared(order);
    return { graph, prefix: [...this.free, ...this.prefix], output };
  }

  protected override tokenEnd(text: string, at: number): number {
    if (classAt(text, at) === SYMBOL) return at + 1;
    let end = at;
    while (classAt(text, end) === NAME_PART) end++;
    return end > at && classAt(text, end) !== 0 ? end : super.tokenEnd(text, at);
  }

  protected onToken(token: string): void {
    const isName = classAt(token, 0) !== SYMBOL;
    switch (this.place) {
      case 'statement':
        if (!isName) this.fail(`expected a statement, not '${token}'`);
        this.statementLine = this.line;
        this.word = token;
        this.gate = 0;
        this.place = 'after-word';
        return;
      case 'after-word':
        if (token === '(' && STATEMENTS.includes(this.word.toLowerCase())) return this.openList();
        if (token !== '=')
          this.refuse(`${this.word} starts no statement: expected a quantifier, output or a gate`);
        this.openGate(this.word);
        this.place = 'gate-type';
        return;
      case 'gate-type':
        if (!GATES.has(token.toLowerCase())) this.fail(`unknown gate type '${token}'`);
        this.word = token;
        this.place = 'open';
        return;
      case 'open':
        return token === '(' ? this.openList() : this.fail(`expected '(', not '${token}'`);
      default:
        return isName ? this.addItem(token) : this.onListSymbol(token);
    }
  }

  private openGate(name: string): void {
    const known = this.graph.nodeCount;
    const gate = (this.gate = this.nodeOf(name));
    this.firstGate ||= gate;
    this.looksAhead ||= gate < known && this.roles.data[gate] === UNDECLARED && !this.isOutput(gate);
  }

  private isOutput(node: number): boolean {
    return this.output !== undefined && this.output >> 1 === node;
  }

  private openList(): void {
    this.word = this.word.toLowerCase();
    this.items.clear();
    this.semicolon = -1;
    this.place = 'item';
  }

  private addItem(name: string): void {
    if (this.place === 'separator') this.fail(`expected ',' or ')', not '${name}'`);
    if (++this.operandCount > MAX_LITERALS) throw pastLimit(MAX_LITERALS, 'operands', this.line, this.column);
    if (this.items.length === MAX_WIDTH)
      throw pastLimit(MAX_WIDTH, 'operands of one gate', this.line, this.column);
    this.items.push(positive(this.nodeOf(name)) ^ (this.place === 'negated' ? 1 : 0));
    this.place = 'separator';
  }

  private onListSymbol(symbol: string): void {
    const { place } = this;
    if (symbol === '-' && place === 'item') this.place = 'negated';
    else if (symbol === ',' && place === 'separator') this.place = 'item';
    else if (symbol === ';' && place !== 'negated' && this.semicolon < 0 && this.inQuantifierGate) {
      this.semicolon = this.items.length;
      this.place = 'item';
    } else if (symbol === ')' && place !== 'negated') {
      if (this.gate !== 0) this.endGate(this.items.view());
      else this.endStatement(this.items.view());
      this.place = 'statement';
    } else this.fail(`expected ${place === 'separator' ? "',' or ')'" : 'a name'}, not '${symbol}'`);
  }

  private get inQuantifierGate(): boolean {
    return this.gate !== 0 && (this.word === 'exists' || this.word === 'forall');
  }

  private endStatement(items: Int32Array): void {
    if (this.word === 'output') {
      if (items.length !== 1) this.refuse('output takes one literal');
      if ((this.output ??= items[0]) !== items[0]) this.refuse('a second output statement');
      return;
    }
    if (items.length === 0) return;
    const variables = Array.from(items, (item) => this.declare(item, IN_PREFIX));
    if (this.word === 'free') this.free.push({ player: EXISTS, variables, isFree: true });
    else this.prefix.push({ player: this.word === 'exists' ? EXISTS : FORALL, variables });
  }

  private declare(item: Literal, role: number): number {
    const node = item >> 1;
    const [name, line, earlier] = [this.graph.names[node], this.lines.data[node], this.roles.data[node]];
    if (item & 1) this.refuse(`a quantifier binds variables, not literals such as -${name}`);
    if (earlier === DEFINED) this.refuse(`${name} is a gate, defined on line ${line}`);
    if (earlier !== IN_PREFIX) this.assign(node, role);
    else if (role === IN_PREFIX) this.refuse(`variable ${name} is already bound on line ${line}`);
    return node;
  }

  private endGate(items: Int32Array): void {
    const { graph, gate, word } = this;
    const { kind, arity = items.length } = GATES.get(word)!;
    if (items.length !== arity) this.refuse(`${word} takes ${arity} input${arity > 1 ? 's' : ''}`);
    if (word === 'not') items[0] = negate(items[0]);
    if (this.inQuantifierGate) {
      if (items.length === 0 || this.semicolon !== items.length - 1)
        this.refuse(`a quantifier gate reads ${word}(VARIABLES; LITERAL)`);
      const body = items[this.semicolon];
      for (const item of items.subarray(0, -1)) this.declare(item, IN_GATE);
      items.copyWithin(1, 0)[0] = body;
    }
    const name = graph.names[gate];
    const line = this.lines.data[gate];
    if (this.roles.data[gate] === UNDECLARED) {
      graph.define(gate, kind, items);
      this.assign(gate, DEFINED);
    } else if (this.roles.data[gate] !== DEFINED) this.refuse(`${name} is a variable, bound on line ${line}`);
    else if (!this.isDefinedAs(gate, kind, items))
      this.refuse(`${name} has another definition on line ${line}`);
  }

  private isDefinedAs(gate: number, kind: Kind, items: Int32Array): boolean {
    const { graph } = this;
    const earlier = Int32Array.from([...graph.operandsOf(gate), ...graph.boundBy(gate).map(positive)]);
    if (kind !== Kind.ite)
      for (const edges of [earlier, items]) edges.subarray(+graph.isQuantifier(gate)).sort();
    return graph.kindOf(gate) === kind && earlier.join() === items.join();
  }

  private nodeOf(name: string): number {
    const known = this.nodes.find(name);
    if (known !== 0) return known;
    const node = this.graph.variable(name);
    this.nodes.add(node);
    this.roles.push(UNDECLARED);
    this.lines.push(this.line);
    return node;
  }

  private assign(node: number, role: number): void {
    this.roles.data[node] = role;
    this.lines.data[node] = this.statementLine;
  }

  private reportUndeclared(order: Int32Array): void {
    const node = this.roles.view().indexOf(UNDECLARED);
    if (node < 0) return;
    const line = this.lines.data[node];
    const name = this.graph.names[node];
    const cause = `${name} is neither bound nor defined`;
    if (this.options.strict) throw new InputError(`${cause} (refused by --strict)`, line);
    if (!this.options.ignoreHeader && this.mayLackGates(order)) {
      const cure = `if it is a variable, declare it with free(${name}), or give --ignore-header`;
      throw new InputError(`${cause}: the file may be truncated (${cure})`, line);
    }
    this.options.onWarning?.({
      message: `${cause}; free variables count as existential and outermost`,
      line,
    });
  }

  /**
   * A file that starts from its output keeps that gate when it is cut short, and the lost gates would pass for
   * existential variables. If only that one gate is left, variables that nothing reads give it away.
   */
  private mayLackGates(order: Int32Array): boolean {
    if (this.looksAhead) return true;
    if (!this.isOutput(this.firstGate)) return false;
    const uses = this.graph.countUses(order);
    return this.roles.view().some((role, node) => role !== DEFINED && uses[node] === 0);
  }

  private refuseCycle(first: number, second: number): never {
    const { names } = this.graph;
    if (first === second) throw new InputError(`${names[first]} depends on itself`, this.lines.data[first]);
    const lines = `lines ${this.lines.data[first]} and ${this.lines.data[second]}`;
    throw new InputError(`${names[first]} and ${names[second]} depend on each other (${lines})`);
  }

  private refuse(cause: string): never {
    throw new InputError(cause, this.statementLine);
  }
}
