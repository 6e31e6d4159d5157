/** The language of Limboole, such as `#x ?y (x <-> y) & !z`: a prefix, then connectives by precedence. */
import {
  type Binding,
  ExpressionGraph,
  Kind,
  MAX_NODES,
  MAX_WIDTH,
  mergedPrefix,
  type QuantifiedCircuit,
} from '../formula/expression-graph.js';
import { FALSE, type Literal, negate, positive } from '../formula/literal.js';
import { EXISTS, FORALL, type Player } from '../formula/prefix.js';
import { pastLimit } from '../work/errors.js';
import { MAX_LITERALS, type Reader, type ReadOptions } from './reader.js';
import { TokenReader } from './token-reader.js';

const TOKEN = /<->|<-|->|[-!~&|/()#?]|(?:[\w.[\]$@]|-(?!>)){1,5000}/y;
const NAME = /^[\w.[\]$@]/;
const SYNONYMS: Readonly<Record<string, string>> = { '-': '!', '~': '!', '/': '|' };
const STRENGTH: Readonly<Record<string, number>> = {
  '(': 0,
  '<->': 1,
  '->': 2,
  '<-': 2,
  '|': 3,
  '&': 4,
  '!': 5,
};

/** An operator that waits for its last operand. */
interface Pending {
  readonly symbol: string;
  readonly line: number;
  readonly column: number;
  readonly operands: Literal[];
}

export class LimbooleReader extends TokenReader implements Reader<QuantifiedCircuit> {
  /** Whether what has been read would change its meaning if `#` began a comment. */
  needsItsPrefix = false;
  private readonly graph = new ExpressionGraph();
  private readonly variables = new Map<string, number>();
  /** The bound variables are the nodes from 1 on, one a binding. */
  private readonly prefix: Binding[] = [];
  private readonly pending: Pending[] = [];
  private place: 'prefix' | 'bound' | 'operand' | 'operator' = 'prefix';
  private player: Player = EXISTS;
  private lastUniversalLine = 0;
  private operand: Literal = FALSE;
  private tokenCount = 0;
  private end = { line: 1, column: 1 };

  constructor(private readonly options: ReadOptions = {}) {
    super(TOKEN, '%');
  }

  finish(): QuantifiedCircuit {
    this.flush();
    if (this.place !== 'operator') this.fail('the formula ends too early', this.end.line, this.end.column);
    this.closeAbove(0);
    const bracket = this.pending.pop();
    if (bracket) this.fail("this '(' is never closed", bracket.line, bracket.column);
    return { graph: this.graph, prefix: mergedPrefix(this.prefix), output: this.operand };
  }

  protected onToken(token: string): void {
    const { line, column, pending } = this;
    if (++this.tokenCount > MAX_LITERALS) throw pastLimit(MAX_LITERALS, 'symbols', line, column);
    const isName = NAME.test(token);
    if (isName && token.endsWith('-')) this.fail(`${token}: a name cannot end with '-'`);
    if (token === '#' || token === '?') this.onQuantifier(token);
    else if (this.place === 'bound') this.bind(token, isName);
    else if (this.place === 'operator') this.onOperator(token, isName ? '' : (SYNONYMS[token] ?? token));
    else this.onOperand(token, isName);
    if (pending.length > MAX_NODES) throw pastLimit(MAX_NODES, 'levels of nesting', line, column);
    this.end = { line, column: column + token.length };
  }

  private onQuantifier(token: string): void {
    if (this.place === 'bound') this.fail(`expected a variable, not '${token}'`);
    if (this.place !== 'prefix')
      this.fail(`in Limboole, '${token}' is a quantifier, and comes before the formula`);
    this.player = token === '#' ? FORALL : EXISTS;
    if (token === '#') this.lastUniversalLine = this.line;
    this.place = 'bound';
  }

  private bind(name: string, isName: boolean): void {
    if (!isName) this.fail(`expected a variable, not '${name}'`);
    if (this.variables.has(name)) this.fail(`${name} is quantified twice`);
    this.prefix.push({ player: this.player, variables: [this.variable(name)] });
    this.place = 'prefix';
  }

  private onOperand(token: string, isName: boolean): void {
    const { prefix, line } = this;
    if (line === this.lastUniversalLine) this.needsItsPrefix = true;
    this.place = isName ? 'operator' : 'operand';
    if (!isName) {
      const symbol = SYNONYMS[token] ?? token;
      if (symbol !== '(' && symbol !== '!') this.fail(`expected a variable, '!' or '(', not '${token}'`);
      return this.open(symbol, []);
    }
    if (prefix.length > 0 && this.variables.size === prefix.length && !this.variables.has(token)) {
      const message = `variable ${token} is free; free variables count as existential and outermost`;
      this.options.onWarning?.({ message, line });
    }
    const node = this.variable(token);
    if (prefix.at(node - 1)?.player === FORALL) this.needsItsPrefix = true;
    this.operand = positive(node);
  }

  private onOperator(token: string, symbol: string): void {
    if (symbol === ')') {
      this.closeAbove(0);
      if (!this.pending.pop()) this.fail("this ')' closes nothing");
      return;
    }
    if (!STRENGTH[symbol] || symbol === '!') this.fail(`expected a connective such as '&', not '${token}'`);
    this.closeAbove(STRENGTH[symbol]);
    const top = this.pending.at(-1);
    if (!top || STRENGTH[top.symbol] < STRENGTH[symbol]) this.open(symbol, [this.operand]);
    else if (symbol === '->' || symbol === '<-') this.fail('a chain of implications needs brackets');
    else if (top.operands.push(this.operand) > MAX_WIDTH)
      throw pastLimit(MAX_WIDTH, 'operands of one gate', this.line, this.column);
    this.place = 'operand';
  }

  private variable(name: string): number {
    if (!this.variables.has(name)) this.variables.set(name, this.graph.variable(name));
    return this.variables.get(name)!;
  }

  private open(symbol: string, operands: Literal[]): void {
    this.pending.push({ symbol, operands, line: this.line, column: this.column });
  }

  private closeAbove(strength: number): void {
    while (this.pending.length > 0 && STRENGTH[this.pending.at(-1)!.symbol] > strength)
      this.operand = this.apply(this.pending.pop()!, this.operand);
  }

  private apply({ symbol, operands }: Pending, last: Literal): Literal {
    const { graph } = this;
    if (symbol === '!') return negate(last);
    if (symbol === '->') return graph.implies(operands[0], last);
    if (symbol === '<-') return graph.implies(last, operands[0]);
    operands.push(last);
    if (symbol === '<->') return operands.reduce((a, b) => graph.iff(a, b));
    return graph.gate(symbol === '&' ? Kind.and : Kind.or, operands);
  }
}
