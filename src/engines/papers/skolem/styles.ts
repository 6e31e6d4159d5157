/** The `skolem` engine, after Benedetti's sKizzo: goes through the styles allowed until one decides the formula. */
import { finishStrategy } from '../../../certificates/strategy.js';
import type { Verdict } from '../../../certificates/verdict.js';
import { OutOfNodes } from '../../../diagrams/node-table.js';
import type { Formula } from '../../../formula/formula.js';
import { preprocess } from '../../../preprocess/preprocess.js';
import { type Context, count, type Stats } from '../../../work/context.js';
import { GaveUp } from '../../../work/errors.js';
import { readOptions } from '../../../work/options.js';
import type { Task } from '../../../work/task.js';
import { Branching, formulaOf } from './branching.js';
import { decideByGrounding } from './grounding.js';
import { IndexSets } from './index-sets.js';
import { fromNegation, negation } from './negation.js';
import { OPTIONS, type SkolemOptions } from './options.js';
import { bddOrder } from './orders.js';
import { assignPureLiterals, followChains, propagateUnits, removeSubsumed, resolveAway } from './rules.js';
import type { SymbolicFormula } from './symbolic-formula.js';

const PLAIN_RULES = ['reduction', 'units', 'pure', 'elimination'];
/** Style R hands over to B once the formula has grown this many times; without B, it stops at `MOST_CLAUSES`. */
const MOST_GROWTH = 4;
const SPARE_CLAUSES = 1000;
const MOST_CLAUSES = 1_000_000;

export function* solveBySkolemisation(formula: Formula, context: Context): Task<Verdict> {
  const verdict = yield* solve(formula, context);
  if (context.goal !== 'strategy' || verdict.strategy) return verdict;
  context.log('the formula is false: its strategy comes from solving the negation');
  const { strategy } = yield* solve(yield* negation(formula, context.meter), context);
  return { truth: false, strategy: yield* fromNegation(formula, strategy!, context.meter) };
}

/** A false formula has a strategy only if style Q has decided it. */
function* solve(given: Formula, context: Context): Task<Verdict> {
  const options = readOptions(OPTIONS, context.settings);
  const goal = context.goal === 'strategy' ? 'strategy' : 'truth';
  const simpler = yield* preprocess(
    given,
    { ...context, goal },
    options.styles.includes('Q') ? PLAIN_RULES : [],
  );
  if (simpler.verdict) return simpler.verdict;
  const { formula } = simpler;
  const sets = new IndexSets(
    formula,
    yield* bddOrder(formula, options.bddOrder, context.meter),
    options,
    context,
  );
  const symbolic = yield* formulaOf(sets, yield* sets.skolemise());
  const truth = yield* new Styles(options, context.stats).decide(symbolic);
  if (truth === undefined) throw new GaveUp(`the styles ${options.styles} do not decide this formula`);
  if (!truth || !sets.model) return { truth };
  const strategy = yield* finishStrategy(formula, yield* sets.model.strategy(), context.meter);
  return yield* simpler.lift({ truth, strategy });
}

class Styles {
  constructor(
    private readonly options: SkolemOptions,
    private readonly stats: Stats,
  ) {}

  *decide(formula: SymbolicFormula): Task<boolean | undefined> {
    if (this.allows('S') || this.allows('R')) yield* this.simplify(formula);
    let truth = yield* this.ground(formula);
    if (truth !== undefined) return truth;
    if (!this.allows('B')) return this.allows('R') ? yield* this.resolve(formula, MOST_CLAUSES) : undefined;

    const { sets } = formula;
    const before = yield* formula.list();
    const position = sets.model?.journal.position ?? 0;
    sets.saved.push(before);
    try {
      if (this.allows('R')) truth = yield* this.resolve(formula, SPARE_CLAUSES + MOST_GROWTH * formula.size);
    } catch (error) {
      if (!(error instanceof OutOfNodes)) throw error;
      yield* sets.collect([]);
    }
    if (truth !== undefined) return truth;
    sets.model?.journal.truncate(position);
    return yield* new Branching(yield* formulaOf(sets, before), this.stats).decide((part) =>
      this.lookAhead(part),
    );
  }

  private allows(style: string): boolean {
    return this.options.styles.includes(style);
  }

  /** Style S: all rules, to a fixpoint. */
  private *simplify(formula: SymbolicFormula): Task<void> {
    const { options } = this;
    const rules = [
      options.pure && assignPureLiterals,
      options.subsumption && removeSubsumed,
      (options.hyperBinary || options.equivalences) && (() => followChains(formula, options)),
      options.resolution && (() => resolveAway(formula, 0)),
    ];
    for (let before = -1; formula.changes !== before;) {
      before = formula.changes;
      for (const rule of rules) {
        if (options.units) yield* propagateUnits(formula);
        if (formula.truth !== undefined) return;
        if (rule) yield* rule(formula);
      }
      count(this.stats, 'skolem.rounds');
      this.stats['skolem.clauses'] = formula.size;
      this.stats['skolem.peakNodes'] = formula.bdd.peak;
    }
  }

  /** Style R: resolution that may add ever more clauses. */
  private *resolve(formula: SymbolicFormula, mostClauses: number): Task<boolean | undefined> {
    for (let slack = 1; slack <= mostClauses;) {
      const before = formula.changes;
      yield* resolveAway(formula, slack, mostClauses);
      if (formula.size > mostClauses) break;
      if (formula.changes === before) {
        slack *= 4;
        continue;
      }
      yield* this.simplify(formula);
      const truth = yield* this.ground(formula);
      if (truth !== undefined) return truth;
    }
    return undefined;
  }

  private *lookAhead(formula: SymbolicFormula): Task<boolean | undefined> {
    count(this.stats, 'skolem.branches');
    yield* formula.tidy();
    if (this.options.units) yield* propagateUnits(formula);
    if (this.options.pure && !formula.isContradictory) yield* assignPureLiterals(formula);
    return yield* this.ground(formula);
  }

  private *ground(formula: SymbolicFormula): Task<boolean | undefined> {
    if (formula.truth !== undefined || !this.allows('G')) return formula.truth;
    const truth = yield* decideByGrounding(formula);
    if (truth !== undefined) count(this.stats, 'skolem.groundings');
    return truth;
  }
}
