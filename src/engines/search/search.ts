/** The search engine: sets up the solver, runs it, and reads the evidence off its last constraint. */
import { outerPlayerWins, type Verdict } from '../../certificates/verdict.js';
import type { Formula } from '../../formula/formula.js';
import { negate } from '../../formula/literal.js';
import { FORALL } from '../../formula/prefix.js';
import { recoverCircuit, type RecoveredCircuit } from '../../structure/recover-circuit.js';
import type { Context } from '../../work/context.js';
import type { Task } from '../../work/task.js';
import { defineMove, defineStrategy } from '../defined-variables.js';
import { glance } from './glance.js';
import { proofOf } from './proof.js';
import { effectiveOptions, setUp } from './set-up.js';
import { Solver } from './solver.js';
import { strategyOf } from './strategy.js';

export function* search(given: Formula, context: Context): Task<Verdict> {
  const { goal, meter } = context;
  const formula = (yield* glance(given, meter)) ?? given;
  const options = effectiveOptions(context);
  const parts = yield* setUp(formula, options, context);
  const defeat = yield* new Solver(parts, options, context).solve();
  const truth = defeat.loser === FORALL;
  const { game, derivation } = parts;
  if (goal === 'truth' || (goal === 'move' && !outerPlayerWins(formula, truth))) return { truth };

  // Cubes say nothing of gate variables, so the existential player's evidence gets them from their definitions.
  let circuit: RecoveredCircuit | undefined = game.dual?.circuit;
  if (truth && options.blocked) circuit ??= yield* recoverCircuit({ ...formula, circuit: undefined }, meter);
  if (goal === 'strategy') {
    const strategy = yield* strategyOf(formula, game, derivation!, defeat, meter);
    return { truth, strategy: circuit ? yield* defineStrategy(formula, circuit, strategy, meter) : strategy };
  }
  const proof = goal === 'proof' ? yield* proofOf(game, derivation!, defeat, meter) : undefined;
  if (!outerPlayerWins(formula, truth)) return { truth, proof };
  const move = Array.from(defeat.literals, negate).filter(
    (literal) => literal >> 1 <= formula.blocks[0].last,
  );
  return { truth, proof, move: circuit ? defineMove(formula, circuit, move) : move };
}
