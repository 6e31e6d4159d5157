/** The grammar of models, by precedence climbing. */
import { complete } from '../../work/task.js';
import { descend, type Descent, placed } from './descent.js';
import { CONNECTIVES } from './symbols.js';
import type { Binder, Chain, Definition, Program, Syntax, Target } from './syntax.js';
import { fail, type Token } from './tokens.js';

type Parsing<Result = Syntax> = Descent<Syntax, Result>;

/** Loosest first. */
const LEVELS: readonly (readonly [Chain['kind'], string[]])[] = [
  ...CONNECTIVES.map((symbol): ['connective', string[]] => ['connective', [symbol]]),
  ['comparison', ['==', '!=', '<', '<=', '>', '>=']],
  ['range', ['..']],
  ['sum', ['+', '-']],
  ['product', ['*', '/', 'mod']],
];
const STRENGTHS = new Map(LEVELS.flatMap(([, symbols], level) => symbols.map((symbol) => [symbol, level])));
const [RANGE, PRODUCT, PREFIX] = [STRENGTHS.get('..')!, STRENGTHS.get('*')!, LEVELS.length];

const REPEATS = new Map<string, Binder['kind']>(
  Object.entries({ all: 'all', any: 'any', sum: 'total', each: 'each' } as const),
);

export function parseProgram(tokens: readonly Token[]): Program {
  return new Parser(tokens).program();
}

class Parser {
  private position = 0;
  private readonly labels = new Set<string>();

  constructor(private readonly tokens: readonly Token[]) {}

  program(): Program {
    try {
      const definitions = new Map<string, Definition>();
      while (this.peek().kind === 'let' || (this.peek().text === 'const' && this.peek(1).kind === 'name')) {
        const definition = this.definition();
        const { name } = definition;
        if (definitions.has(name.text)) fail(name, `${name.text} is already in use`);
        definitions.set(name.text, definition);
      }
      const formula = complete(descend(this.expression()));
      if (this.peek().kind === ')') fail(this.peek(), "this ')' closes nothing");
      this.accept(';');
      this.expect('end', "a connective such as '&'");
      for (const { name } of definitions.values())
        if (this.labels.has(name.text)) fail(name, `${name.text} is also a label`);
      return { definitions, labels: this.labels, formula };
    } catch (error) {
      throw placed(error, this.peek());
    }
  }

  private definition(): Definition {
    const isConstant = this.take().text === 'const';
    const name = this.expect('name', 'a name');
    const parameters: string[] = [];
    if (!isConstant && this.accept('(')) {
      do {
        const parameter = this.expect('name', 'a parameter');
        if (parameters.includes(parameter.text)) fail(parameter, `${parameter.text} is already in use`);
        parameters.push(parameter.text);
      } while (this.accept(','));
      this.expect(')');
    }
    this.expect('==', "'='");
    const body = complete(descend(this.expression()));
    this.expect(';', "';' after the definition");
    return { name, isConstant, parameters, body };
  }

  /** A term whose operators have at least this strength. */
  private *expression(least = 0): Parsing {
    let left = yield* this.operand();
    for (let strength; (strength = this.strength()) >= least;) {
      const operators = [];
      const operands = [left];
      while (this.strength() === strength) {
        operators.push(this.take());
        operands.push(yield this.expression(strength + 1));
      }
      left = { kind: LEVELS[strength][0], at: operators[0], operators, operands };
    }
    return left;
  }

  private strength(): number {
    const { kind, text } = this.peek();
    return STRENGTHS.get(kind === 'name' ? text : kind) ?? -1;
  }

  private *operand(): Parsing {
    const at = this.take();
    const { kind, text } = at;
    if (kind === '!' || kind === '-') return { kind, at, operand: yield this.expression(PREFIX) };
    if (kind === 'exists' || kind === 'forall') return yield* this.binder(kind, at);
    if (REPEATS.has(text) && this.peek().kind === 'name' && ['in', ','].includes(this.peek(1).kind))
      return yield* this.binder(REPEATS.get(text)!, at);
    if (kind === 'if') {
      const condition = yield this.expression();
      this.expectWord('then');
      const then = yield this.expression();
      this.expectWord('else');
      return { kind, at, condition, then, otherwise: yield this.expression() };
    }
    const target = yield* this.primary(at);
    const indices = yield* this.indices();
    return indices.length > 0 ? { kind: 'indexed', at, target, indices } : target;
  }

  private *primary(at: Token): Parsing {
    const { kind, text } = at;
    if (kind === 'name' && this.peek().kind === '(')
      return { kind: 'call', at, name: text, items: yield* this.items(this.take(), ')') };
    if (kind === 'name' || kind === 'number' || kind === 'true' || kind === 'false')
      return { kind, at, text };
    if (kind === '[') return { kind: 'list', at, items: yield* this.items(at, ']') };
    if (kind === '{') {
      const items = yield* this.items(at, '}');
      for (const item of items) {
        if (item.kind !== 'name') fail(item.at, 'a label is a name: numbers go in a list such as [1, 3, 5]');
        this.labels.add(item.text);
      }
      return { kind: 'list', at, items };
    }
    if (kind !== '(') this.refuse(at, "a variable, a number, a quantifier, '!' or '('");
    const inner = yield this.expression();
    this.close(at, ')');
    return inner;
  }

  private *items(opening: Token, closing: string): Parsing<Syntax[]> {
    const items = [];
    while (this.peek().kind !== closing && this.peek().kind !== 'end') {
      items.push(yield this.expression());
      if (!this.accept(',')) break;
    }
    this.close(opening, closing);
    return items;
  }

  private *indices(): Parsing<Syntax[]> {
    const indices = [];
    while (this.peek().kind === '[') {
      if (this.peek(1).kind === ']') this.refuse(this.peek(1), 'an index');
      for (const index of yield* this.items(this.take(), ']')) indices.push(index);
    }
    return indices;
  }

  /** A domain serves all the names since the one before. */
  private *binder(kind: Binder['kind'], at: Token): Parsing {
    const isQuantifier = kind === 'exists' || kind === 'forall';
    const targets: Target[] = [];
    let served = 0;
    do {
      const name = this.expect('name', 'a variable');
      targets.push({ name, indices: isQuantifier ? yield* this.indices() : [] });
      if (!this.accept('in')) continue;
      const domain = yield this.expression(RANGE);
      while (served < targets.length) targets[served++].domain = domain;
    } while (this.accept(',') || this.peek().kind === 'name');
    if (!isQuantifier && served < targets.length) this.refuse(this.peek(), "'in' and a range");
    const condition = this.accept('where') ? yield this.expression() : undefined;
    if (!isQuantifier || !['exists', 'forall'].includes(this.peek().kind))
      this.expect('.', isQuantifier ? "'.' after the quantifier's variables" : "':' after the range");
    // `sum i in 1..n: x[i] <= 3` compares the sum, as it would on paper.
    return { kind, at, targets, condition, body: yield this.expression(kind === 'total' ? PRODUCT : 0) };
  }

  private close(opening: Token, closing: string): void {
    if (this.peek().kind === 'end' || this.peek().kind === ';')
      fail(opening, `this '${opening.text}' is never closed`);
    this.expect(closing, `an operator or '${closing}'`);
  }

  private peek(ahead = 0): Token {
    return this.tokens[Math.min(this.position + ahead, this.tokens.length - 1)];
  }

  private take(): Token {
    this.position++;
    return this.peek(-1);
  }

  private accept(kind: string): boolean {
    return this.peek().kind === kind && Boolean(this.take());
  }

  private expect(kind: string, wanted = `'${kind}'`): Token {
    return this.peek().kind === kind ? this.take() : this.refuse(this.peek(), wanted);
  }

  private expectWord(word: string): void {
    if (this.peek().text !== word) this.refuse(this.peek(), `'${word}'`);
    this.take();
  }

  private refuse(token: Token, wanted: string): never {
    fail(
      token,
      token.kind === 'end'
        ? `the formula ends too early: expected ${wanted}`
        : `expected ${wanted}, not '${token.text}'`,
    );
  }
}
