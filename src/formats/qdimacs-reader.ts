/** The grammar of QDIMACS and DIMACS, with the deviations that real files have. */
import { IntVector } from '../collections/int-vector.js';
import { FormulaBuilder } from '../formula/builder.js';
import type { Formula } from '../formula/formula.js';
import { EXISTS, FORALL, type Player } from '../formula/prefix.js';
import { InputError, pastLimit } from '../work/errors.js';
import { DimacsScanner, scanPlainLine } from './dimacs-scanner.js';
import { MAX_BLOCKS, MAX_LITERALS, MAX_VARIABLES, type Reader, type ReadOptions } from './reader.js';

const HEADER_FORM = "the header reads 'p cnf VARIABLES CLAUSES'";
const LONGEST_PLAIN_CLAUSE = 256;

type Place = 'start' | 'header' | 'prefix' | 'block' | 'matrix' | 'trailer';

export class QdimacsReader extends DimacsScanner implements Reader {
  private readonly builder = new FormulaBuilder();
  private place: Place = 'start';
  private readonly header: (string | number)[] = [];
  private declared?: { variables: number; clauses: number };
  /** The largest number that the header allows, until one has been reported. */
  private variableBound = Infinity;
  private player?: Player;
  private blockLine = 0;
  private blockSize = 0;
  /** By variable: the line that binds it. */
  private readonly boundOn = new IntVector();
  private literalCount = 0;
  private clauseStart = 0;
  private clauseLine = 0;
  private freeReported = false;
  private readonly plainClause = new IntVector(LONGEST_PLAIN_CLAUSE);

  constructor(private readonly options: ReadOptions = {}) {
    super();
    this.boundOn.push(0);
  }

  finish(): Formula {
    this.endToken();
    const endsInsideLine = this.lineStarted;
    this.onLineEnd();
    if (this.place === 'start') throw new InputError(`no header: ${HEADER_FORM}`);
    if (this.place === 'block')
      this.fail('the file ends inside a quantifier block: truncated', this.blockLine);
    if (this.inClause) this.endLastClause(endsInsideLine);
    this.checkClauseCount();
    if (this.options.strict) this.checkPrefixStrictly();
    const formula = this.builder.finish();
    return { ...formula, declared: this.declared ?? formula.declared };
  }

  /** Takes the clauses about which there is nothing to say: within every count, and with no new variable. */
  protected override takeLines(chunk: Uint8Array, at: number): number {
    if (this.place !== 'matrix' || this.inClause) return at;
    const { builder, plainClause } = this;
    const mostClauses = Math.min(MAX_LITERALS, this.options.ignoreHeader ? Infinity : this.declared!.clauses);
    while (builder.clausesGiven < mostClauses && this.literalCount < MAX_LITERALS - LONGEST_PLAIN_CLAUSE) {
      const next = scanPlainLine(chunk, at, plainClause);
      if (next === 0 || !builder.addIfKnown(plainClause)) break;
      this.clauseStart = this.literalCount += plainClause.length;
      this.line++;
      at = next;
    }
    return at;
  }

  protected onInteger(value: number): void {
    if (this.place === 'matrix') {
      if (value === 0) this.endClause();
      else this.addLiteral(value);
    } else if (this.place === 'block') this.addToBlock(value);
    else if (this.place === 'header') this.addToHeader(value);
    else if (this.place === 'trailer') {
      if (value !== 0) this.fail("a clause follows the end mark '%'");
    } else {
      this.requireHeader();
      this.place = 'matrix';
      this.onInteger(value);
    }
  }

  protected onWord(word: string): void {
    if (word === 'c' && !this.inClause && this.place !== 'block') {
      this.forbid('a comment follows other text');
      this.skipLine();
    } else if (this.place === 'header') this.addToHeader(word);
    else if (word === 'p' && !this.inClause) {
      if (this.place !== 'start') this.fail('a second header, or a header after the formula has begun');
      this.place = 'header';
    } else if (word === 'e' || word === 'a') this.beginBlock(word === 'e' ? EXISTS : FORALL);
    else if (word === 'd') this.fail('DQDIMACS dependency lines are not supported');
    else if (word === '%' && !this.lineStarted && !this.inClause && this.place === 'matrix') {
      this.forbid("the end mark '%'");
      this.place = 'trailer';
    } else this.fail(`${word} is not a ${this.place === 'block' ? 'variable' : 'literal'}`);
  }

  protected onComment(): void {
    if (this.place !== 'start') this.forbid('a comment follows the header');
  }

  protected onLineEnd(): void {
    if (this.place !== 'header') return;
    const [format, variables, clauses] = this.header;
    if (format !== 'cnf' || !isCount(variables) || !isCount(clauses)) this.fail(HEADER_FORM);
    this.declared = { variables, clauses };
    if (!this.options.ignoreHeader) this.variableBound = variables;
    this.place = 'prefix';
  }

  private get inClause(): boolean {
    return this.literalCount > this.clauseStart;
  }

  private addToHeader(token: string | number): void {
    if (this.header.push(token) > 3) this.fail(HEADER_FORM);
  }

  private requireHeader(): void {
    if (this.place === 'start' && !this.options.ignoreHeader) {
      this.fail(`no header: ${HEADER_FORM} (--ignore-header reads the file without one)`);
    }
  }

  private beginBlock(player: Player): void {
    this.requireHeader();
    if (this.place === 'block') this.fail('the quantifier block does not end with 0', this.blockLine);
    if (this.place === 'matrix' || this.place === 'trailer')
      this.fail('the prefix must come before the clauses');
    if (player === this.player) this.forbid('two neighbouring blocks have the same quantifier');
    this.place = 'block';
    this.player = player;
    this.blockLine = this.line;
    this.blockSize = 0;
  }

  private addToBlock(number: number): void {
    if (number === 0) {
      if (this.blockSize === 0) this.forbid('an empty quantifier block');
      this.place = 'prefix';
      return;
    }
    if (number < 0) this.fail(`a prefix holds variables, not literals such as ${number}`);
    const earlier = this.builder.lookUp(number);
    if (earlier !== 0) this.fail(`variable ${number} is already bound on line ${this.boundOn.data[earlier]}`);
    this.builder.bind(this.player!, number);
    this.boundOn.push(this.line);
    this.blockSize++;
    if (this.builder.blockCount > MAX_BLOCKS) throw pastLimit(MAX_BLOCKS, 'blocks', this.line);
    this.checkNewVariable(number);
  }

  private addLiteral(signed: number): void {
    const { builder } = this;
    const known = builder.variableCount;
    builder.addSigned(signed);
    this.clauseLine = this.line;
    if (++this.literalCount > MAX_LITERALS) throw pastLimit(MAX_LITERALS, 'literals', this.line);
    if (builder.variableCount === known) return;
    this.checkNewVariable(Math.abs(signed));
    if (this.boundOn.length === 1 || this.freeReported) return;
    this.freeReported = true;
    this.warn(`variable ${Math.abs(signed)} is free; free variables count as existential and outermost`);
  }

  private checkNewVariable(number: number): void {
    if (this.builder.variableCount > MAX_VARIABLES) throw pastLimit(MAX_VARIABLES, 'variables', this.line);
    if (number <= this.variableBound) return;
    this.suspect(`variable ${number} is above the header's ${this.variableBound}`);
    this.variableBound = Infinity;
  }

  private endClause(): void {
    if (!this.inClause) this.forbid('an empty clause');
    this.builder.endClause();
    this.clauseStart = this.literalCount;
    if (this.builder.clausesGiven > MAX_LITERALS) throw pastLimit(MAX_LITERALS, 'clauses', this.line);
    if (this.builder.clausesGiven - 1 === this.declared?.clauses && !this.options.ignoreHeader) {
      this.suspect(`more clauses than the header's ${this.declared.clauses}`);
    }
  }

  /** A last clause may lack its 0 if its line is whole and the header expects no more. */
  private endLastClause(endsInsideLine: boolean): void {
    const missing = (this.declared?.clauses ?? 0) - this.builder.clausesGiven;
    if (endsInsideLine || missing > 1) {
      const short = missing > 0 ? ` and ${missing} short of the header` : '';
      this.fail(`the file ends inside a clause${short}: truncated`, this.clauseLine);
    }
    this.suspect('the last clause does not end with 0', this.clauseLine);
    this.builder.endClause();
  }

  private checkClauseCount(): void {
    const { clausesGiven } = this.builder;
    if (this.options.strict && clausesGiven === 0) throw new InputError('no clauses (refused by --strict)');
    if (!this.declared || clausesGiven >= this.declared.clauses || this.options.ignoreHeader) return;
    const counts = `${clausesGiven} of ${this.declared.clauses} clauses`;
    throw new InputError(`only ${counts}: the file may be truncated (--ignore-header accepts it)`);
  }

  private checkPrefixStrictly(): void {
    if (this.player === FORALL) this.forbid('the innermost block is universal', this.blockLine);
    const unused = this.builder.findUnused();
    if (unused === 0) return;
    this.forbid(
      `variable ${unused} is bound but in no clause`,
      this.boundOn.data[this.builder.lookUp(unused)],
    );
  }

  private warn(message: string, line = this.line): void {
    this.options.onWarning?.({ message, line });
  }

  /** A harmless deviation from QDIMACS 1.1. */
  private forbid(what: string, line = this.line): void {
    if (this.options.strict) this.fail(`${what} (refused by --strict)`, line);
  }

  /** A deviation that may hide a mistake. */
  private suspect(what: string, line = this.line): void {
    this.forbid(what, line);
    this.warn(what, line);
  }
}

function isCount(token: string | number | undefined): token is number {
  return typeof token === 'number' && token >= 0;
}
