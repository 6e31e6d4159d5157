/** Plain infix formulas, such as `forall x. exists y. (x <-> y) & !z`, read by operator precedence. */
import {
  ExpressionGraph,
  Kind,
  MAX_NODES,
  MAX_WIDTH,
  type QuantifiedCircuit,
} from '../../formula/expression-graph.js';
import { FALSE, type Literal, negate, positive, TRUE } from '../../formula/literal.js';
import { EXISTS, FORALL } from '../../formula/prefix.js';
import { pastLimit } from '../../work/errors.js';
import { MAX_LITERALS, type Reader, type ReadOptions, type Warning } from '../reader.js';
import { TokenReader } from '../token-reader.js';
import { CONNECTIVES, freeVariableWarning, PLAIN_SYMBOLS, PLAIN_TOKEN } from './symbols.js';

/** A quantifier reaches as far right as it can, so only a bracket or the end closes it. */
const STRENGTH: Readonly<Record<string, number>> = {
  '(': 0,
  forall: 1,
  exists: 1,
  '<->': 2,
  '->': 3,
  '|': 4,
  '^': 5,
  '&': 6,
  '!': 7,
};

/** An operator that waits for its last operand. */
interface Pending {
  readonly symbol: string;
  readonly line: number;
  readonly column: number;
  /** The operands so far, or the variables of a quantifier. */
  readonly items: number[];
}

type Place = 'operand' | 'operator' | 'variables' | 'let-name' | 'let-equals';

export class PlainReader extends TokenReader implements Reader<QuantifiedCircuit> {
  private readonly graph = new ExpressionGraph();
  private readonly variables = new Map<string, number>();
  private readonly abbreviations = new Map<string, Literal>();
  /** The variables that no quantifier has bound so far, each with the line that first uses it. */
  private readonly unbound = new Map<number, number>();
  private readonly pending: Pending[] = [];
  private place: Place = 'operand';
  /** The operand that has just ended. */
  private operand: Literal = FALSE;
  /** The name of the open `let`. */
  private defining?: string;
  private doubt?: Warning;
  private previous = '';
  private tokenCount = 0;
  private end = { line: 1, column: 1 };

  constructor(private readonly options: ReadOptions = {}) {
    super(PLAIN_TOKEN);
  }

  finish(): QuantifiedCircuit {
    this.flush();
    const { line, column } = this.end;
    if (this.place !== 'operator') this.fail('the formula ends too early', line, column);
    this.closeAll();
    if (this.defining) this.fail(`expected ';' and a formula after the definition`, line, column);
    this.reportUnbound();
    if (this.doubt) this.options.onWarning?.(this.doubt);
    const definitions = new Map<Literal, string>();
    for (const [name, edge] of this.abbreviations) definitions.set(edge, name);
    return { graph: this.graph, prefix: [], output: this.operand, definitions };
  }

  protected onToken(token: string): void {
    if (++this.tokenCount > MAX_LITERALS) throw pastLimit(MAX_LITERALS, 'symbols', this.line, this.column);
    const symbol = PLAIN_SYMBOLS.get(token);
    if (symbol === undefined && /^\p{N}/u.test(token))
      this.fail(`${token}: a name starts with a letter or _`);
    if (this.place === 'operand') this.onOperand(token, symbol);
    else if (this.place === 'operator') this.onOperator(token, symbol);
    else if (this.place === 'variables') this.onVariables(token, symbol);
    else this.onLet(token, symbol);
    this.checkPending();
    this.previous = token;
    this.end = { line: this.line, column: this.column + token.length };
  }

  private checkPending(): void {
    const { pending, line, column } = this;
    if (pending.length > MAX_NODES) throw pastLimit(MAX_NODES, 'levels of nesting', line, column);
    if ((pending.at(-1)?.items.length ?? 0) > MAX_WIDTH)
      throw pastLimit(MAX_WIDTH, 'operands of one gate', line, column);
  }

  private onOperand(token: string, symbol?: string): void {
    if (symbol === undefined)
      this.endOperand(this.abbreviations.get(token) ?? positive(this.variable(token)));
    else if (symbol === 'true' || symbol === 'false') this.endOperand(symbol === 'true' ? TRUE : FALSE);
    else if (symbol === '(' || symbol === '!') this.open(symbol, []);
    else if (symbol === 'forall' || symbol === 'exists') {
      this.open(symbol, []);
      this.place = 'variables';
    } else if (symbol === 'let' && this.pending.length === 0 && !this.defining) this.place = 'let-name';
    else this.fail(`expected a variable, a quantifier, '!' or '(', not '${token}'`);
  }

  private onOperator(token: string, symbol = ''): void {
    if (CONNECTIVES.includes(symbol)) this.connect(symbol);
    else if (symbol === ')') {
      this.closeAbove(0);
      if (!this.pending.pop()) this.fail("this ')' closes nothing");
    } else if (symbol === ';' && this.defining) {
      this.closeAll();
      if (this.variables.has(this.defining)) this.fail(`${this.defining} is used before its definition ends`);
      this.abbreviations.set(this.defining, this.operand);
      this.defining = undefined;
      this.place = 'operand';
    } else this.fail(`expected a connective such as '&', not '${token}'`);
  }

  private onVariables(token: string, symbol?: string): void {
    const { items } = this.pending.at(-1)!;
    if (symbol === undefined) {
      if (this.abbreviations.has(token)) this.fail(`${token} is defined by let, and is not a variable`);
      if (token === 'where' && items.length > 0 && this.previous !== ',')
        this.doubt ??= {
          message: "'where' is read as a variable: put a condition in brackets",
          line: this.line,
        };
      items.push(this.variable(token));
      this.unbound.delete(items.at(-1)!);
    } else if (items.length === 0) this.fail(`expected a variable, not '${token}'`);
    else if (symbol === '.') this.place = 'operand';
    else if (symbol === 'forall' || symbol === 'exists') this.onOperand(token, symbol);
    else if (symbol !== ',') this.fail(`expected '.' after the quantifier's variables, not '${token}'`);
  }

  private onLet(token: string, symbol?: string): void {
    if (this.place === 'let-equals') {
      if (symbol !== '=') this.fail(`expected '=', not '${token}'`);
      this.place = 'operand';
      return;
    }
    if (symbol !== undefined) this.fail(`expected a name, not '${token}'`);
    if (this.abbreviations.has(token) || this.variables.has(token)) this.fail(`${token} is already in use`);
    this.defining = token;
    this.place = 'let-equals';
  }

  private variable(name: string): number {
    let node = this.variables.get(name);
    if (node === undefined) {
      this.variables.set(name, (node = this.graph.variable(name)));
      this.unbound.set(node, this.line);
    }
    return node;
  }

  private endOperand(edge: Literal): void {
    this.operand = edge;
    this.place = 'operator';
  }

  private open(symbol: string, items: number[]): void {
    this.pending.push({ symbol, items, line: this.line, column: this.column });
  }

  private connect(symbol: string): void {
    this.closeAbove(STRENGTH[symbol]);
    const top = this.pending.at(-1);
    if (top?.symbol === symbol) top.items.push(this.operand);
    else this.open(symbol, [this.operand]);
    this.place = 'operand';
  }

  private closeAll(): void {
    this.closeAbove(0);
    const bracket = this.pending.pop();
    if (bracket) this.fail("this '(' is never closed", bracket.line, bracket.column);
  }

  private closeAbove(strength: number): void {
    while (this.pending.length > 0 && STRENGTH[this.pending.at(-1)!.symbol] > strength) {
      this.operand = this.apply(this.pending.pop()!, this.operand);
    }
  }

  private apply({ symbol, items }: Pending, last: Literal): Literal {
    const { graph } = this;
    switch (symbol) {
      case '!':
        return negate(last);
      case '&':
        return graph.gate(Kind.and, [...items, last]);
      case '|':
        return graph.gate(Kind.or, [...items, last]);
      case '->':
        return graph.gate(Kind.or, [...items.map(negate), last]);
      case '^':
        return [...items, last].reduce((a, b) => graph.gate(Kind.xor, [a, b]));
      case '<->':
        return [...items, last].reduce((a, b) => graph.iff(a, b));
      default:
        return graph.quantify(symbol === 'exists' ? EXISTS : FORALL, items, last);
    }
  }

  /** Beside quantifiers, a variable that none binds may be a slip of the pen. */
  private reportUnbound(): void {
    if (this.unbound.size === 0 || this.unbound.size === this.variables.size) return;
    const [[node, line]] = this.unbound;
    this.options.onWarning?.({ message: freeVariableWarning(this.graph.names[node]!), line });
  }
}
