/**
 * Style B: splits a symbolic formula into independent parts, or else on a variable at the root of its tree. Each
 * clause knows the decisions on which it rests, so a contradiction tells how far to jump back, and what to learn.
 */
import { type Literal, TRUE } from '../../../formula/literal.js';
import { FORALL } from '../../../formula/prefix.js';
import { count, type Stats } from '../../../work/context.js';
import type { Task } from '../../../work/task.js';
import { type Blame, type IndexSets, NO_BLAME, type SymbolicClause } from './index-sets.js';
import { Nogoods } from './nogoods.js';
import { type Cases, splitIntoParts, splitOnVariable } from './splits.js';
import { SymbolicFormula } from './symbolic-formula.js';

interface Split extends Cases {
  /** The literal of the case in hand. */
  decision: Literal;
  /** The earlier decisions on which the failures of its closed cases rest. */
  blame: Blame;
  /** Where the model's log stood. */
  readonly position: number;
  readonly path: Literal;
}

const blameFor = (depth: number): Blame => 1n << BigInt(depth);

export class Branching {
  private readonly splits: Split[] = [];
  private readonly decided = new Map<Literal, Blame>();
  private readonly nogoods: Nogoods;

  constructor(
    private readonly root: SymbolicFormula,
    private readonly stats: Stats,
  ) {
    const { options, formula } = root.sets;
    this.nogoods = new Nogoods(options.learning * formula.clauseCount, formula.variableCount);
  }

  /** `settle` simplifies each case, and may decide it. */
  *decide(settle: (formula: SymbolicFormula) => Task<boolean | undefined>): Task<boolean> {
    for (let formula = this.root, truth = formula.truth; ; truth = yield* settle(formula)) {
      if (truth === undefined) yield* this.split(formula);
      else if (!(yield* this.backtrack(truth, formula.blame))) return truth;
      formula = yield* this.nextCase();
    }
  }

  private *split(formula: SymbolicFormula): Task<void> {
    const { saved, model, options } = formula.sets;
    const clauses = yield* formula.list();
    saved.push(clauses);
    const activity = options.branching === 'vsids' ? this.nogoods.activity : undefined;
    const cases = (yield* splitIntoParts(formula)) ?? (yield* splitOnVariable(formula, clauses, activity));
    const [position, path] = [model?.journal.position ?? 0, model?.path ?? TRUE];
    this.splits.push({ ...cases, decision: TRUE, blame: NO_BLAME, position, path });
  }

  /** Closes every split that the answer settles. A failure also settles each choice that is not to blame for it. */
  private *backtrack(truth: boolean, blame: Blame): Task<boolean> {
    const { splits, root, stats } = this;
    for (let split; (split = splits.at(-1)); splits.pop(), root.sets.saved.pop()) {
      if (root.bdd.meter.spend(10 + (splits.length >> 5))) yield;
      this.decided.delete(split.decision);
      const own = blameFor(splits.length - 1);
      const hasMore = split.open.length > 0 && split.needsAll === truth;
      if (truth || split.needsAll) {
        if (hasMore) return true;
      } else if (blame & own) {
        this.learn(blame);
        blame = split.blame |= blame ^ own;
        if (hasMore) return true;
      } else if (hasMore) count(stats, 'skolem.backjumps');
      blame &= ~own;
    }
    return false;
  }

  private learn(blame: Blame): void {
    const bits = blame.toString(2);
    const decisions = this.splits.filter((_, depth) => bits[bits.length - 1 - depth] === '1');
    this.root.bdd.meter.ticks += 5 * bits.length;
    if (this.nogoods.learn(decisions.map(({ decision }) => decision))) count(this.stats, 'skolem.learned');
  }

  private *nextCase(): Task<SymbolicFormula> {
    const { sets } = this.root;
    const split = this.splits[this.splits.length - 1];
    const { clauses, literal } = split.open.pop()!;
    const blame = blameFor(this.splits.length - 1);
    this.decided.set((split.decision = literal), blame);
    if (sets.model) {
      sets.model.path = sets.model.circuit.and(split.path, split.needsAll ? literal : TRUE);
      if (!split.needsAll) sets.model.journal.truncate(split.position);
    }
    const formula = yield* formulaOf(sets, clauses, literal, blame);
    yield* this.nogoods.addTo(formula, this.decided);
    return formula;
  }
}

export function* formulaOf(
  sets: IndexSets,
  clauses: readonly SymbolicClause[],
  literal = TRUE,
  decision = NO_BLAME,
): Task<SymbolicFormula> {
  const formula = new SymbolicFormula(sets);
  const isUniversal = sets.formula.player[literal >> 1] === FORALL;
  const cube = isUniversal ? sets.bdd.literal(literal) : TRUE;
  for (const { literals, index, blame = NO_BLAME } of clauses) {
    const rest = yield* sets.bdd.cofactor(index, cube);
    yield* formula.add(literals, rest, rest === index ? blame : blame | decision);
  }
  if (literal !== TRUE && !isUniversal) yield* formula.replace(literal, TRUE, TRUE, decision);
  return formula;
}
