/** Turns the plays of a game search into functions, with the hints by which a checker can follow them. */
import { functionsFor } from '../../../../certificates/hints/functions.js';
import type { Hints } from '../../../../certificates/hints/hints.js';
import { runStages } from '../../../../certificates/hints/stages.js';
import type { Strategy } from '../../../../certificates/strategy.js';
import { Circuit } from '../../../../formula/circuit.js';
import type { Formula } from '../../../../formula/formula.js';
import type { Variable } from '../../../../formula/literal.js';
import type { Player } from '../../../../formula/prefix.js';
import type { RecoveredCircuit } from '../../../../structure/recover-circuit.js';
import type { Context } from '../../../../work/context.js';
import { type Task, within } from '../../../../work/task.js';
import type { Plays } from './plays.js';

/** A way to get rid of the variables that are not played. */
export interface Route {
  /** By variable: its place in the diagrams. */
  readonly levels: Int32Array;
  /** The variables that leave together. Each leaves with the first group that has it. */
  readonly groups: readonly (readonly Variable[])[];
}

const TICKS_PER_TURN = 10_000_000;

/** The routes take turns, and the first to end is taken. An earlier one gives smaller functions, and a head start. */
export function* gameStrategy(
  formula: Formula,
  matrix: RecoveredCircuit,
  player: Player,
  tree: Plays,
  routes: readonly Route[],
  { meter, stats }: Context,
): Task<Strategy> {
  const plays = yield* tree.list();
  stats['bdd.plays'] = plays.length / 3;
  const ownMatrix = formula.circuit ? undefined : { ...matrix, gates: matrix.gates.toData() };
  const tries = routes.map((route) => {
    const hints: Hints = { ...stagesOf(route), plays, matrix: ownMatrix };
    return { hints, task: runStages(formula, matrix, hints, meter) };
  });
  for (let turn = -2; ; turn++) {
    const { hints, task } = tries[Math.max(0, turn) % tries.length];
    const staged = yield* within(task, meter, TICKS_PER_TURN);
    if (!staged) continue;
    const circuit = new Circuit(formula.variableCount);
    const functions = new Int32Array(formula.variableCount + 1);
    functions.set(yield* functionsFor(formula, player, matrix, staged, circuit, meter));
    return { player, circuit, functions, hints };
  }
}

function stagesOf({ levels, groups }: Route): Pick<Hints, 'order' | 'stages'> {
  const order = new Int32Array(levels.length - 1);
  for (let variable = 1; variable < levels.length; variable++) order[levels[variable]] = variable;
  const stages = new Int32Array(levels.length);
  let stage = 0;
  for (const group of groups) {
    const left = group.filter((variable) => stages[variable] === 0);
    if (left.length > 0) stage++;
    for (const variable of left) stages[variable] = stage;
  }
  return { order, stages };
}
