import { copyInto } from '../collections/copy.js';
import { IntMap } from '../collections/int-map.js';
import { grown, IntVector } from '../collections/int-vector.js';
import { sortRange } from '../collections/sort.js';
import { described, listOf, warnOfExtra } from '../work/arguments.js';
import { InputError } from '../work/errors.js';
import type { Formula } from './formula.js';
import type { Literal, Variable } from './literal.js';
import { createPrefix, EXISTS, FORALL, type Player } from './prefix.js';

export const MAX_VARIABLE_NUMBER = 2 ** 31 - 1;

/** Numbers below this are looked up in an array; larger ones are hashed, so that sparse numbering is cheap. */
const DIRECT_NUMBERS = 1 << 22;

const PLAYERS = new Map<unknown, Player>([
  [EXISTS, EXISTS],
  ['exists', EXISTS],
  [FORALL, FORALL],
  ['forall', FORALL],
]);

type Numbers = number | Iterable<number>;

/**
 * Builds a formula from DIMACS-style numbers, outermost block first. It renumbers the variables densely,
 * drops tautologies and repeated literals, and makes free variables existential and outermost.
 */
export class FormulaBuilder {
  /** Clauses ended so far, tautologies included. */
  clausesGiven = 0;
  largestNumber = 0;

  private readonly runs: { player: Player; size: number }[] = [];
  private boundCount = 0;
  private readonly numbers = new IntVector();
  private direct = new Int32Array(64);
  private readonly hashed = new IntMap();
  private readonly starts = new IntVector();
  private readonly literals = new IntVector();
  /** By literal: one more than the index of the last given clause that held it. */
  private seenIn = new Int32Array(64);
  private tautology = false;

  constructor(...extra: []) {
    warnOfExtra('new FormulaBuilder', extra);
    this.numbers.push(0);
    this.starts.push(0);
  }

  exists(...numbers: Numbers[]): this {
    return this.quantify(EXISTS, listOf('exists', numbers));
  }

  forall(...numbers: Numbers[]): this {
    return this.quantify(FORALL, listOf('forall', numbers));
  }

  /** Adds a clause of signed numbers. */
  clause(...signedNumbers: Numbers[]): this {
    return this.addClause(listOf('clause', signedNumbers));
  }

  quantify(player: Player | 'exists' | 'forall', ...numbers: Numbers[]): this {
    const known = PLAYERS.get(player);
    if (known === undefined) throw new InputError(`expected 'exists' or 'forall', not ${described(player)}`);
    for (const number of listOf('quantify', numbers)) this.bind(known, checked(number, 1));
    return this;
  }

  addClause(signedNumbers: ArrayLike<number> | Iterable<number>): this;
  addClause(...given: unknown[]): this {
    if (given.length === 0) throw new InputError('addClause takes a list of literals');
    const isIndexed = given.length === 1 && typeof given[0] === 'object' && 'length' in (given[0] ?? {});
    const signedNumbers = (isIndexed ? given[0] : listOf('addClause', given)) as ArrayLike<number>;
    for (let i = 0; i < signedNumbers.length; i++) checked(signedNumbers[i], -MAX_VARIABLE_NUMBER);
    for (let i = 0; i < signedNumbers.length; i++) this.addSigned(signedNumbers[i]);
    this.endClause();
    return this;
  }

  /** @internal Appends one variable to the prefix. */
  bind(player: Player, number: number): void {
    if (this.lookUp(number) !== 0) throw new InputError(`variable ${number} is already in use`);
    if (this.freeCount > 0) throw new InputError('the prefix must come before clauses with free variables');
    const { runs } = this;
    if (runs.length === 0 || runs[runs.length - 1].player !== player) runs.push({ player, size: 0 });
    runs[runs.length - 1].size++;
    this.boundCount = this.introduce(number);
  }

  /** @internal The position of this number among the variables met so far, from 1; 0 if it is new. */
  lookUp(number: number): Variable {
    if (number < this.direct.length) return this.direct[number];
    return number < DIRECT_NUMBERS ? 0 : this.hashed.get(number);
  }

  /** @internal Appends a literal `2 * number + sign` to the open clause. */
  addLiteral(literal: Literal): void {
    this.addSigned(literal & 1 ? -(literal >> 1) : literal >> 1);
  }

  /** @internal Appends a signed number to the open clause. */
  addSigned(signed: number): void {
    const number = signed < 0 ? -signed : signed;
    const literal = 2 * (this.lookUp(number) || this.introduce(number)) + (signed < 0 ? 1 : 0);
    const stamp = this.clausesGiven + 1;
    if (this.seenIn[literal] === stamp) return;
    if (this.seenIn[literal ^ 1] === stamp) this.tautology = true;
    this.seenIn[literal] = stamp;
    this.literals.push(literal);
  }

  /** @internal Adds a whole clause of signed numbers, unless one of them is new. It overwrites the vector. */
  addIfKnown({ data, length }: IntVector): boolean {
    const { direct, seenIn, literals } = this;
    for (let i = 0; i < length; i++) {
      const number = data[i] < 0 ? -data[i] : data[i];
      if (number >= direct.length || direct[number] === 0) return false;
      data[i] = 2 * direct[number] + (data[i] >>> 31);
    }
    literals.reserve(length);
    const stamp = this.clausesGiven + 1;
    const own = literals.data;
    let end = literals.length;
    for (let i = 0; i < length; i++) {
      const literal = data[i];
      if (seenIn[literal] === stamp) continue;
      if (seenIn[literal ^ 1] === stamp) this.tautology = true;
      seenIn[literal] = stamp;
      own[end++] = literal;
    }
    literals.length = end;
    this.endClause();
    return true;
  }

  /** @internal */
  endClause(): void {
    this.clausesGiven++;
    if (this.tautology) this.literals.length = this.starts.last();
    else this.starts.push(this.literals.length);
    this.tautology = false;
  }

  /** @internal */
  get variableCount(): number {
    return this.numbers.length - 1;
  }

  /** @internal */
  get blockCount(): number {
    return this.runs.length;
  }

  /** @internal */
  get freeCount(): number {
    return this.variableCount - this.boundCount;
  }

  /** @internal The number of a variable that no given clause holds, or 0. */
  findUnused(): number {
    const unused = (_: number, variable: Variable): boolean =>
      variable > 0 && this.seenIn[2 * variable] === 0 && this.seenIn[2 * variable + 1] === 0;
    return this.numbers.view().find(unused) ?? 0;
  }

  /** The formula so far. The builder stays usable. */
  build(...extra: []): Formula {
    warnOfExtra('build', extra);
    // Only appends follow, so the formula can share the arrays unless it has to renumber them.
    return this.formulaOver(this.freeCount > 0 ? this.literals.toArray() : this.literals.view());
  }

  /** @internal As `build`, but with no copy of the literals. The builder is used up. */
  finish(): Formula {
    return this.formulaOver(this.literals.view());
  }

  private formulaOver(literals: Int32Array): Formula {
    const { freeCount } = this;
    return {
      ...createPrefix([{ player: EXISTS, size: freeCount }, ...this.runs]),
      clauseCount: this.starts.length - 1,
      starts: this.starts.view(),
      literals,
      numbers: freeCount > 0 ? this.moveFreeToFront(literals) : this.numbers.view(),
      freeCount,
      declared: { variables: this.largestNumber, clauses: this.clausesGiven },
    };
  }

  private introduce(number: number): Variable {
    const variable = this.numbers.length;
    this.numbers.push(number);
    if (2 * variable + 2 > this.seenIn.length) this.seenIn = grown(this.seenIn, 2 * variable + 2);
    if (number > this.largestNumber) this.largestNumber = number;
    if (number < DIRECT_NUMBERS) {
      if (number >= this.direct.length) this.direct = grown(this.direct, 1 << (32 - Math.clz32(number)));
      this.direct[number] = variable;
    } else this.hashed.set(number, variable);
    return variable;
  }

  /** Renumbers `literals` so that the free variables come first, by rising number. Returns the new `numbers`. */
  private moveFreeToFront(literals: Int32Array): Int32Array {
    const old = this.numbers.view();
    const numbers = new Int32Array(old.length);
    copyInto(numbers, old.subarray(this.boundCount + 1), 1);
    sortRange(numbers, 1, this.freeCount + 1);
    copyInto(numbers, old.subarray(1, this.boundCount + 1), this.freeCount + 1);
    const renamed = new Int32Array(old.length);
    for (let variable = 1; variable < numbers.length; variable++)
      renamed[this.lookUp(numbers[variable])] = 2 * variable;
    for (let i = 0; i < literals.length; i++) literals[i] = renamed[literals[i] >> 1] | (literals[i] & 1);
    return numbers;
  }
}

function checked(value: number, least: number): number {
  if (Number.isInteger(value) && value !== 0 && value >= least && value <= MAX_VARIABLE_NUMBER) return value;
  throw new InputError(`${described(value)} is not a ${least > 0 ? 'variable' : 'literal'}`);
}
