/**
 * Decides a conjunction of BDDs in prefix order without building it. A position is the set of cofactors that the
 * moves so far have left. Equal functions are equal edges, so plays that transpose meet in one position, and
 * unlike elimination the search skips a player's other moves once one has won.
 */
import type { Verdict } from '../../../../certificates/verdict.js';
import { MEMO_DISTANCE } from '../../../../certificates/hints/hints.js';
import { IntVector } from '../../../../collections/int-vector.js';
import type { Bdd } from '../../../../diagrams/bdd.js';
import type { Edge } from '../../../../diagrams/node-table.js';
import { FALSE, type Literal, literalOf, TRUE } from '../../../../formula/literal.js';
import { EXISTS, type Prefix } from '../../../../formula/prefix.js';
import type { Context, Stats } from '../../../../work/context.js';
import type { Meter, Task } from '../../../../work/task.js';
import type { Plays } from './plays.js';
import { Positions, UNKNOWN } from './positions.js';

/** The fields of an open position. Its edges are `edges[START .. END)`, and the conjuncts from `WAITING` on. */
const START = 0;
const END = 1;
const WAITING = 2;
const VARIABLE = 3;
const TRIED = 4;
/** Whether it was looked up, and so is to be remembered; then its hash. */
const IS_NEW = 5;
const HASH = 6;
/** The result of the first value, once the second is being tried. */
const FIRST = 7;
const FRAME = 8;

/**
 * A result is `FALSE` or `TRUE`, plus an even number under which `Plays` has the winner's strategy, if asked for.
 * In place of one: the last frame has a value left to try.
 */
const OPEN = -2;

/** The positions may take as much memory as the nodes that the diagrams were allowed. */
const INTEGERS_PER_NODE = 6;

/** An edge's row in the table holds its variable, its low edge and its high edge. */
const ROW = 3;
const NO_VARIABLE = 2 ** 30 - 1;

/** The BDDs must read their variables in prefix order. */
export function* searchGame(
  bdd: Bdd,
  conjuncts: readonly Edge[],
  prefix: Prefix,
  memoBudget: number,
  { meter, stats }: Context,
  plays?: Plays,
): Task<Verdict> {
  if (conjuncts.includes(FALSE)) return { truth: false, move: [] };
  const roots = conjuncts.filter((edge) => edge !== TRUE).sort((a, b) => bdd.labelOf(a) - bdd.labelOf(b));
  if (roots.length === 0) return { truth: true, move: [] };
  // A compact copy, one conjunct after another, is kinder to the processor's cache.
  const table = new IntVector();
  table.pushAll([NO_VARIABLE, FALSE, FALSE, NO_VARIABLE, TRUE, TRUE]);
  const copies = new Map<number, Edge>();
  const copyOf = (edge: Edge): Edge => (copies.get(edge >> 1) ?? FALSE) ^ (edge & 1);
  for (const root of roots) {
    yield* bdd.fold(root, copies, (edge) => {
      const [variable, low, high] = [bdd.labelOf(edge), copyOf(bdd.low(edge)), copyOf(bdd.high(edge))];
      table.pushAll([variable, low, high, variable, low ^ 1, high ^ 1]);
      return table.length / ROW - 2;
    });
  }
  const waiting = Int32Array.from(roots, copyOf);
  return yield* new GameSearch(table.view(), waiting, prefix, memoBudget, meter, stats, plays).run();
}

class GameSearch {
  private readonly edges = new IntVector();
  private readonly frames = new IntVector();
  /** By variable: the value that it tried last, which after a win is the one to try first. */
  private readonly phase: Uint8Array;
  /** By variable: the first variable of its stretch between two memo points. */
  private readonly stretch: Int32Array;
  private readonly positions: Positions;
  private positionCount = 0;

  constructor(
    private readonly table: Int32Array,
    /** The conjuncts by top variable. Each joins the position only when that variable is set. */
    private readonly waiting: Int32Array,
    private readonly prefix: Prefix,
    memoBudget: number,
    private readonly meter: Meter,
    private readonly stats: Stats,
    private readonly plays: Plays | undefined,
  ) {
    this.phase = new Uint8Array(prefix.variableCount + 1);
    this.stretch = prefix.depth.map((depth, variable) =>
      variable === 0 ? 0 : variable - ((variable - prefix.blocks[depth].first) % MEMO_DISTANCE),
    );
    this.positions = new Positions(this.tagOf(waiting.length + 1), INTEGERS_PER_NODE * memoBudget);
  }

  *run(): Task<Verdict> {
    const { frames, waiting } = this;
    const move: Literal[] = [];
    let result = this.enter(0, 0, this.table[ROW * waiting[0]], 0);
    while (frames.length > 0) {
      result = this.advance(result, move);
      this.stats['bdd.positions'] = this.positionCount;
      if (this.meter.due) yield;
    }
    if (this.plays) this.plays.root = result;
    return { truth: (result & 1) === TRUE, move };
  }

  /** Takes the result of the last value tried, and goes on until the end or a pause. */
  private advance(result: number, move: Literal[]): number {
    const { frames, prefix, meter, plays } = this;
    do {
      const at = frames.length - FRAME;
      const variable = frames.data[at + VARIABLE];
      const wins = result !== OPEN && (result & 1) === (prefix.player[variable] === EXISTS ? TRUE : FALSE);
      if (wins || frames.data[at + TRIED] === 2) {
        if (wins && prefix.depth[variable] === 0) move.push(literalOf(variable, this.phase[variable] === 1));
        if (plays) {
          const value = this.phase[variable];
          result = wins
            ? plays.choose(variable, value, result)
            : plays.answer(variable, value, result, frames.data[at + FIRST]);
        }
        if (frames.data[at + IS_NEW]) this.remember(at, result);
        frames.length = at;
      } else {
        if (frames.data[at + TRIED]++ === 1) this.phase[variable] ^= 1;
        frames.data[at + FIRST] = result;
        result = this.play(at, variable);
      }
    } while (frames.length > 0 && !meter.due);
    return result;
  }

  /** Sets the frame's variable to its phase. Returns the result, or opens the next frame. */
  private play(at: number, variable: number): number {
    const { edges, waiting, table, meter } = this;
    const frames = this.frames.data;
    const start = frames[at + START];
    let next = frames[at + WAITING];
    edges.length = frames[at + END];
    while (next < waiting.length && table[ROW * waiting[next]] === variable) edges.push(waiting[next++]);
    const joined = edges.length;
    edges.reserve(joined - start + 1);
    const { data } = edges;
    const child = 1 + this.phase[variable];
    let first = next < waiting.length ? table[ROW * waiting[next]] : NO_VARIABLE;
    let end = joined;
    // Which edges read the variable is unpredictable, so masks stand in for branches.
    for (let i = start; i < joined; i++) {
      const old = data[i];
      const reads = ((table[ROW * old] ^ variable) - 1) >> 31;
      const edge = old ^ ((old ^ table[ROW * old + child]) & reads);
      if (edge === FALSE) {
        meter.ticks += 4 + ((i - start) >> 1);
        return FALSE;
      }
      const gap = table[ROW * edge] - first;
      first += gap & (gap >> 31);
      data[end] = edge;
      end += (TRUE - edge) >>> 31;
    }
    edges.length = end;
    meter.ticks += 6 + ((joined - start) >> 1);
    return first === NO_VARIABLE ? TRUE : this.enter(joined, next, first, variable);
  }

  /** Opens a frame for the edges from `start` on, unless their result is known. */
  private enter(start: number, next: number, variable: number, previous: number): number {
    const { edges, frames, positions } = this;
    const isNew = this.stretch[variable] !== this.stretch[previous];
    if (isNew) {
      this.positionCount++;
      this.meter.ticks += 20 + edges.length - start;
      edges.push(this.tagOf(next));
      const known = positions.lookUp(edges, start);
      if (known !== UNKNOWN) return known;
      edges.length--;
    }
    frames.push(start);
    frames.push(edges.length);
    frames.push(next);
    frames.push(variable);
    frames.push(0);
    frames.push(isNew ? 1 : 0);
    frames.push(positions.hash);
    frames.push(OPEN);
    return OPEN;
  }

  private remember(at: number, result: number): void {
    const { edges } = this;
    const frames = this.frames.data;
    edges.length = frames[at + END];
    edges.push(this.tagOf(frames[at + WAITING]));
    this.positions.add(edges.data, frames[at + START], edges.length, frames[at + HASH], result);
    this.meter.ticks += 10 + ((edges.length - frames[at + START]) >> 1);
  }

  /** A number past all edges, which stands in a position for the conjuncts from `next` on. */
  private tagOf(next: number): number {
    return this.table.length / ROW + 2 * next;
  }
}
