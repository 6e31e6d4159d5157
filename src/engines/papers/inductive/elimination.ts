/** The `inductive` engine. The innermost variable is always at the root, so eliminating it takes two operations. */
import { finishStrategy, firstMove, type Strategy } from '../../../certificates/strategy.js';
import type { Verdict } from '../../../certificates/verdict.js';
import { EMPTY_CLAUSE, NO_CLAUSES } from '../../../diagrams/clause-diagram.js';
import type { Edge } from '../../../diagrams/node-table.js';
import { Circuit } from '../../../formula/circuit.js';
import type { Formula } from '../../../formula/formula.js';
import {
  FALSE,
  isNegative,
  type Literal,
  literalOf,
  negate,
  negative,
  positive,
  TRUE,
  type Variable,
} from '../../../formula/literal.js';
import { EXISTS, FORALL, type Player, winner } from '../../../formula/prefix.js';
import { SatSolver } from '../../../sat/solver.js';
import { type Context, count } from '../../../work/context.js';
import { readOptions } from '../../../work/options.js';
import type { Task } from '../../../work/task.js';
import { NormalForm } from './normal-form.js';
import { OPTIONS } from './options.js';

export function* inductiveElimination(
  formula: Formula,
  { meter, goal, settings, stats }: Context,
): Task<Verdict> {
  const options = readOptions(OPTIONS, settings);
  const form = new NormalForm(options, meter);
  // By variable: what must hold if it is set true. Kept only as far as the goal needs.
  const guards = new Map<Variable, Edge>();
  let matrix = yield* form.fromMatrix(formula, (literal) => literal);
  while (matrix > EMPTY_CLAUSE) {
    const variable = form.labelOf(matrix) >> 1;
    if (options.sat && formula.depth[variable] === 0 && formula.player[variable] === EXISTS) {
      count(stats, 'inductive.satCalls');
      const model = yield* modelOf(matrix, form, variable);
      for (const literal of model ?? [])
        guards.set(literal >> 1, isNegative(literal) ? EMPTY_CLAUSE : NO_CLAUSES);
      matrix = model ? NO_CLAUSES : EMPTY_CLAUSE;
      break;
    }
    const ifFalse = form.withTop(matrix, positive(variable));
    const ifTrue = form.withTop(matrix, negative(variable));
    const rest = form.withoutTop(matrix, variable);
    if (goal === 'strategy' || (goal === 'move' && formula.depth[variable] === 0))
      guards.set(variable, ifTrue);

    if (formula.player[variable] === FORALL) matrix = yield* form.and(yield* form.and(ifFalse, ifTrue), rest);
    else if (options.shortcuts) matrix = yield* form.and(yield* form.or(ifFalse, ifTrue), rest);
    else matrix = yield* form.or(yield* form.and(ifFalse, rest), yield* form.and(ifTrue, rest));

    if (form.crowded) yield* form.collect([matrix, ...guards.values()]);
    count(stats, 'inductive.eliminated');
    stats['inductive.peakNodes'] = form.peak;
  }
  const truth = matrix === NO_CLAUSES;
  if (goal === 'truth') return { truth };
  const strategy = yield* strategyFrom(guards, form, formula, winner(truth));
  return goal === 'strategy' ? { truth, strategy } : { truth, move: firstMove(formula, strategy) };
}

/** Values for the variables up to `last`. Each node gets a variable that implies its clauses, so sharing is kept. */
function* modelOf(matrix: Edge, form: NormalForm, last: Variable): Task<Literal[] | undefined> {
  const solver = new SatSolver(form.meter);
  solver.ensureVariables(last);
  const names = new Map<number, Literal>();
  const nameOf = (edge: Edge): Literal => names.get(edge >> 1) ?? (edge === NO_CLAUSES ? TRUE : FALSE);
  yield* form.fold(matrix, names, (edge) => {
    const name = positive(solver.newVariable());
    solver.addClause([negate(name), nameOf(form.low(edge))]);
    solver.addClause([negate(name), form.labelOf(edge), nameOf(form.high(edge))]);
    return name;
  });
  solver.addClause([nameOf(matrix)]);
  if (!(yield* solver.solve())) return undefined;
  return Array.from({ length: last }, (_, index) =>
    literalOf(index + 1, solver.modelValue(positive(index + 1))),
  );
}

/** The existential player sets a variable true when its guard holds, the universal player when it fails. */
function* strategyFrom(
  guards: Map<Variable, Edge>,
  form: NormalForm,
  formula: Formula,
  player: Player,
): Task<Strategy> {
  const circuit = new Circuit(formula.variableCount);
  const functions = new Int32Array(formula.variableCount + 1);
  const images = new Map<number, Literal>();
  const imageOf = (edge: Edge): Literal => images.get(edge >> 1) ?? (edge === NO_CLAUSES ? TRUE : FALSE);
  for (const [variable, guard] of guards) {
    if (formula.player[variable] !== player) continue;
    yield* form.fold(guard, images, (edge) =>
      circuit.and(imageOf(form.low(edge)), circuit.or(form.labelOf(edge), imageOf(form.high(edge)))),
    );
    functions[variable] = player === EXISTS ? imageOf(guard) : negate(imageOf(guard));
  }
  return yield* finishStrategy(formula, { player, circuit, functions }, form.meter);
}
