/**
 * Abstraction over the subformulas of a circuit, after Tentrup, "Non-prenex QBF solving using abstraction", 2016,
 * and Janota, "Circuit-based search space pruning in QBF", 2018.
 *
 * The blocks move in turn, each with a SAT solver of its own. When a block has no move, its solver names the
 * subformulas to blame. The winner's moves are put into them until the innermost variable left is the loser's,
 * and that block learns to avoid them.
 */
import type { Verdict } from '../../../certificates/verdict.js';
import type { Formula } from '../../../formula/formula.js';
import { type Literal, negate, TRUE } from '../../../formula/literal.js';
import { opponent, type Player } from '../../../formula/prefix.js';
import { type Context, count } from '../../../work/context.js';
import { readOptions } from '../../../work/options.js';
import { type Task, within } from '../../../work/task.js';
import { buildDecisionList, type Case } from '../../shared/circuits/decision-list.js';
import { aimOf, type LayeredFormula, type Outcome } from '../../shared/circuits/layered-formula.js';
import { Instantiation } from '../../shared/circuits/instantiation.js';
import { BEFORE_ALL } from '../../shared/circuits/layered-circuit.js';
import { solveAsCircuit } from '../../shared/circuits/solve-as-circuit.js';
import { comesFirst } from '../../shared/symmetry/breaking.js';
import { type Symmetry, SymmetryFinder } from '../../shared/symmetry/finder.js';
import { BlockSolver } from './block-solver.js';
import { Play } from './play.js';
import { relax } from './relaxation.js';
import { OPTIONS } from './options.js';

/** The outer blocks start from nothing once the relaxations have cost this many ticks. */
const RELAXATION_EFFORT = 30_000_000;
/** A search for symmetries that cannot afford this many sweeps of the circuit would find none. */
const LEAST_SWEEPS = 10;

export function circuitAbstraction(formula: Formula, context: Context): Task<Verdict> {
  return solveAsCircuit(formula, context, solveLayered);
}

/**
 * A game that outlasts the opening starts again without symmetric first moves, if it has any. The opponent would then
 * have no answer to the moves left out, so a strategy rules this out.
 */
function* solveLayered(layered: LayeredFormula, context: Context): Task<Outcome> {
  const { meter, goal, stats } = context;
  const { opening, symmetry } = readOptions(OPTIONS, context.settings);
  const start = (symmetries: readonly Symmetry[]): Task<Outcome> =>
    new Abstraction({ ...layered, circuit: layered.circuit.clone(meter) }, context).solve(symmetries);
  let game = start([]);
  const budget = 1000 * symmetry;
  if (budget <= LEAST_SWEEPS * layered.circuit.operands.length || goal === 'strategy') return yield* game;
  const early = yield* within(game, meter, opening * Math.max(1000, layered.circuit.gateCount / 20));
  if (early) return early;
  const finder = new SymmetryFinder(layered, meter);
  yield* within(finder.run(), meter, budget);
  if (finder.found.length > 0) game = start(finder.found);
  count(stats, 'circuit-abstraction.symmetries', finder.found.length);
  return yield* game;
}

class Abstraction {
  private readonly play: Play;
  private readonly solvers: BlockSolver[];
  private readonly instantiation: Instantiation;
  /** By depth: when each move was found to win, if a strategy is wanted. */
  private readonly cases: Case[][];

  constructor(
    private readonly layered: LayeredFormula,
    private readonly context: Context,
  ) {
    const { meter, seed } = context;
    this.play = new Play(layered, meter);
    this.solvers = layered.blocks.map((_, depth) => new BlockSolver(layered, depth, this.play, meter, seed));
    this.instantiation = new Instantiation(layered.circuit, meter);
    this.cases = layered.blocks.map(() => []);
  }

  *solve(symmetries: readonly Symmetry[]): Task<Outcome> {
    const { layered, solvers, context } = this;
    yield* this.setAims();
    for (const images of symmetries)
      yield* solvers[0].require([comesFirst(layered.circuit, layered.blocks[0], images)]);
    for (let depth = 0; ;) {
      let reason: Literal[] | undefined;
      while (depth < solvers.length && !(reason = yield* solvers[depth].move())) depth++;
      const winner = reason ? opponent(layered.blocks[depth].player) : layered.blocks[depth - 1].player;
      reason = yield* this.retrace(reason ?? [aimOf(layered.output, winner)], winner);
      depth = this.depthOf(reason);
      if (depth === BEFORE_ALL) return yield* this.outcome(winner);
      yield* solvers[depth].require(reason.map(negate));
      count(context.stats, 'circuit-abstraction.refinements');
      if (context.meter.spend(100)) yield;
    }
  }

  private *setAims(): Task<void> {
    const { circuit, blocks, output } = this.layered;
    const { meter, settings } = this.context;
    const last = blocks.length - 1;
    yield* this.solvers[last].require([aimOf(output, blocks[last].player)]);
    if (!readOptions(OPTIONS, settings).relax) return;
    const deadline = meter.ticks + RELAXATION_EFFORT;
    for (let depth = last - 1; depth >= 0 && meter.ticks < deadline; depth--) {
      yield* this.solvers[depth].require([
        yield* relax(circuit, aimOf(output, blocks[depth].player), depth, meter),
      ]);
    }
  }

  /** Rewrites the edges that make the winner win into edges that were settled by a move of the loser. */
  private *retrace(reason: Literal[], winner: Player): Task<Literal[]> {
    const { layered, instantiation } = this;
    for (let depth; layered.blocks[(depth = this.depthOf(reason))]?.player === winner;) {
      const { values } = this.play;
      instantiation.begin(depth, values);
      reason = (yield* instantiation.apply(reason)).filter((edge) => edge !== TRUE);
      this.context.meter.ticks += 50 + 5 * reason.length;
      if (this.context.goal !== 'strategy') continue;
      const move = values.slice(layered.blocks[depth].first, layered.blocks[depth].last + 1);
      this.cases[depth].push({ condition: layered.circuit.andAll(reason), move });
    }
    return reason;
  }

  private depthOf(edges: readonly Literal[]): number {
    const { depth } = this.layered.circuit;
    return edges.reduce((deepest, edge) => Math.max(deepest, depth[edge >> 1]), BEFORE_ALL);
  }

  private *outcome(winner: Player): Task<Outcome> {
    const { circuit, blocks, variableCount } = this.layered;
    const functions = Int32Array.from(this.play.values.subarray(0, variableCount + 1));
    for (const [depth, block] of blocks.entries()) {
      if (block.player !== winner || this.cases[depth].length === 0) continue;
      yield* buildDecisionList(circuit, block, this.cases[depth], functions, this.context.meter);
    }
    return { winner, circuit, functions };
  }
}
