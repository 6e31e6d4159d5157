/**
 * Recursive counterexample-guided expansion over a circuit, after Janota, Klieber, Marques-Silva and Clarke,
 * "Solving QBF with counterexample guided refinement", 2012. With two blocks it is two incremental SAT solvers
 * that answer each other, and with three it is three.
 */
import type { Verdict } from '../../../certificates/verdict.js';
import { Random } from '../../../collections/random.js';
import type { Formula } from '../../../formula/formula.js';
import { opponent } from '../../../formula/prefix.js';
import { type Context, count } from '../../../work/context.js';
import { GaveUp } from '../../../work/errors.js';
import { readOptions } from '../../../work/options.js';
import { type Task, within } from '../../../work/task.js';
import type { Component } from '../../shared/circuits/components.js';
import type { Outcome } from '../../shared/circuits/layered-formula.js';
import { solveAsCircuit } from '../../shared/circuits/solve-as-circuit.js';
import { Exchange } from './exchange.js';
import { MoveFinder, type Table } from './move-finder.js';
import { OPTIONS } from './options.js';
import { extractStrategy } from './strategy.js';

/** Calls nest once for each block. */
const MOST_BLOCKS = 128;
/** Each fresh start has this share more room than the first, so that some start has enough. */
const MORE_ROOM = 0.1;

export function expansion(formula: Formula, context: Context): Task<Verdict> {
  return solveAsCircuit(formula, context, solveLayered);
}

function* solveLayered(layered: Component, context: Context): Task<Outcome> {
  const { blocks } = layered;
  if (blocks.length > MOST_BLOCKS) {
    throw new GaveUp(
      `expansion takes at most ${MOST_BLOCKS} blocks, and ${blocks.length} remain after simplifying`,
    );
  }
  for (let attempt = 0; ; attempt++) {
    const table = createTable(layered, context, context.seed + attempt);
    const wins = yield* playWithin(table, table.options.nodes * (1 + attempt * MORE_ROOM));
    if (wins === undefined) continue;
    const winner = wins ? blocks[0].player : opponent(blocks[0].player);
    if (context.goal === 'strategy') return yield* extractStrategy(table, winner);
    return { winner, circuit: layered.circuit, functions: Int32Array.from(table.values) };
  }
}

/** Whether the first player wins. Nothing once the copies outgrow the room, since each slows every SAT call. */
function* playWithin(table: Table, room: number): Task<boolean | undefined> {
  const { meter, stats } = table.context;
  const task = table.finderAt(0).wins();
  do {
    const wins = yield* within(task, meter, Math.ceil(room));
    if (wins !== undefined) return wins;
  } while (table.size <= room);
  count(stats, 'expansion.restarts');
  return undefined;
}

function createTable(layered: Component, context: Context, seed: number): Table {
  const options = readOptions(OPTIONS, context.settings);
  const { blocks, circuit } = layered;
  const { counterMoves } = context;
  const finders: (MoveFinder | undefined)[] = blocks.map(() => undefined);
  const trades = counterMoves && (blocks.length === 2 || blocks.length === 3);
  const table: Table = {
    layered,
    context,
    options,
    random: new Random(seed),
    seed,
    exchange: trades ? new Exchange(layered, counterMoves, options.bargain) : undefined,
    values: new Uint8Array(layered.variableCount + 1),
    blamed: [],
    get size() {
      return finders.reduce(
        (sum, finder) => sum + (finder ? finder.circuit.nodeCount - circuit.nodeCount : 0),
        0,
      );
    },
    finderAt(depth, { keep = false } = {}) {
      const finder = finders[depth];
      return finder && (keep || !finder.isStale) ? finder : (finders[depth] = new MoveFinder(table, depth));
    },
  };
  return table;
}
