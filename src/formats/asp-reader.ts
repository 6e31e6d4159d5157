/** Reads the part of clingo's language that `Program` holds: normal rules, comparisons, and choices without a body. */
import {
  type Atom,
  type Choice,
  type Comparison,
  isVariable,
  type Program,
  type Relation,
  type Rule,
  type Term,
  term,
  variablesIn,
} from '../formula/logic-program.js';
import { quoted } from '../formula/named-literals.js';
import { InputError } from '../work/errors.js';
import { collecting } from './collecting.js';
import type { Reader } from './reader.js';
import { decoding } from './text.js';

const MAX_PROGRAM_BYTES = 2 ** 22;
const MAX_NESTING = 100;
const MAX_BODY = 100;

const TOKEN = /(\s+|%\*[^]*?\*%|%(?!\*)[^\r\n]*)|[a-zA-Z]\w*|_\b|-?\d+|:-|\.\.|[!<>=]=|<>|[^]/uy;
const RELATIONS = new Map<string, Relation>([
  ...(['=', '!=', '<', '<=', '>', '>='] as const).map((relation) => [relation, relation] as const),
  ['==', '='],
  ['<>', '!='],
]);
const UNSUPPORTED = /^([-+*/#"|]|-\d+|\.\.)$/;
const INTEGER = /^-?\d+$/;

export function aspReader(): Reader<Program> {
  return decoding(
    collecting((bytes) => new Parser(new TextDecoder().decode(bytes)).program(), MAX_PROGRAM_BYTES),
  );
}

class Parser {
  /** Empty at the end of the text. */
  private token = '';
  private line = 1;
  private at = 0;
  /** The variables of the current statement, renamed so that `_` can have a name of its own each time. */
  private readonly variables = new Map<string, string>();

  constructor(private readonly text: string) {
    this.advance();
  }

  program(): Program {
    const rules: Rule[] = [];
    const choices: Choice[] = [];
    while (this.token !== '') {
      this.variables.clear();
      if (this.token === '{' || INTEGER.test(this.token)) choices.push(this.choice());
      else rules.push(this.rule(this.token === ':-' ? undefined : this.atom(), ':-'));
      this.expect('.');
    }
    return { comments: [], rules, choices };
  }

  private choice(): Choice {
    const least = this.token === '{' ? 0 : Number(this.integer());
    this.expect('{');
    const elements: Rule[] = [];
    do elements.push(this.rule(this.atom(), ':'));
    while (this.accept(';'));
    this.expect('}');
    const most = INTEGER.test(this.token) ? Number(this.integer()) : Infinity;
    if (this.token === ':-') this.fail('a choice with a body is not supported');
    return { least, most, elements };
  }

  private rule(head: Atom | undefined, neck: string): Rule {
    const positive: Atom[] = [];
    const negative: Atom[] = [];
    const comparisons: Comparison[] = [];
    for (let count = 0; this.accept(count === 0 ? neck : ','); count++) {
      if (count === MAX_BODY) this.fail(`a body of more than ${MAX_BODY} literals, which is the limit`);
      if (this.accept('not')) {
        negative.push(this.atom());
        continue;
      }
      const left = this.term(0);
      const relation = RELATIONS.get(this.token);
      if (relation) {
        this.advance();
        comparisons.push({ left, relation, right: this.term(0) });
      } else if (isVariable(left) || INTEGER.test(left.name)) this.unexpected('a comparison');
      else positive.push(left);
    }
    const bound = new Set(variablesIn(positive));
    const used = [
      ...(head ? [head] : []),
      ...negative,
      ...comparisons.flatMap(({ left, right }) => [left, right]),
    ];
    const unsafe = variablesIn(used).find((name) => !bound.has(name));
    if (unsafe) {
      if (UNSUPPORTED.test(this.token)) this.unexpected('');
      const [written] = [...this.variables].find(([, name]) => name === unsafe)!;
      this.fail(`the variable ${written.split(' ')[0]} is unsafe: it occurs in no positive atom of the body`);
    }
    return { head, positive, negative, comparisons };
  }

  private atom(): Atom {
    return /^[a-z]/.test(this.token) ? this.term(0) : this.unexpected('an atom');
  }

  private term(depth: number): Term {
    if (depth > MAX_NESTING) this.fail(`terms nest deeper than ${MAX_NESTING}, which is the limit`);
    if (INTEGER.test(this.token)) return term(this.integer());
    if (!/^[a-zA-Z_]/.test(this.token) || this.token === 'not') this.unexpected('a term');
    const name = this.advance();
    if (!/^[a-z]/.test(name)) return this.variable(name === '_' ? `_ ${this.variables.size}` : name);
    const terms: Term[] = [];
    while (this.accept(terms.length === 0 ? '(' : ',')) terms.push(this.term(depth + 1));
    if (terms.length > 0) this.expect(')');
    return term(name, terms);
  }

  private variable(written: string): Term {
    if (!this.variables.has(written)) this.variables.set(written, `X${this.variables.size + 1}`);
    return term(this.variables.get(written)!);
  }

  private integer(): string {
    if (Math.abs(Number(this.token)) >= 2 ** 31) this.fail(`an integer is beyond ${2 ** 31 - 1}`);
    return String(Number(this.advance()));
  }

  private accept(token: string): boolean {
    return this.token === token && this.advance() !== '';
  }

  private expect(token: string): void {
    if (!this.accept(token)) this.unexpected(`'${token}'`);
  }

  /** Returns the token that it leaves. */
  private advance(): string {
    const left = this.token;
    for (;;) {
      TOKEN.lastIndex = this.at;
      const [token = '', blank] = TOKEN.exec(this.text) ?? [];
      this.at += token.length;
      this.token = token;
      if (token === '%') this.fail('a comment is never closed');
      if (blank === undefined) return left;
      this.line += blank.match(/\r\n|\r|\n/g)?.length ?? 0;
    }
  }

  private unexpected(wanted: string): never {
    if (this.token === '') this.fail('the file ends inside a statement');
    if (!UNSUPPORTED.test(this.token)) this.fail(`expected ${wanted}, not ${quoted(this.token)}`);
    this.fail(
      `${quoted(this.token)}: arithmetic, intervals, strings, disjunction and directives are not supported`,
    );
  }

  private fail(message: string): never {
    throw new InputError(message, this.line);
  }
}
