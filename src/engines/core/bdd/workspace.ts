/** A BDD package that knows which functions are in use, and so collects garbage and reorders by itself. */
import { Bdd } from '../../../diagrams/bdd.js';
import { type Edge, OutOfNodes } from '../../../diagrams/node-table.js';
import { sift } from '../../../diagrams/sifting.js';
import type { Variable } from '../../../formula/literal.js';
import { type Context, count } from '../../../work/context.js';
import type { Task } from '../../../work/task.js';

/** A function that survives collection and reordering until it is released. */
export interface Held {
  edge: Edge;
}

const FIRST_ALLOWANCE = 1 << 15;
const FIRST_SIFTING_SIZE = 3000;

export class Workspace {
  readonly bdd: Bdd;
  /** Sifting keeps the variables up to this one in their order. */
  pinned = 0;
  private readonly held = new Set<Held>();
  private siftAt: number;
  /** Ticks that sifting may spend; other work earns them. */
  private credit = 0;

  constructor(
    order: ArrayLike<Variable>,
    readonly limits: { readonly nodes: number; readonly sifting: number },
    private readonly context: Context,
  ) {
    this.bdd = new Bdd(order, limits.nodes, context.meter);
    this.siftAt = Math.min(FIRST_SIFTING_SIZE, limits.nodes / 50);
    this.bdd.budget = Math.min(limits.nodes, FIRST_ALLOWANCE);
  }

  hold<Holder extends Held>(holder: Holder): Holder {
    this.held.add(holder);
    return holder;
  }

  release(holder: Held): void {
    this.held.delete(holder);
  }

  /**
   * The result of some operations on held functions. If they overrun the nodes allowed for now, the order is
   * improved and they start again with more.
   */
  *compute(operations: (bdd: Bdd) => Task<Edge>): Task<Edge> {
    const { bdd, limits } = this;
    const { stats } = this.context;
    if (bdd.crowded) yield* this.tidy([]);
    for (let lastTry = false; ;) {
      const sizeBefore = bdd.size;
      try {
        const edge = yield* operations(bdd);
        this.credit += 45 * (bdd.size - sizeBefore + 5) * (limits.sifting / 100);
        if (bdd.peak > (stats['bdd.peakNodes'] ?? 0)) stats['bdd.peakNodes'] = bdd.peak;
        return edge;
      } catch (error) {
        if (!(error instanceof OutOfNodes) || lastTry) throw error;
        this.credit += 45 * (bdd.size - sizeBefore) * (limits.sifting / 100);
        lastTry = bdd.budget === limits.nodes;
        bdd.budget = Math.min(limits.nodes, 3 * bdd.budget);
        yield* this.tidy(bdd.partialResults());
        if (lastTry) yield* this.tidy([]);
      }
    }
  }

  private *tidy(roots: Edge[]): Task<void> {
    const { bdd, limits, context } = this;
    for (const { edge } of this.held) roots.push(edge);
    yield* bdd.collect(roots);
    if (bdd.size > this.siftAt && this.credit > 0) {
      const before = context.meter.ticks;
      yield* sift(bdd, roots, this.credit, this.pinned);
      this.credit -= context.meter.ticks - before;
      this.siftAt = 1.5 * bdd.size;
      count(context.stats, 'bdd.siftings');
    }
    bdd.budget = Math.min(limits.nodes, Math.max(bdd.budget, 6 * bdd.size));
  }
}
