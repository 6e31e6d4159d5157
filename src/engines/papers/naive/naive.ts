/**
 * The simple reference: tries both values of every variable in prefix order, and cuts a branch only when
 * a clause is false or all are true. It learns nothing and propagates nothing. Its options are the variants of
 * the naive solver in Beristain Oliden's thesis (2025), chapter 4.
 */
import type { Verdict } from '../../../certificates/verdict.js';
import { clauseOf, clausesOf, type Formula } from '../../../formula/formula.js';
import {
  type Literal,
  literalOf,
  negate,
  negative,
  positive,
  type Variable,
} from '../../../formula/literal.js';
import { findOccurrences, type Occurrences } from '../../../formula/occurrences.js';
import { blockSize, EXISTS, FORALL, variablesOf, winner } from '../../../formula/prefix.js';
import { SatSolver } from '../../../sat/solver.js';
import { type Context, count } from '../../../work/context.js';
import { readOptions } from '../../../work/options.js';
import type { Meter, Task } from '../../../work/task.js';
import { NAIVE_OPTIONS } from './options.js';

/** The matrix under the literals played so far. */
class Remainder {
  readonly played: Literal[] = [];
  private readonly occurrences: Occurrences;
  private readonly trueLiterals: Int32Array;
  private readonly notFalseLiterals: Int32Array;
  private openClauses: number;
  private falseClauses: number;

  constructor(
    private readonly formula: Formula,
    private readonly meter: Meter,
  ) {
    const { starts, clauseCount } = formula;
    this.occurrences = findOccurrences(formula);
    this.trueLiterals = new Int32Array(clauseCount);
    this.notFalseLiterals = starts.subarray(1, clauseCount + 1).map((end, clause) => end - starts[clause]);
    this.openClauses = clauseCount;
    this.falseClauses = this.notFalseLiterals.filter((count) => count === 0).length;
  }

  get truth(): boolean | undefined {
    if (this.falseClauses > 0) return false;
    return this.openClauses === 0 ? true : undefined;
  }

  play(literal: Literal): void {
    this.played.push(literal);
    for (const clause of this.clausesWith(literal)) if (this.trueLiterals[clause]++ === 0) this.openClauses--;
    for (const clause of this.clausesWith(negate(literal))) {
      if (--this.notFalseLiterals[clause] === 0) this.falseClauses++;
    }
  }

  takeBack(): Literal {
    const literal = this.played.pop()!;
    for (const clause of this.clausesWith(literal)) if (--this.trueLiterals[clause] === 0) this.openClauses++;
    for (const clause of this.clausesWith(negate(literal))) {
      if (this.notFalseLiterals[clause]++ === 0) this.falseClauses--;
    }
    return literal;
  }

  /** Whether the variable is in a clause that is not true yet. */
  occurs(variable: Variable): boolean {
    return [positive(variable), negative(variable)].some((literal) =>
      this.clausesWith(literal).some((clause) => this.trueLiterals[clause] === 0),
    );
  }

  /** What is left of a clause that the latest move has shortened to universals only, if there is one. */
  universalClause(): Literal[] | undefined {
    const { formula, played } = this;
    if (played.length === 0) return undefined;
    for (const clause of this.clausesWith(negate(played[played.length - 1]))) {
      if (this.trueLiterals[clause] > 0) continue;
      const left = [...clauseOf(formula, clause)].filter((literal) => literal >> 1 > played.length);
      this.meter.ticks += 10 + formula.starts[clause + 1] - formula.starts[clause];
      if (left.every((literal) => formula.player[literal >> 1] === FORALL)) return left;
    }
    return undefined;
  }

  private clausesWith(literal: Literal): Int32Array {
    const { starts, clauses } = this.occurrences;
    this.meter.ticks += 5 + starts[literal + 1] - starts[literal];
    return clauses.subarray(starts[literal], starts[literal + 1]);
  }
}

/** The answer under the moves played, and the winner's further moves where it needs any. */
interface Leaf {
  readonly truth: boolean;
  readonly rest?: readonly Literal[];
}

export function* naive(formula: Formula, { meter, stats, settings }: Context): Task<Verdict> {
  const options = readOptions(NAIVE_OPTIONS, settings);
  const { blocks, player, depth } = formula;
  const remainder = new Remainder(formula, meter);
  const { played } = remainder;
  const solver = options.sat || options.checkMatrix ? yield* solverFor(formula, meter) : undefined;
  /** By variable: 1 while its other value is yet to be tried. */
  const hasOther = new Uint8Array(formula.variableCount + 1);

  function* leaf(): Task<Leaf | undefined> {
    if (remainder.truth !== undefined) return { truth: remainder.truth };
    const lost = options.simplify && remainder.universalClause();
    if (lost) return { truth: false, rest: lost.map(negate) };
    const block = blocks[depth[played.length + 1]];
    const isHandedOver = options.sat && block === blocks.at(-1) && block.player === EXISTS;
    if (!solver || block.first <= played.length || !(isHandedOver || options.checkMatrix)) return undefined;
    count(stats, 'naive.satCalls');
    meter.ticks += played.length;
    if (!(yield* solver.solve(played))) return { truth: false };
    if (!isHandedOver) return undefined;
    return {
      truth: true,
      rest: variablesOf(block).map((variable) => literalOf(variable, solver.modelValue(positive(variable)))),
    };
  }

  for (let leaves = 1; ; leaves++) {
    let end: Leaf | undefined;
    while (!(end = yield* leaf())) {
      const variable = played.length + 1;
      hasOther[variable] = !options.simplify || remainder.occurs(variable) ? 1 : 0;
      remainder.play(negative(variable));
      if (meter.due) yield;
    }
    stats['naive.leaves'] = leaves;
    const { truth, rest = [] } = end;
    // The loser goes back to its latest variable that has a value left to try.
    const retry =
      1 + played.findLastIndex((literal) => hasOther[literal >> 1] && player[literal >> 1] !== winner(truth));
    if (retry === 0) {
      const outerSize = blocks.length > 0 ? blockSize(blocks[0]) : 0;
      return { truth, move: [...played, ...rest].filter((literal) => literal >> 1 <= outerSize) };
    }
    while (played.length >= retry) {
      remainder.takeBack();
      if (meter.due) yield;
    }
    hasOther[retry] = 0;
    remainder.play(positive(retry));
    if (meter.due) yield;
  }
}

function* solverFor(formula: Formula, meter: Meter): Task<SatSolver> {
  const solver = new SatSolver(meter);
  for (const clause of clausesOf(formula)) {
    solver.addClause(clause);
    if (meter.due) yield;
  }
  return solver;
}
