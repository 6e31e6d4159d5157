/** Three ways to a circuit over the free variables alone. Each is far ahead of the others on some formulas. */
import type { Edge } from '../../diagrams/node-table.js';
import { ABSTRACTION_OPTIONS } from '../../engines/core/abstraction/options.js';
import { Refinement } from '../../engines/core/abstraction/refinement.js';
import { ScopeSolver } from '../../engines/core/abstraction/scope-solver.js';
import { linearTree } from '../../engines/core/abstraction/set-up.js';
import { Scheduler } from '../../engines/core/bdd/buckets.js';
import { Elimination } from '../../engines/core/bdd/elimination.js';
import { OPTIONS as BDD_OPTIONS } from '../../engines/core/bdd/options.js';
import { DEEPEST_JUNCTION, type Term, TermBuilder } from '../../engines/core/bdd/terms.js';
import { Workspace } from '../../engines/core/bdd/workspace.js';
import { Circuit } from '../../formula/circuit.js';
import type { Formula } from '../../formula/formula.js';
import { FALSE, type Literal, negate, positive, TRUE } from '../../formula/literal.js';
import { type Block, EXISTS, FORALL, variablesOf } from '../../formula/prefix.js';
import { Substitution } from '../../formula/substitution.js';
import { depthFirstOrder, tighten } from '../../structure/variable-order.js';
import { type Context, count } from '../../work/context.js';
import { GaveUp } from '../../work/errors.js';
import { readOptions } from '../../work/options.js';
import type { Task } from '../../work/task.js';
import { copyOf, type RootedCircuit } from './variants.js';

const MOST_EXPANDED_GATES = 2 ** 20;

export interface OpenFormula extends RootedCircuit {
  readonly formula: Formula;
  /** The variables `1 .. freeCount` stay. */
  readonly freeCount: number;
  /** The blocks of the circuit's other inputs. */
  readonly blocks: readonly Block[];
}

export type Method = (open: OpenFormula, context: Context) => Task<RootedCircuit>;

/** Joins the two cofactors of each variable. It suits few quantified variables, whatever the circuit. */
export function* byExpansion(open: OpenFormula, { meter }: Context): Task<RootedCircuit> {
  let matrix = yield* copyOf(open, meter);
  for (const block of open.blocks.toReversed()) {
    for (const variable of variablesOf(block).reverse()) {
      const { gates, output } = matrix;
      if (gates.gateCount > MOST_EXPANDED_GATES) throw new GaveUp('the expansion grows too large');
      const cone = gates.cone([output]);
      if (meter.spend(10 + cone.length)) yield;
      if (!cone[variable]) continue;
      const copies = [FALSE, TRUE].map(
        (value) => new Substitution(gates, gates, (input) => (input === variable ? value : positive(input))),
      );
      for (let node = 1; node < cone.length; node++) {
        if (!cone[node]) continue;
        for (const copy of copies) copy.apply(positive(node));
        if (meter.spend(40 + 4 * gates.operandsOf(node).length)) yield;
      }
      const [low, high] = copies.map((copy) => copy.apply(output));
      const joined = block.player === EXISTS ? gates.or(low, high) : gates.and(low, high);
      matrix = yield* copyOf({ gates, output: joined }, meter);
    }
  }
  return matrix;
}

/** Eliminates on decision diagrams, and writes each node that is left as a choice. */
export function* byDiagrams(
  { gates, output, blocks, freeCount }: OpenFormula,
  context: Context,
): Task<RootedCircuit> {
  const { meter } = context;
  const nodes = yield* depthFirstOrder(gates, output, meter);
  yield* tighten(nodes, gates, output, meter);
  const order = nodes.filter((node) => !gates.isGate(node));
  const space = new Workspace(order, readOptions(BDD_OPTIONS, context.settings), context);
  const { bdd } = space;
  const elimination = new Elimination(space, new Scheduler('narrowest', bdd.level, meter));
  let terms: readonly Term[] = yield* new TermBuilder(space, gates, output).conjunction(
    output,
    DEEPEST_JUNCTION,
  );
  for (const block of blocks.toReversed())
    terms = yield* elimination.quantify(terms, variablesOf(block), block.player);

  const result = new Circuit(freeCount);
  const images = new Map([[0, FALSE]]);
  const imageOf = (edge: Edge): Literal => images.get(edge >> 1)! ^ (edge & 1);
  function* conjunction(parts: readonly Term[]): Task<Literal> {
    const conjuncts: Literal[] = [];
    for (const term of parts) {
      for (const pending = term.parts ? [] : [term.edge & ~1]; pending.length > 0;) {
        const edge = pending.pop()!;
        if (images.has(edge >> 1)) continue;
        const [low, high] = [bdd.low(edge), bdd.high(edge)];
        if (!images.has(low >> 1) || !images.has(high >> 1)) pending.push(edge, low & ~1, high & ~1);
        else images.set(edge >> 1, result.ite(positive(bdd.labelOf(edge)), imageOf(high), imageOf(low)));
        if (meter.spend(40)) yield;
      }
      conjuncts.push(term.parts ? negate(yield* conjunction(term.parts)) : imageOf(term.edge));
    }
    return result.andAll(conjuncts);
  }
  return { gates: result, output: yield* conjunction(terms) };
}

/**
 * Plays the game from values of the free variables that nothing covers yet. The reason for its outcome covers a
 * whole region of them, and the regions of either player make up the result.
 */
export function* byRegions(
  { formula, gates, output, blocks, freeCount }: OpenFormula,
  context: Context,
): Task<RootedCircuit> {
  const { meter } = context;
  const options = readOptions(ABSTRACTION_OPTIONS, context.settings);
  // A universal scope takes no constraints, so all of them go to the scopes that follow it.
  const free: Block[] = [{ player: FORALL, first: 1, last: freeCount }];
  if (blocks.at(0)?.player !== EXISTS) free.push({ player: EXISTS, first: 1, last: 0 });
  const opened = {
    ...formula,
    blocks: [...free, ...blocks],
    circuit: { gates, output, outerCount: freeCount },
  };
  const game = yield* linearTree(opened, { ...options, circuit: true }, meter);
  const refinement = new Refinement(game, options, context);
  const uncovered = new ScopeSolver(game, game.scopes[0], 0);
  const regions: Literal[][] = [[], []];
  while (yield* uncovered.move([])) {
    const { winner, reason } = yield* refinement.play(game.scopes[1]);
    count(context.stats, 'eliminate.regions');
    yield* uncovered.refine(reason);
    regions[winner].push(game.and(reason));
  }
  const won = yield* copyOf({ gates: game.circuit, output: game.or(regions[EXISTS]) }, meter, freeCount);
  const notLost = yield* copyOf(
    { gates: game.circuit, output: negate(game.or(regions[FORALL])) },
    meter,
    freeCount,
  );
  return smaller(won, notLost);
}

export function smaller(a: RootedCircuit, b: RootedCircuit): RootedCircuit {
  const size = ({ gates, output }: RootedCircuit): number => gates.operands.length + +(output > TRUE);
  return size(b) < size(a) ? b : a;
}
