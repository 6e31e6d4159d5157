/** Decides a formula by eliminating all its blocks, from the inside out. */
import type { Verdict } from '../../../certificates/verdict.js';
import type { Formula } from '../../../formula/formula.js';
import { EXISTS, opponent, type Player, variablesOf, winner } from '../../../formula/prefix.js';
import type { RecoveredCircuit } from '../../../structure/recover-circuit.js';
import { type Context, count } from '../../../work/context.js';
import type { Task } from '../../../work/task.js';
import { defineStrategy } from '../../shared/defined-variables.js';
import { type Schedule, Scheduler } from './buckets.js';
import { Elimination } from './elimination.js';
import { MoveFinder, StrategyFinder } from './evidence.js';
import { DEEPEST_JUNCTION, isFalse, type Term, TermBuilder } from './terms.js';
import type { Workspace } from './workspace.js';

/** The move leaves out the variables that gates have replaced. */
export function* eliminateBlocks(
  formula: Formula,
  matrix: RecoveredCircuit,
  schedule: Schedule,
  space: Workspace,
  { goal, meter, stats }: Context,
): Task<Verdict> {
  const { gates, output } = matrix;
  const scheduler = new Scheduler(schedule, space.bdd.level, meter);
  const finder = goal === 'strategy' ? new StrategyFinder(space, scheduler) : undefined;
  const elimination = finder ?? new Elimination(space, scheduler);
  // A disjunction is handled as the conjunction that it negates, with the players' roles swapped.
  let swapped = (output & 1) === 1;
  const roleOf = (player: Player): Player => (swapped ? opponent(player) : player);
  const builder = new TermBuilder(space, gates, output);
  let terms: readonly Term[] = yield* builder.conjunction(output & ~1, finder ? 0 : DEEPEST_JUNCTION);

  for (const block of formula.blocks.toReversed()) {
    if (terms.length === 1 && terms[0].parts) [terms, swapped] = [terms[0].parts, !swapped];
    if (goal === 'move' && block.first === 1) {
      const move = yield* new MoveFinder(space, scheduler).find(terms, roleOf(block.player));
      const truth = (block.player === EXISTS) === (move !== undefined);
      return { truth, move: move };
    }
    const variables = variablesOf(block).filter((variable) => variable <= gates.inputCount);
    terms = yield* elimination.quantify(terms, variables, roleOf(block.player));
    count(stats, 'bdd.blocks');
  }
  const truth = terms.some(isFalse) === swapped;
  if (!finder) return { truth };

  const strategy = yield* finder.strategy(formula, winner(truth));
  return { truth, strategy: yield* defineStrategy(formula, matrix, strategy, meter) };
}
