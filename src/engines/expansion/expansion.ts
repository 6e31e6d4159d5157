/**
 * Recursive counterexample-guided expansion over a circuit, after Janota, Klieber, Marques-Silva and Clarke,
 * "Solving QBF with counterexample guided refinement", 2012. With two blocks it is two incremental SAT solvers
 * that answer each other, and with three it is three.
 */
import type { Verdict } from '../../certificates/verdict.js';
import { Random } from '../../collections/random.js';
import type { Formula } from '../../formula/formula.js';
import { opponent } from '../../formula/prefix.js';
import type { Context } from '../../work/context.js';
import { GaveUp } from '../../work/errors.js';
import { readOptions } from '../../work/options.js';
import type { Task } from '../../work/task.js';
import type { Game, Outcome } from '../circuit-game/game.js';
import { solveAsCircuit } from '../circuit-game/solve-as-circuit.js';
import { Level, type Table } from './level.js';
import { OPTIONS } from './options.js';
import { extractStrategy } from './strategy.js';

/** Calls nest once for each block. */
const MOST_BLOCKS = 128;

export function expansion(formula: Formula, context: Context): Task<Verdict> {
  return solveAsCircuit(formula, context, solveGame);
}

function* solveGame(game: Game, context: Context): Task<Outcome> {
  const { blocks } = game;
  if (blocks.length > MOST_BLOCKS) {
    throw new GaveUp(
      `expansion takes at most ${MOST_BLOCKS} blocks, and ${blocks.length} remain after simplifying`,
    );
  }
  const table = createTable(game, context);
  const winner = (yield* table.levelAt(0).wins()) ? blocks[0].player : opponent(blocks[0].player);
  if (context.goal === 'strategy') return yield* extractStrategy(table, winner);
  return { winner, circuit: game.circuit, functions: Int32Array.from(table.values) };
}

function createTable(game: Game, context: Context): Table {
  const options = readOptions(OPTIONS, context.settings);
  const levels: (Level | undefined)[] = game.blocks.map(() => undefined);
  const table: Table = {
    game,
    context,
    options,
    random: new Random(context.seed),
    values: new Uint8Array(game.variableCount + 1),
    blamed: [],
    levelAt(depth, { keep = false } = {}) {
      const level = levels[depth];
      return level && (keep || !level.isStale) ? level : (levels[depth] = new Level(table, depth));
    },
  };
  return table;
}
