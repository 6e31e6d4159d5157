/** Preprocessing for those who solve elsewhere: the result is a formula that strict QDIMACS can hold. */
import { FormulaBuilder } from '../formula/builder.js';
import { clausesOf, type Formula, signedNumber } from '../formula/formula.js';
import { negative, positive } from '../formula/literal.js';
import { FORALL, type Player, variablesOf } from '../formula/prefix.js';
import type { Context } from '../work/context.js';
import type { Task } from '../work/task.js';
import { choosePasses, settledTruth, simplify, withAuthorsNumbers } from './preprocess.js';
import { load } from './transfer.js';

export interface StandaloneOptions {
  readonly passes?: readonly string[];
  /** Every move in the outermost block wins in the result exactly if it wins in the original. */
  readonly keepOuter?: boolean;
}

export interface Simplified {
  /** It has a clause, no empty one, no unused variable, and an existential innermost block. */
  readonly formula: Formula;
  /** Present if the passes have settled it. */
  readonly truth?: boolean;
}

export function* simplifyFormula(
  original: Formula,
  context: Context,
  { passes, keepOuter = false }: StandaloneOptions = {},
): Task<Simplified> {
  const store = yield* load(original, context, keepOuter);
  const result = yield* simplify(
    store,
    context,
    choosePasses(passes, { ...context, goal: keepOuter ? 'move' : 'truth' }),
    { isNamed: passes !== undefined },
  );
  const formula = withAuthorsNumbers(result.formula, original);
  const truth = settledTruth(formula);
  if (truth === undefined && !keepOuter) return { formula };

  const outer =
    keepOuter && truth !== false && original.blocks.length > 0 ? variablesOf(original.blocks[0]) : [];
  const occurs = new Uint8Array(store.variableCount + 1);
  for (const variable of result.formula.numbers) occurs[variable] = 1;
  // The values that propagation has forced on the outermost block stay as unit clauses.
  const units = outer
    .flatMap((variable) => [positive(variable), negative(variable)])
    .filter((literal) => store.isTrue[literal]);
  for (const literal of units) occurs[literal >> 1] = 1;

  const builder = new FormulaBuilder();
  const kept = outer.filter((variable) => occurs[variable]);
  for (const variable of kept) builder.bind(original.player[variable] as Player, original.numbers[variable]);
  for (let variable = 1; variable <= formula.variableCount; variable++)
    if (result.formula.numbers[variable] > outer.length)
      builder.bind(formula.player[variable] as Player, formula.numbers[variable]);
  const onlyOuter = builder.variableCount === kept.length;
  const outerIsUniversal = kept.length > 0 && original.blocks[0].player === FORALL;
  if (onlyOuter && (kept.length === 0 || outerIsUniversal)) {
    const spare = withAuthorsNumbers(
      { ...formula, numbers: Int32Array.of(0, original.variableCount + 1) },
      original,
    ).numbers[1];
    builder.exists(spare).clause(spare);
    if (truth === false) builder.clause(-spare);
  }
  for (const literal of units) builder.clause(signedNumber(original, literal));
  for (const clause of truth === false ? [] : clausesOf(formula)) {
    builder.addClause(clause.map((literal) => signedNumber(formula, literal)));
    if (context.meter.spend(20 + 5 * clause.length)) yield;
  }
  const isRefuted = outerIsUniversal && (onlyOuter || units.length > 0);
  return { formula: builder.build(), truth: isRefuted ? false : truth };
}
