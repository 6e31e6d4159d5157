/** The abstraction engine: sets up the tree that suits the goal, plays on it, and reads off the evidence. */
import type { Verdict } from '../../../certificates/verdict.js';
import { clauseOf, type Formula } from '../../../formula/formula.js';
import { type Literal, negate } from '../../../formula/literal.js';
import { EXISTS, FORALL } from '../../../formula/prefix.js';
import type { Context } from '../../../work/context.js';
import { type OptionValues, readOptions } from '../../../work/options.js';
import type { Task } from '../../../work/task.js';
import type { Scope } from './scope-tree.js';
import { miniscope } from './miniscope.js';
import { Refinement } from './refinement.js';
import { ABSTRACTION_OPTIONS } from './options.js';
import { linearTree, requireClauses } from './set-up.js';
import { WinLog } from './win-log.js';

type Options = OptionValues<typeof ABSTRACTION_OPTIONS>;

export function abstraction(formula: Formula, context: Context): Task<Verdict> {
  const options = readOptions(ABSTRACTION_OPTIONS, context.settings);
  if (context.goal === 'strategy') return solveWithStrategy(formula, options, context);
  const linear = !options.miniscope || (options.circuit && formula.circuit);
  return (linear ? solveLinear : solveMiniscoped)(formula, options, context);
}

function* solveLinear(formula: Formula, options: Options, context: Context): Task<Verdict> {
  const tree = yield* linearTree(formula, options, context.meter);
  const [top] = tree.scopes;
  const { winner } = yield* new Refinement(tree, options, context).play(top);
  return { truth: winner === EXISTS, move: winner === top.player ? tree.moveOf(top) : undefined };
}

/** Expansion and copied universals leave no Herbrand functions behind, so this does without them. */
function* solveWithStrategy(formula: Formula, options: Options, context: Context): Task<Verdict> {
  const tree = yield* linearTree(formula, { ...options, circuit: false }, context.meter);
  const log = new WinLog(tree);
  const refinement = new Refinement(tree, { ...options, expansion: 0, onWin: log.record.bind(log) }, context);
  const { winner } = yield* refinement.play(tree.scopes[0]);
  return { truth: winner === EXISTS, strategy: yield* log.strategyOf(winner, formula) };
}

function* solveMiniscoped(formula: Formula, options: Options, context: Context): Task<Verdict> {
  const outerPlayer = formula.blocks.at(0)?.player;
  const verdict = (truth: boolean, literals: Literal[]): Verdict => ({
    truth,
    move:
      truth === (outerPlayer === EXISTS) ? literals.filter((l) => formula.depth[l >> 1] === 0) : undefined,
  });
  for (let index = 0; index < formula.clauseCount; index++) {
    const clause = clauseOf(formula, index);
    if (clause.every((literal) => formula.player[literal >> 1] === FORALL))
      return verdict(false, Array.from(clause, negate));
    if (context.meter.spend(8)) yield;
  }

  const { tree, matrix, origins } = yield* miniscope(formula, context.meter);
  context.stats['abstraction.scopes'] = tree.scopes.length;
  yield* requireClauses(tree, matrix, options.strong);
  // A part with outermost universals stands alone below the root, and the first such part to be won ends the game.
  let [lastWinner] = tree.scopes;
  const onWin = (scope: Scope): void => void (lastWinner = scope);
  const { winner } = yield* new Refinement(tree, { ...options, onWin }, context).play(tree.scopes[0]);
  const move = tree.moveOf(lastWinner).map((literal) => 2 * origins[literal >> 1] + (literal & 1));
  return verdict(winner === EXISTS, move);
}
