/** Lists the winning first moves: the abstraction engine plays again and again, each time barred from the last. */
import type { Verdict } from '../../certificates/verdict.js';
import { Refinement } from '../../engines/core/abstraction/refinement.js';
import { ABSTRACTION_OPTIONS } from '../../engines/core/abstraction/options.js';
import { linearTree } from '../../engines/core/abstraction/set-up.js';
import { type Formula, outerVariables } from '../../formula/formula.js';
import type { Literal } from '../../formula/literal.js';
import { EXISTS } from '../../formula/prefix.js';
import type { Context } from '../../work/context.js';
import { readOptions } from '../../work/options.js';
import type { Task } from '../../work/task.js';

/** Reports, once each, the assignments of all `outerVariables` with which the outermost player wins. */
export function* allWinningMoves(
  formula: Formula,
  context: Context,
  onMove: (move: Literal[]) => void,
): Task<Verdict> {
  const options = readOptions(ABSTRACTION_OPTIONS, context.settings);
  const tree = yield* linearTree(formula, options, context.meter);
  const refinement = new Refinement(tree, options, context);
  const [top] = tree.scopes;
  const outerCount = outerVariables(formula).length;
  let first: Literal[] | undefined;
  while ((yield* refinement.play(top)).winner === top.player) {
    const move = tree.moveOf(top).slice(0, outerCount);
    first ??= [...move];
    yield* refinement.forbid(top, move);
    onMove(move);
  }
  return { truth: (first !== undefined) === (top.player === EXISTS), move: first };
}
