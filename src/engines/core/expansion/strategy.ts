/**
 * The winner's strategy, one block after another. A SAT solver proposes positions that the strategy so far
 * allows and does not yet cover; the finders answer each, and say which literals the answer depends on.
 */
import { type Literal, negate, positive } from '../../../formula/literal.js';
import { type Player } from '../../../formula/prefix.js';
import { Substitution } from '../../../formula/substitution.js';
import type { Task } from '../../../work/task.js';
import { Constraints } from '../../shared/circuits/constraints.js';
import { buildDecisionList, type Case } from '../../shared/circuits/decision-list.js';
import type { Outcome } from '../../shared/circuits/layered-formula.js';
import { LayeredCircuit } from '../../shared/circuits/layered-circuit.js';
import type { Table } from './move-finder.js';

/** `table.values` must hold the winning move, if the outermost block is the winner's. */
export function* extractStrategy(table: Table, winner: Player): Task<Outcome> {
  const { layered, values } = table;
  const { meter } = table.context;
  const circuit = new LayeredCircuit(layered.depth);
  const functions = Int32Array.from(values);

  /** Puts position after position in `values` before the block at `depth`, until the cubes returned cover all. */
  function* cover(depth: number, answer: () => Task<Literal[]>): Task<void> {
    const open = new Constraints(circuit, meter);
    const { first } = layered.blocks[depth];
    for (let variable = 1; variable < first; variable++) {
      if (layered.player[variable] === winner)
        yield* open.require([circuit.xor(positive(variable), functions[variable] ^ 1)]);
    }
    while (yield* open.solver.solve()) {
      for (let variable = 1; variable < first; variable++) values[variable] = +open.holds(positive(variable));
      yield* open.require((yield* answer()).map(negate));
      if (meter.spend(50 + 2 * first)) yield;
    }
  }

  /** In any block but the last, a move wins wherever the opponent's defeat stands. */
  function* casesFromDefeats(depth: number): Task<Case[]> {
    const { first, last } = layered.blocks[depth];
    const cases: Case[] = [];
    yield* cover(depth, function* () {
      if (!(yield* table.finderAt(depth).wins())) throw new Error('the strategy has reached a lost position');
      const cube = table.blamed.filter((literal) => literal >> 1 < first);
      cases.push({ condition: circuit.andAll(cube), move: values.slice(first, last + 1) });
      return cube;
    });
    return cases;
  }

  /** The last block's moves are those with which the block before it has been refuted. */
  function* casesFromRefutations(depth: number): Task<Case[]> {
    const opponent = table.finderAt(depth - 1, { keep: true });
    yield* cover(depth - 1, function* () {
      if (yield* opponent.wins()) throw new Error('the strategy has reached a lost position');
      return table.blamed;
    });
    const copy = new Substitution(opponent.circuit, circuit, positive);
    const cases: Case[] = [];
    for (const { condition, move } of opponent.refutations) {
      const before = copy.work;
      cases.push({
        condition: copy.apply(condition),
        move: Int32Array.from(move, (edge) => copy.apply(edge)),
      });
      if (meter.spend(3 * move.length + 8 * (copy.work - before))) yield;
    }
    return cases;
  }

  for (const [depth, block] of layered.blocks.entries()) {
    if (block.player !== winner || depth === 0) continue;
    const cases = yield* depth === layered.blocks.length - 1
      ? casesFromRefutations(depth)
      : casesFromDefeats(depth);
    yield* buildDecisionList(circuit, block, cases, functions, meter);
  }
  return { winner, circuit, functions };
}
