/**
 * Recursive counterexample-guided expansion over a circuit, after Janota, Klieber, Marques-Silva and Clarke,
 * "Solving QBF with counterexample guided refinement", 2012. With two blocks it is two incremental SAT solvers
 * that answer each other, and with three it is three.
 */
import type { Verdict } from '../../../certificates/verdict.js';
import { Random } from '../../../collections/random.js';
import type { Formula } from '../../../formula/formula.js';
import { opponent } from '../../../formula/prefix.js';
import type { Context } from '../../../work/context.js';
import { GaveUp } from '../../../work/errors.js';
import { readOptions } from '../../../work/options.js';
import type { Task } from '../../../work/task.js';
import type { Component } from '../../shared/circuits/components.js';
import type { Outcome } from '../../shared/circuits/layered-formula.js';
import { solveAsCircuit } from '../../shared/circuits/solve-as-circuit.js';
import { Exchange } from './exchange.js';
import { MoveFinder, type Table } from './move-finder.js';
import { OPTIONS } from './options.js';
import { extractStrategy } from './strategy.js';

/** Calls nest once for each block. */
const MOST_BLOCKS = 128;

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
  const table = createTable(layered, context);
  const winner = (yield* table.finderAt(0).wins()) ? blocks[0].player : opponent(blocks[0].player);
  if (context.goal === 'strategy') return yield* extractStrategy(table, winner);
  return { winner, circuit: layered.circuit, functions: Int32Array.from(table.values) };
}

function createTable(layered: Component, context: Context): Table {
  const options = readOptions(OPTIONS, context.settings);
  const { blocks } = layered;
  const { counterMoves } = context;
  const finders: (MoveFinder | undefined)[] = blocks.map(() => undefined);
  const trades = counterMoves && (blocks.length === 2 || blocks.length === 3);
  const table: Table = {
    layered,
    context,
    options,
    random: new Random(context.seed),
    exchange: trades ? new Exchange(layered, counterMoves, options.bargain) : undefined,
    values: new Uint8Array(layered.variableCount + 1),
    blamed: [],
    finderAt(depth, { keep = false } = {}) {
      const finder = finders[depth];
      return finder && (keep || !finder.isStale) ? finder : (finders[depth] = new MoveFinder(table, depth));
    },
  };
  return table;
}
