/**
 * Searches for paths from both literals of 16 variables at once, one bit for each start. A path runs from clause
 * to clause through connectors: the existentials to the right of its start. A resolution path (Slivovsky and
 * Szeider, "Quantifier Reordering for QBF", 2016) also flips each connector's sign, and leaves a clause by
 * another literal than it entered.
 */
import { IntVector } from '../../collections/int-vector.js';
import type { Formula } from '../../formula/formula.js';
import { type Literal, negative, positive, type Variable } from '../../formula/literal.js';
import { findOccurrences, type Occurrences } from '../../formula/occurrences.js';
import { EXISTS, type Player } from '../../formula/prefix.js';
import type { Meter, Task } from '../../work/task.js';
import type { Rows } from './rows.js';

/** How the literals of two variables must be joined for one to depend on the other. */
export type PathRule = 'triangle' | 'quadrangle' | 'resolution';

/** Source `i` has bit `i` for its positive literal and bit `i + BATCH` for its negative one. */
const BATCH = 16;
const BOTH_SIGNS = 1 | (1 << BATCH);

function swapSigns(mask: number): number {
  return (mask << BATCH) | (mask >>> BATCH);
}

/** Bit `i`: whether the paths from source `i` to a variable's two literals make a dependency. */
export function joinedSources(
  rule: PathRule,
  source: Player,
  toPositive: number,
  toNegative: number,
): number {
  let mask = toPositive & swapSigns(toNegative);
  if (rule === 'triangle' && source === EXISTS) {
    mask = (toPositive | toNegative) & swapSigns(toPositive | toNegative);
  } else if (rule === 'triangle') mask |= toPositive & toNegative;
  return (mask | (mask >>> BATCH)) & ((1 << BATCH) - 1);
}

/** The mask of one source whose positive or negative literal has a path. */
export function sourceMask(fromPositive: number, fromNegative: number): number {
  return fromPositive | (fromNegative << BATCH);
}

class PathSearch {
  private readonly occurrences: Occurrences;
  private readonly resolving: boolean;
  private sources: readonly Variable[] = [];
  /** By literal: the starts with a path that ends in it. */
  private readonly reached: Int32Array;
  /** By literal: the starts that have entered its clauses through it, and those that are about to. */
  private readonly entered: Int32Array;
  private readonly entering: Int32Array;
  /** By clause: the starts that have entered it through at least one literal, and through at least two. */
  private readonly once: Int32Array;
  private readonly twice: Int32Array;
  private readonly isQueued: Uint8Array;
  // The search goes in layers, so that starts which arrive together are passed on together.
  private readonly literalQueue = new IntVector();
  private readonly clauseQueue = new IntVector();
  private scanning = false;
  private readonly visitedVariables = new IntVector();
  private readonly visitedClauses = new IntVector();
  private readonly dependants = new IntVector();

  constructor(
    private readonly formula: Formula,
    private readonly rule: PathRule,
    private readonly meter: Meter,
  ) {
    const literalCount = 2 * formula.variableCount + 2;
    this.occurrences = findOccurrences(formula);
    this.resolving = rule === 'resolution';
    this.reached = new Int32Array(literalCount);
    this.entered = new Int32Array(literalCount);
    this.entering = new Int32Array(literalCount);
    this.once = new Int32Array(formula.clauseCount);
    this.twice = new Int32Array(formula.clauseCount);
    this.isQueued = new Uint8Array(formula.clauseCount);
    meter.ticks += formula.literals.length;
  }

  /** The sources are one player's, in prefix order. */
  start(sources: readonly Variable[]): void {
    this.sources = sources;
    sources.forEach((variable, index) => {
      this.schedule(positive(variable), 1 << index);
      this.schedule(negative(variable), 1 << (index + BATCH));
    });
  }

  /** Works until the search ends, or the meter is due. Tells whether it has ended. */
  advance(): boolean {
    const { literalQueue, clauseQueue, meter } = this;
    while (literalQueue.length + clauseQueue.length > 0) {
      if ((this.scanning ? clauseQueue : literalQueue).length === 0) this.scanning = !this.scanning;
      if (meter.spend(this.scanning ? this.scan(clauseQueue.pop()) : this.enter(literalQueue.pop())))
        return false;
    }
    return true;
  }

  /** Stores the sources' rows and forgets the search. */
  finish(rows: Rows, rowOf: Int32Array): void {
    const { sources, reached, dependants } = this;
    const { player } = this.formula;
    const source = player[sources[0]] as Player;
    dependants.clear();
    for (const variable of this.visitedVariables.view()) {
      const mask = joinedSources(this.rule, source, reached[2 * variable], reached[2 * variable + 1]);
      if (mask === 0 || player[variable] === source) continue;
      dependants.push(variable);
      dependants.push(mask);
    }
    const { data, length } = dependants;
    for (let index = 0; index < sources.length; index++) {
      for (let i = 0; i < length; i += 2) if ((data[i + 1] >> index) & 1) rows.add(data[i]);
      rowOf[sources[index]] = rows.finish();
    }
    this.meter.ticks += 2 * length + 2 * this.visitedVariables.length + (this.visitedClauses.length >> 1);
    this.forget();
  }

  private forget(): void {
    const { reached, entered, visitedVariables, visitedClauses } = this;
    visitedVariables.pushAll(this.sources);
    while (visitedVariables.length > 0) {
      const literal = 2 * visitedVariables.pop();
      reached[literal] = reached[literal + 1] = entered[literal] = entered[literal + 1] = 0;
    }
    while (visitedClauses.length > 0) {
      const clause = visitedClauses.pop();
      this.once[clause] = this.twice[clause] = 0;
    }
  }

  private schedule(literal: Literal, starts: number): void {
    const fresh = starts & ~this.entered[literal];
    if (fresh !== 0 && this.entering[literal] === 0) this.literalQueue.push(literal);
    this.entering[literal] |= fresh;
  }

  private enter(literal: Literal): number {
    const { once, twice, isQueued, resolving } = this;
    const { starts, clauses } = this.occurrences;
    const mask = this.entering[literal];
    this.entering[literal] = 0;
    this.entered[literal] |= mask;
    const end = starts[literal + 1];
    for (let i = starts[literal]; i < end; i++) {
      const clause = clauses[i];
      if ((mask & ~twice[clause]) === 0) continue;
      if (once[clause] === 0) this.visitedClauses.push(clause);
      twice[clause] |= resolving ? once[clause] & mask : mask;
      once[clause] |= mask;
      if (isQueued[clause] === 0) this.clauseQueue.push(clause);
      isQueued[clause] = 1;
    }
    return 1 + end - starts[literal];
  }

  private scan(clause: number): number {
    const { reached, entered, sources } = this;
    const { starts, literals, player } = this.formula;
    const once = this.once[clause];
    const twice = this.twice[clause];
    const lastSource = sources[sources.length - 1];
    this.isQueued[clause] = 0;
    const end = starts[clause + 1];
    for (let i = starts[clause]; i < end; i++) {
      const literal = literals[i];
      const variable = literal >> 1;
      let fresh = (twice | (once & ~entered[literal])) & ~reached[literal];
      if (fresh !== 0 && variable <= lastSource) fresh &= this.startsBefore(variable);
      if (fresh === 0) continue;
      if ((reached[literal] | reached[literal ^ 1]) === 0) this.visitedVariables.push(variable);
      reached[literal] |= fresh;
      if (player[variable] !== EXISTS) continue;
      this.schedule(literal ^ 1, fresh);
      if (!this.resolving) this.schedule(literal, fresh);
    }
    return 1 + end - starts[clause];
  }

  private startsBefore(variable: Variable): number {
    let mask = 0;
    for (let index = 0; this.sources[index] < variable; index++) mask |= BOTH_SIGNS << index;
    return mask;
  }
}

/**
 * Fills `rowOf` for the sources, which are one player's, in prefix order. A path to an existential may also
 * pass through it, so for universal sources this is the reflexive form of the rule.
 */
export function* searchPaths(
  formula: Formula,
  rule: PathRule,
  sources: readonly Variable[],
  rows: Rows,
  rowOf: Int32Array,
  meter: Meter,
): Task<void> {
  if (sources.length === 0) return;
  const search = new PathSearch(formula, rule, meter);
  for (let first = 0; first < sources.length; first += BATCH) {
    search.start(sources.slice(first, first + BATCH));
    while (!search.advance()) yield;
    search.finish(rows, rowOf);
  }
}
