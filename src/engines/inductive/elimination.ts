/** The `inductive` engine. The innermost variable is always at the root, so eliminating it takes two operations. */
import { finishStrategy, firstMove, type Strategy } from '../../certificates/strategy.js';
import type { Verdict } from '../../certificates/verdict.js';
import { EMPTY_CLAUSE, NO_CLAUSES } from '../../diagrams/clause-diagram.js';
import type { Edge } from '../../diagrams/node-table.js';
import { Circuit } from '../../formula/circuit.js';
import type { Formula } from '../../formula/formula.js';
import {
  FALSE,
  type Literal,
  negate,
  negative,
  positive,
  TRUE,
  type Variable,
} from '../../formula/literal.js';
import { EXISTS, FORALL, type Player, winner } from '../../formula/prefix.js';
import { type Context, count } from '../../work/context.js';
import { readOptions } from '../../work/options.js';
import type { Task } from '../../work/task.js';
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
