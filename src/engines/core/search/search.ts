/** The search engine: plays on the clauses, on a circuit and its dual, or on both in turns. */
import { outerPlayerWins, type Verdict } from '../../../certificates/verdict.js';
import type { IntVector } from '../../../collections/int-vector.js';
import { type Formula, ownCount } from '../../../formula/formula.js';
import { negate, positive } from '../../../formula/literal.js';
import { FORALL, type Player } from '../../../formula/prefix.js';
import { recoverCircuit, type RecoveredCircuit } from '../../../structure/recover-circuit.js';
import type { Context } from '../../../work/context.js';
import { type Task, TICKS_PER_SECOND, within } from '../../../work/task.js';
import { defineMove, defineStrategy } from '../../shared/defined-variables.js';
import { glance } from './glance.js';
import type { SearchOptions } from './options.js';
import { proofOf } from './proof.js';
import { clauseParts, dualParts, effectiveOptions } from './set-up.js';
import { type Defeat, Solver, type SolverParts } from './solver.js';
import { strategyOf } from './strategy.js';

const TURN_TICKS = TICKS_PER_SECOND / 20;
/** With fewer gates than this share of the variables, the dual form only adds weight. */
const LEAST_GATE_SHARE = 0.1;
const LONGEST_SHARED = 3;

interface Result {
  readonly parts: SolverParts;
  readonly defeat: Defeat;
}

export function* search(given: Formula, context: Context): Task<Verdict> {
  const formula = (yield* glance(given, context.meter)) ?? given;
  const options = effectiveOptions(context);
  return yield* verdictOf(formula, yield* play(formula, options, context), options, context);
}

/**
 * Passes on the short constraints that the outermost player learns about its own block. They come from resolution, so
 * a first move that falsifies one loses. A cube that leans on blocked clauses holds only for the formula without them.
 */
function sharer(
  formula: Formula,
  options: SearchOptions,
  { onLosingMove }: Context,
): ((constraint: IntVector, owner: Player) => void) | undefined {
  const block = formula.blocks.at(0);
  if (!onLosingMove || !block || (block.player === FORALL && options.blocked)) return undefined;
  const last = Math.min(block.last, ownCount(formula));
  return (constraint, owner) => {
    if (owner !== block.player || constraint.length > LONGEST_SHARED) return;
    const move = Array.from(constraint.view(), negate);
    if (move.every((literal) => literal >> 1 <= last)) onLosingMove(move);
  };
}

function* play(formula: Formula, options: SearchOptions, context: Context): Task<Result> {
  const { meter } = context;
  function* solve(build: Task<SolverParts>): Task<Result> {
    const parts = yield* build;
    if (meter.due) yield;
    return {
      parts,
      defeat: yield* new Solver(parts, options, context, sharer(formula, options, context)).solve(),
    };
  }
  const onClauses = solve(clauseParts(formula, options, context));
  if (options.dual === 'never') return yield* onClauses;
  const isDualOnly = options.dual === 'always' || formula.circuit !== undefined;
  const early = isDualOnly
    ? undefined
    : yield* within(onClauses, meter, 2 * TURN_TICKS + 10 * formula.literals.length);
  if (early) return early;

  const circuit = yield* recoverCircuit(formula, meter);
  const onCircuit = solve(dualParts(formula, circuit, options, context));
  if (isDualOnly) return yield* onCircuit;
  const gates = circuit.definitions.filter((edge, variable) => edge !== positive(variable)).length;
  if (gates < LEAST_GATE_SHARE * formula.variableCount) return yield* onClauses;
  for (;;) {
    const result =
      (yield* within(onCircuit, meter, TURN_TICKS)) ?? (yield* within(onClauses, meter, TURN_TICKS));
    if (result) return result;
  }
}

function* verdictOf(
  formula: Formula,
  { parts, defeat }: Result,
  options: SearchOptions,
  context: Context,
): Task<Verdict> {
  const { goal, meter } = context;
  const { form, derivation } = parts;
  const truth = defeat.loser === FORALL;
  if (goal === 'truth' || (goal === 'move' && !outerPlayerWins(formula, truth))) return { truth };

  // Cubes say nothing of gate variables, so the existential player's evidence gets them from their definitions.
  let circuit: RecoveredCircuit | undefined = form.dual?.circuit;
  if (truth && options.blocked) circuit ??= yield* recoverCircuit({ ...formula, circuit: undefined }, meter);
  if (goal === 'strategy') {
    const strategy = yield* strategyOf(formula, form, derivation!, defeat, meter);
    return { truth, strategy: circuit ? yield* defineStrategy(formula, circuit, strategy, meter) : strategy };
  }
  const proof = goal === 'proof' ? yield* proofOf(form, derivation!, defeat, meter) : undefined;
  if (!outerPlayerWins(formula, truth)) return { truth, proof };
  const move = Array.from(defeat.literals, negate).filter(
    (literal) => literal >> 1 <= formula.blocks[0].last,
  );
  return { truth, proof, move: circuit ? defineMove(formula, circuit, move) : move };
}
