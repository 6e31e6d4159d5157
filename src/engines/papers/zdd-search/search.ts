/**
 * FZQSAT (GhasemZadeh, Klotz and Meinel, "FZQSAT: A QSAT solver for QBFs in prenex NNF"): splits on the
 * outermost variable. Equal clause sets are the same edge, so a subproblem is recognised at no cost.
 */
import type { Verdict } from '../../../certificates/verdict.js';
import { EMPTY_CLAUSE, NO_CLAUSES } from '../../../diagrams/clause-diagram.js';
import type { Edge } from '../../../diagrams/node-table.js';
import { Zdd } from '../../../diagrams/zdd.js';
import type { Formula } from '../../../formula/formula.js';
import { type Literal, negate } from '../../../formula/literal.js';
import { FORALL } from '../../../formula/prefix.js';
import { type Context, count, type Stats } from '../../../work/context.js';
import { type OptionValues, readOptions } from '../../../work/options.js';
import type { Task } from '../../../work/task.js';
import { clausesOfCircuit } from './from-circuit.js';
import { OPTIONS } from './options.js';

/** Beyond this many answers, or with half the nodes spent, the memo starts afresh. */
const MOST_ANSWERS = 1 << 21;

interface Split {
  readonly given: Edge;
  readonly simplified: Edge;
  isSecondBranch: boolean;
}

export function* memoisedSearch(formula: Formula, { meter, settings, stats }: Context): Task<Verdict> {
  const options = readOptions(OPTIONS, settings);
  const zdd = new Zdd(options.nodes, meter);
  // The outermost variable gets the largest label, which puts it at the root.
  const labelOf = (literal: Literal): Literal =>
    2 * (formula.variableCount + 1 - (literal >> 1)) + (literal & 1);
  const clauses = yield* formula.circuit && options.circuit
    ? clausesOfCircuit(zdd, formula.circuit, labelOf)
    : zdd.fromMatrix(formula, labelOf);
  return { truth: yield* new Search(zdd, formula, options, stats).solve(clauses) };
}

class Search {
  private readonly answers = new Map<Edge, boolean>();
  private readonly splits: Split[] = [];
  private readonly occurs: Uint8Array;

  constructor(
    private readonly zdd: Zdd,
    private readonly formula: Formula,
    private readonly options: OptionValues<typeof OPTIONS>,
    private readonly stats: Stats,
  ) {
    this.occurs = new Uint8Array(2 * formula.variableCount + 2);
  }

  *solve(root: Edge): Task<boolean> {
    const { zdd, splits } = this;
    // In a plan, a true action settles its step and rules out its rivals; a false one settles nothing.
    const firstSign = this.options.trueFirst ? 0 : 1;
    for (let given = root; ;) {
      yield* this.tidy([given]);
      const isWorthIt = this.options.simplify && !this.answers.has(given);
      const simplified = isWorthIt ? yield* this.simplify(given) : given;
      splits.push({ given, simplified, isSecondBranch: false });
      const truth = this.answerOf(simplified);
      if (truth === undefined) {
        count(this.stats, 'zdd-search.splits');
        given = yield* zdd.assign(simplified, (zdd.labelOf(simplified) & ~1) | firstSign);
        continue;
      }
      const open = this.backtrack(truth);
      if (open === undefined) return truth;
      open.isSecondBranch = true;
      given = yield* zdd.assign(open.simplified, (zdd.labelOf(open.simplified) | 1) ^ firstSign);
    }
  }

  /** Closes the last subproblem and every split that its answer settles. Returns the first left open. */
  private backtrack(truth: boolean): Split | undefined {
    const { splits, answers } = this;
    for (;;) {
      const { given, simplified } = splits.pop()!;
      if (this.options.memo) answers.set(given, truth).set(simplified, truth);
      const split = splits.at(-1);
      if (split === undefined) return undefined;
      if (!split.isSecondBranch && this.isUniversal(this.zdd.labelOf(split.simplified)) === truth)
        return split;
    }
  }

  private answerOf(clauses: Edge): boolean | undefined {
    if (clauses <= EMPTY_CLAUSE) return clauses === NO_CLAUSES;
    if (this.answers.has(clauses)) count(this.stats, 'zdd-search.memoHits');
    return this.answers.get(clauses);
  }

  private *simplify(given: Edge): Task<Edge> {
    const { zdd } = this;
    for (let clauses = given; ;) {
      const units = zdd.units(clauses);
      if (units.some((unit) => this.isUniversal(unit))) return EMPTY_CLAUSE;
      const forced = units.length > 0 ? units : yield* this.pureMoves(clauses);
      if (forced.length === 0) return clauses;
      for (const label of forced) {
        clauses = yield* zdd.assign(clauses, label);
        if (zdd.crowded) yield* this.tidy([given, clauses]);
      }
    }
  }

  /** For each variable of one polarity, the literal that its player wants true. */
  private *pureMoves(clauses: Edge): Task<Literal[]> {
    const { zdd, occurs } = this;
    const reached = yield* zdd.reach([clauses]);
    const labels: Literal[] = [];
    for (let i = 0; i < reached.length; i++) {
      const label = zdd.labelOf(2 * reached[i]);
      if (!occurs[label]) labels.push(label);
      occurs[label] = 1;
      if (zdd.meter.spend(1)) yield;
    }
    const pure = labels.filter((label) => !occurs[negate(label)]);
    for (const label of labels) occurs[label] = 0;
    return pure.map((label) => (this.isUniversal(label) ? negate(label) : label));
  }

  private isUniversal(label: Literal): boolean {
    return this.formula.player[this.formula.variableCount + 1 - (label >> 1)] === FORALL;
  }

  /** An answer is filed under an edge, so it lasts only as long as that edge is kept. */
  private *tidy(inUse: Edge[]): Task<void> {
    const { zdd, answers } = this;
    if (answers.size > MOST_ANSWERS) answers.clear();
    if (!zdd.crowded) return;
    this.stats['zdd-search.peakNodes'] = zdd.peak;
    yield* zdd.collect(this.roots(inUse));
    if (2 * zdd.size < zdd.budget || answers.size === 0) return;
    answers.clear();
    yield* zdd.collect(this.roots(inUse));
  }

  private *roots(inUse: readonly Edge[]): Generator<Edge> {
    yield* inUse;
    for (const { given, simplified } of this.splits) yield* [given, simplified];
    yield* this.answers.keys();
  }
}
