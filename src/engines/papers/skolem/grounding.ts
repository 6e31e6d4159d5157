/** Style G: decides a symbolic formula by handing its ground clauses to the SAT solver. */
import { IntVector } from '../../../collections/int-vector.js';
import { clauseOf, type Formula } from '../../../formula/formula.js';
import { type Literal, negate, positive, TRUE, type Variable } from '../../../formula/literal.js';
import { SatSolver } from '../../../sat/solver.js';
import { quantifierTree } from '../../../structure/quantifier-tree.js';
import { expandAlong, groundSize } from '../../../transform/ground.js';
import type { Task } from '../../../work/task.js';
import { type Blame, NO_BLAME } from './index-sets.js';
import type { SymbolicFormula } from './symbolic-formula.js';

/** No answer if the ground formula would have more than `skolem.ground` literals. */
export function* decideByGrounding(symbolic: SymbolicFormula): Task<boolean | undefined> {
  const { meter } = symbolic.bdd;
  const { options, model } = symbolic.sets;
  const blames: Blame[] = [];
  const plain = yield* withoutIndexSets(symbolic, options.ground, blames);
  if (plain === undefined) return undefined;
  // The rules may have cut the formula apart, so the tree is built afresh.
  const tree = yield* quantifierTree(plain, meter, { linear: !options.tree });
  if ((yield* groundSize(plain, tree, meter)) > options.ground) return undefined;
  const sources = new IntVector();
  const copies: { variable: Variable; under: Literal[] }[] = [];
  const ground = yield* expandAlong(plain, tree, meter, {
    clause: (source) => sources.push(source),
    copy: model && ((number, variable, under) => void (copies[number] ??= { variable, under: under() })),
  });

  const solver = new SatSolver(meter);
  solver.ensureVariables(ground.variableCount);
  // Clauses that rest on the same decisions share an assumption, so that the core tells which are to blame.
  const assumptions = new Map<Blame, Literal>([[NO_BLAME, TRUE]]);
  for (let clause = 0; clause < ground.clauseCount; clause++) {
    const blame = blames[sources.data[clause]];
    if (!assumptions.has(blame)) assumptions.set(blame, positive(solver.newVariable()));
    solver.addClause([...clauseOf(ground, clause), negate(assumptions.get(blame)!)]);
    if (meter.due) yield;
  }
  if (!(yield* solver.solve([...assumptions.values()]))) {
    const core = new Set(solver.failedAssumptions());
    symbolic.refute(
      [...assumptions].reduce((sum, [blame, literal]) => (core.has(literal) ? sum | blame : sum), NO_BLAME),
    );
    return false;
  }
  for (let variable = 1; model && variable <= ground.variableCount; variable++) {
    const copy = copies[ground.numbers[variable]];
    if (copy && solver.modelValue(positive(variable)))
      model.requireUnder(positive(copy.variable), model.circuit.andAll(copy.under));
    if (meter.spend(30)) yield;
  }
  return true;
}

/** The same formula with a plain clause for each path of each index set. It lists the blame of each. */
function* withoutIndexSets(
  symbolic: SymbolicFormula,
  limit: number,
  blames: Blame[],
): Task<Formula | undefined> {
  const { bdd, formula } = symbolic.sets;
  const starts = new IntVector();
  const literals = new IntVector();
  let existentials = 0;
  starts.push(0);
  for (const clause of symbolic.clauses()) {
    for (const path of bdd.paths(clause.index)) {
      if ((existentials += clause.literals.length) > limit) return undefined;
      literals.pushAll(path.map(negate));
      literals.pushAll(clause.literals);
      starts.push(literals.length);
      blames.push(clause.blame ?? NO_BLAME);
      if (bdd.meter.spend(30 + 15 * path.length)) yield;
    }
  }
  return {
    ...formula,
    numbers: formula.numbers.map((_, variable) => variable),
    clauseCount: starts.length - 1,
    starts: starts.view(),
    literals: literals.view(),
    circuit: undefined,
  };
}
