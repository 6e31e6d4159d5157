/**
 * Closes in on the best move in one abstraction game that keeps all it learns. It asks for a move that pays no
 * penalty; each refusal names some of which one must be paid, and from then on only a second of those counts
 * (Morgado, Dodaro and Marques-Silva, "Core-guided MaxSAT with soft cardinality constraints", 2014).
 */
import type { ScopeTree, Scope } from '../../engines/core/abstraction/scope-tree.js';
import { ABSTRACTION_OPTIONS } from '../../engines/core/abstraction/options.js';
import { Refinement } from '../../engines/core/abstraction/refinement.js';
import { linearTree } from '../../engines/core/abstraction/set-up.js';
import { type Formula, outerVariables } from '../../formula/formula.js';
import { type Literal, negate, positive } from '../../formula/literal.js';
import { type Context, count } from '../../work/context.js';
import { readOptions } from '../../work/options.js';
import { type Task, TICKS_PER_SECOND, within } from '../../work/task.js';
import type { Bounds } from './bounds.js';
import { type And, atMost, Totalizer } from './counting.js';
import { copyOf, circuitKeeping } from './variants.js';

/** Once a refusal takes so long, plain steps to better moves get a turn. */
const FIRST_PATIENCE = TICKS_PER_SECOND / 10;
const SPARE_INPUTS = 4096;

/** A penalty that the outer player is asked to avoid. */
interface Soft {
  /** An input's literal, which rules the penalty out. */
  readonly assumption: Literal;
  readonly edge: Literal;
  weight: number;
  /** For "at least `paid` of a refusal's penalties". */
  readonly sum?: { readonly totalizer: Totalizer; readonly paid: number };
  next?: Soft;
}

/** Ends when the bounds are tight. */
export function* tightenByCores(
  formula: Formula,
  bounds: Bounds,
  context: Context,
  patience = FIRST_PATIENCE,
): Task<true> {
  const { meter } = context;
  const options = readOptions(ABSTRACTION_OPTIONS, context.settings);
  const matrix = yield* circuitKeeping(formula, outerVariables(formula).length, meter);
  const { inputCount } = matrix.gates;
  const circuit = yield* copyOf(matrix, meter, inputCount + SPARE_INPUTS + 4 * bounds.penalties.length);
  const blocks = formula.blocks.map((block) => ({ ...block, last: Math.min(block.last, inputCount) }));
  const widened = { ...formula, blocks, circuit: { ...circuit, outerCount: 0 } };
  const tree = yield* linearTree(widened, { ...options, circuit: true }, meter);
  yield* new CoreGuided(tree, new Refinement(tree, options, context), inputCount, bounds, context).run(
    patience,
  );
  return true;
}

class CoreGuided {
  private readonly top: Scope;
  private readonly and: And;
  /** By assumption. */
  private readonly softs = new Map<Literal, Soft>();
  /** Refusals wait for the next move, so that moves come often and the refusals in between are disjoint. */
  private readonly refusals: { softs: Soft[]; weight: number }[] = [];
  private paid = 0;
  private demanded = Infinity;

  /** The inputs after `lastInput` are spare. */
  constructor(
    private readonly tree: ScopeTree,
    private readonly refinement: Refinement,
    private lastInput: number,
    private readonly bounds: Bounds,
    private readonly context: Context,
  ) {
    this.top = tree.scopes[0];
    this.and = (edges) => tree.and(edges);
    for (const { literal, weight } of bounds.penalties)
      this.softs.set(negate(literal), { assumption: negate(literal), edge: literal, weight });
  }

  *run(patience: number): Task<void> {
    const { bounds, tree } = this;
    let threshold = Infinity;
    while (!bounds.areTight) {
      const assumed = [...this.softs.values()].filter(({ weight }) => weight >= threshold);
      const play = this.play(assumed.map(({ assumption }) => assumption));
      const blamed = yield* within(play, tree.meter, bounds.upper < Infinity ? patience : Infinity);
      if (tree.meter.spend(2 * this.softs.size)) yield;
      if (blamed === undefined) yield* within(this.descend(), tree.meter, (patience *= 2) / 2);
      else if (blamed !== 'wins') this.pay(blamed);
      else if (this.refusals.length === 0) threshold = this.below(threshold);
      else if (!(yield* this.relax())) yield* this.descend();
    }
  }

  /** Heavy penalties come first. */
  private below(threshold: number): number {
    let heaviest = 1;
    for (const { weight } of this.softs.values())
      if (weight < threshold) heaviest = Math.max(heaviest, weight);
    return Math.ceil(heaviest / 2);
  }

  /** The assumptions to blame, if there is no winning move that holds them all. */
  private *play(assumptions: readonly Literal[]): Task<Literal[] | 'wins'> {
    const { top } = this;
    count(this.context.stats, 'optimize.questions');
    const { winner, reason } = yield* this.refinement.play(top, assumptions);
    if (winner !== top.player) return reason;
    this.bounds.offer(this.tree.moveOf(top));
    return 'wins';
  }

  private pay(blamed: readonly Literal[]): void {
    const softs = blamed.map((assumption) => this.softs.get(assumption)!);
    const weight = softs.reduce((least, soft) => Math.min(least, soft.weight), Infinity);
    for (const soft of softs) soft.weight -= weight;
    this.refusals.push({ softs, weight });
    this.bounds.raise((this.paid += weight));
  }

  /** Lets one penalty of each refusal go free, since it has been paid. False if the spare inputs do not suffice. */
  private *relax(): Task<boolean> {
    const refusals = this.refusals.splice(0);
    const needed = refusals.reduce(
      (sum, { softs }) => sum + 1 + softs.filter((soft) => soft.sum && !soft.next).length,
      0,
    );
    if (this.lastInput + needed > this.tree.circuit.inputCount) return false;
    for (const { softs, weight } of refusals) {
      for (const soft of softs) {
        if (!soft.sum || soft.sum.paid === soft.sum.totalizer.size) continue;
        soft.next ??= yield* this.addSoft(soft.sum.totalizer, soft.sum.paid + 1);
        soft.next.weight += weight;
      }
      const edges = softs.map(({ edge }) => edge);
      if (edges.length > 1) (yield* this.addSoft(new Totalizer(this.and, edges), 2)).weight = weight;
    }
    return true;
  }

  private *addSoft(totalizer: Totalizer, paid: number): Task<Soft> {
    this.tree.addInput(this.top, ++this.lastInput);
    const soft = {
      assumption: positive(this.lastInput),
      edge: totalizer.atLeast(paid),
      weight: 0,
      sum: { totalizer, paid },
    };
    this.softs.set(soft.assumption, soft);
    yield* this.refinement.forbid(this.top, [soft.assumption, soft.edge]);
    return soft;
  }

  /** Demands a better move than the best, again and again. */
  private *descend(): Task<void> {
    const { bounds, tree } = this;
    while (!bounds.areTight) {
      const most = bounds.upper - 1;
      if (most < this.demanded) {
        const isBetter = yield* atMost(this.and, bounds.penalties, most, tree.meter);
        yield* this.refinement.forbid(this.top, [negate(isBetter)]);
        this.demanded = most;
      }
      if ((yield* this.play([])) !== 'wins') bounds.raise(most + 1);
    }
  }
}
