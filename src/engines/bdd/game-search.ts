/**
 * Decides a conjunction of BDDs in prefix order without building it. A position is the set of cofactors that the
 * moves so far have left. Equal functions are equal edges, so plays that transpose meet in one position, and
 * unlike elimination the search skips a player's other moves once one has won.
 */
import type { Verdict } from '../../certificates/verdict.js';
import { grown, IntVector } from '../../collections/int-vector.js';
import type { Bdd } from '../../diagrams/bdd.js';
import { type Edge, HIGH, LOW } from '../../diagrams/node-table.js';
import { Circuit } from '../../formula/circuit.js';
import { FALSE, type Literal, literalOf, positive, TRUE } from '../../formula/literal.js';
import { EXISTS, type Prefix } from '../../formula/prefix.js';
import { count, type Stats } from '../../work/context.js';
import type { Task } from '../../work/task.js';

/** The fields of an open position. Its edges are `edges[START .. END)`, and the conjuncts from `WAITING` on. */
const START = 0;
const END = 1;
const WAITING = 2;
const VARIABLE = 3;
const TRIED = 4;
const KEY = 5;
const FRAME = 6;

/** Beside `FALSE` and `TRUE`: the last frame has a value left to try. */
const OPEN = 2;

/** Positions are remembered where a block begins, and after every so many of its variables. */
const MEMO_DISTANCE = 16;

export class GameSearch {
  /** The conjuncts by top variable. Each joins the position only when that variable is set. */
  private readonly waiting: Int32Array;
  private readonly edges = new IntVector();
  private readonly frames = new IntVector();
  /** By variable: the value that it tried last, which after a win is the one to try first. */
  private readonly phase: Uint8Array;
  /** By variable: the first variable of its stretch between two memo points. */
  private readonly stretch: Int32Array;
  /** Names each set of edges as a gate. The inputs are the BDD's nodes, then the places in `waiting`. */
  private positions: Circuit;
  /** By gate: one more than the position's truth, or 0. */
  private answers = new Uint8Array(0);

  constructor(
    private readonly bdd: Bdd,
    private readonly prefix: Prefix,
    conjuncts: readonly Edge[],
    private readonly memoBudget: number,
    private readonly stats: Stats,
  ) {
    this.waiting = Int32Array.from(conjuncts.filter((edge) => edge !== TRUE));
    this.waiting.sort((a, b) => bdd.labelOf(a) - bdd.labelOf(b) || a - b);
    this.phase = new Uint8Array(prefix.variableCount + 1);
    this.stretch = prefix.depth.map((depth, variable) =>
      variable === 0 ? 0 : variable - ((variable - prefix.blocks[depth].first) % MEMO_DISTANCE),
    );
    this.positions = new Circuit(bdd.capacity + this.waiting.length);
  }

  *run(): Task<Verdict> {
    const { frames, waiting } = this;
    if (waiting.length === 0 || waiting[0] === FALSE) return { truth: waiting.length === 0, move: [] };
    const move: Literal[] = [];
    let result = this.enter(0, 0, this.bdd.labelOf(waiting[0]), 0);
    while (frames.length > 0) {
      result = this.advance(result, move);
      if (this.bdd.meter.due) yield;
    }
    return { truth: result === TRUE, move };
  }

  /** Takes the result of the last value tried, and goes on until the end or a pause. */
  private advance(result: number, move: Literal[]): number {
    const { frames, prefix, bdd } = this;
    do {
      const at = frames.length - FRAME;
      const variable = frames.data[at + VARIABLE];
      const wins = result === (prefix.player[variable] === EXISTS ? TRUE : FALSE);
      if (wins || frames.data[at + TRIED] === 2) {
        if (wins && prefix.depth[variable] === 0) move.push(literalOf(variable, this.phase[variable] === 1));
        if (frames.data[at + KEY] !== 0) this.answers[frames.data[at + KEY]] = 1 + result;
        frames.length = at;
      } else {
        if (frames.data[at + TRIED]++ === 1) this.phase[variable] ^= 1;
        result = this.play(at, variable);
      }
    } while (frames.length > 0 && !bdd.meter.due);
    return result;
  }

  /** Sets the frame's variable to its phase. Returns the result, or opens the next frame. */
  private play(at: number, variable: number): number {
    const { edges, waiting, bdd } = this;
    const { nodes } = bdd;
    const frames = this.frames.data;
    const start = frames[at + END];
    let next = frames[at + WAITING];
    edges.length = start;
    while (next < waiting.length && bdd.labelOf(waiting[next]) === variable) edges.push(waiting[next++]);
    const joined = edges.length;
    edges.reserve(joined - frames[at + START] + 1);
    const { data } = edges;
    const child = this.phase[variable] === 1 ? HIGH : LOW;
    let first = next < waiting.length ? bdd.labelOf(waiting[next]) : this.phase.length;
    let end = joined;
    for (let i = frames[at + START]; i < joined; i++) {
      let edge = data[i];
      if (nodes[(edge >> 1) << 2] === variable) {
        edge = nodes[((edge >> 1) << 2) + child] ^ (edge & 1);
        if (edge === TRUE) continue;
        if (edge === FALSE) {
          bdd.meter.ticks += 3 + ((i - frames[at + START]) >> 1);
          return FALSE;
        }
      }
      first = Math.min(first, nodes[(edge >> 1) << 2]);
      data[end++] = edge;
    }
    edges.length = end;
    bdd.meter.ticks += 4 + ((joined - frames[at + START]) >> 1);
    return first === this.phase.length ? TRUE : this.enter(joined, next, first, variable);
  }

  /** Opens a frame for the edges from `start` on, unless their result is known. */
  private enter(start: number, next: number, variable: number, previous: number): number {
    const { edges, frames } = this;
    let key = 0;
    if (this.stretch[variable] !== this.stretch[previous]) {
      key = this.nameOf(start, next);
      if (key === 0) return FALSE;
      if (this.answers[key] !== 0) return this.answers[key] - 1;
    }
    frames.push(start);
    frames.push(edges.length);
    frames.push(next);
    frames.push(variable);
    frames.push(0);
    frames.push(key);
    return OPEN;
  }

  /** The position's gate, or 0 if it holds a function and its negation. */
  private nameOf(start: number, next: number): number {
    const { edges, frames } = this;
    if (this.positions.operands.length > 2 * this.memoBudget) {
      this.positions = new Circuit(this.positions.inputCount);
      this.answers.fill(0);
      for (let at = 0; at < frames.length; at += FRAME) frames.data[at + KEY] = 0;
    }
    edges.push(positive(this.bdd.capacity + next));
    const gate = this.positions.andAll(edges.data.subarray(start, edges.length--)) >> 1;
    this.answers = grown(this.answers, this.positions.nodeCount);
    this.bdd.meter.ticks += 40 + 3 * (edges.length - start);
    count(this.stats, 'bdd.positions');
    return gate;
  }
}
