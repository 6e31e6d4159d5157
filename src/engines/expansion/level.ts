/**
 * Finds a winning move for one block, given the values of all earlier ones. Its abstraction is a tree of the
 * opponent's counter-moves: each comes with a fresh copy of the player's next block, and each leaf with a copy
 * of the circuit. Earlier blocks stay symbolic, so the tree and the SAT solver serve one call after another.
 */
import { type Literal, positive, TRUE } from '../../formula/literal.js';
import { type Block, blockSize, variablesOf } from '../../formula/prefix.js';
import { type Context, count } from '../../work/context.js';
import { type OptionValues } from '../../work/options.js';
import type { Task } from '../../work/task.js';
import type { Random } from '../../collections/random.js';
import { Constraints } from '../circuit-game/constraints.js';
import type { Case } from '../circuit-game/decision-list.js';
import { aimOf, type Game } from '../circuit-game/game.js';
import { Instantiation } from '../circuit-game/instantiation.js';
import type { LayeredCircuit } from '../circuit-game/layered-circuit.js';
import { Learner } from './learner.js';
import type { OPTIONS } from './row.js';

/** What the levels of one game share. */
export interface Table {
  readonly game: Game;
  readonly context: Context;
  readonly options: OptionValues<typeof OPTIONS>;
  readonly random: Random;
  /** By variable: its value in the current play, 0 or 1. */
  readonly values: Uint8Array;
  /** The literals of earlier blocks that sufficed for the latest defeat. */
  blamed: Literal[];
  /** The block's level, which may be a fresh one unless it is to be kept. */
  levelAt(depth: number, options?: { keep?: boolean }): Level;
}

/** A line of play that ends with a move of the level's player in the block at `depth`. */
interface Line {
  readonly parent?: Line;
  readonly depth: number;
  /** The edges that stand for the variables from `first` on: the opponent's move, then the player's. */
  readonly first: number;
  readonly edges: Int32Array;
  readonly continuations: Map<string, Line>;
  /** While these literals hold, the opponent is known to have no answer. */
  safeWhile?: readonly Literal[];
}

export class Level {
  readonly circuit: LayeredCircuit;
  /** The opponent's last moves, each with the condition on which it wins. */
  readonly refutations: Case[] = [];
  leafCount = 0;
  calls = 0;

  private readonly block: Block;
  private readonly constraints: Constraints;
  private readonly instantiation: Instantiation;
  private readonly root: Line;
  private learner?: Learner;

  constructor(
    private readonly table: Table,
    private readonly depth: number,
  ) {
    const { game, context } = table;
    this.block = game.blocks[depth];
    this.circuit = game.circuit.copy();
    context.meter.ticks += 500 + 15 * game.circuit.nodeCount;
    this.constraints = new Constraints(this.circuit, context.meter, { bothWays: table.options.both });
    this.instantiation = new Instantiation(this.circuit, context.meter);
    const edges = Int32Array.from(variablesOf(this.block), positive);
    this.root = { depth, first: this.block.first, edges, continuations: new Map() };
  }

  /** Whether the player can win. If so, `table.values` has the move. */
  *wins(): Task<boolean> {
    const { constraints, root, table } = this;
    const { game, context } = table;
    const isLast = this.depth === game.blocks.length - 1;
    if (this.calls++ === 0 && isLast) yield* constraints.require([aimOf(game.output, this.block.player)]);
    // Deepest first: those lines are the cheapest to refute, and only the root has to hold in the end.
    const lines = [root];
    for (;;) {
      if (!(yield* constraints.solver.solve(this.assumptions()))) {
        table.blamed = constraints.solver.failedAssumptions().map((literal) => constraints.edgeOf(literal));
        return false;
      }
      if (isLast) this.play(root);
      const refuted = isLast ? undefined : yield* this.findRefuted(lines);
      if (!refuted) return true;
      count(context.stats, 'expansion.refinements');
      if (refuted.depth + 3 >= game.blocks.length) yield* this.refineWithLeaves(refuted);
      else {
        const line = this.continuation(refuted);
        lines.splice(
          lines.findIndex(({ depth }) => depth <= line.depth),
          0,
          line,
        );
      }
      if (context.meter.spend(100)) yield;
    }
  }

  suggest(literal: Literal): void {
    const own = this.constraints.literalOf(literal);
    if (own > TRUE) this.constraints.solver.setPhase(own);
  }

  private assumptions(): Literal[] {
    const { values, context } = this.table;
    const assumptions = [];
    for (let variable = 1; variable < this.block.first; variable++) {
      const literal = this.constraints.literalOf(2 * variable + 1 - values[variable]);
      if (literal > TRUE) assumptions.push(literal);
    }
    context.meter.ticks += 20 + 2 * this.block.first;
    return assumptions;
  }

  /** The first line to which the opponent has an answer, which is then in `table.values`. */
  private *findRefuted(lines: readonly Line[]): Task<Line | undefined> {
    const { table } = this;
    const holds = (literal: Literal): boolean => table.values[literal >> 1] !== (literal & 1);
    for (const line of lines) {
      this.play(line);
      if (line.parent && line.safeWhile?.every(holds)) continue;
      const opponent = table.levelAt(line.depth + 1);
      if (table.options.guide && line.depth + 3 >= table.game.blocks.length)
        for (const literal of this.learner?.predict(table.values) ?? []) opponent.suggest(literal);
      if (yield* opponent.wins()) return line;
      line.safeWhile = table.blamed;
    }
    return undefined;
  }

  /** Copies the line's moves from the latest model to `table.values`. */
  private play(last: Line): void {
    const { values, context } = this.table;
    for (let line: Line | undefined = last; line; line = line.parent) {
      const { first, edges } = line;
      for (let i = 0; i < edges.length; i++) {
        values[first + i] = edges[i] <= TRUE ? edges[i] : +this.constraints.holds(edges[i]);
      }
      context.meter.ticks += 5 + 2 * edges.length;
    }
  }

  private answerTo({ depth }: Line): Uint8Array {
    const { first, last } = this.table.game.blocks[depth + 1];
    return this.table.values.slice(first, last + 1);
  }

  private continuation(parent: Line): Line {
    const answer = this.answerTo(parent);
    const key = answer.join('');
    const line = parent.continuations.get(key) ?? this.extend(parent, answer);
    parent.continuations.set(key, line);
    return line;
  }

  private extend(parent: Line, answer: ArrayLike<Literal>): Line {
    const { blocks } = this.table.game;
    const depth = parent.depth + 2;
    const edges = new Int32Array(answer.length + (depth < blocks.length ? blockSize(blocks[depth]) : 0));
    edges.set(answer);
    for (let i = answer.length; i < edges.length; i++) edges[i] = this.circuit.addInput(this.depth);
    this.table.context.meter.ticks += 50 + 3 * edges.length;
    return { parent, depth, first: blocks[depth - 1].first, edges, continuations: new Map() };
  }

  /** Rules out the opponent's last move as it was played, and now and then as a function learned from many. */
  private *refineWithLeaves(line: Line): Task<void> {
    const { game, context, options, values, random } = this.table;
    yield* this.addLeaf(line, this.answerTo(line));
    if (options.scatter)
      for (let v = this.block.first; v <= this.block.last; v++)
        if (random.chance(options.scatter / 100)) this.suggest(2 * v + random.below(2));
    if (options.learn === 0) return;
    this.learner ??= new Learner(game, line.depth + 1, options.learn, context.meter);
    if (!this.learner.observe(values)) return;
    const functions = yield* this.learner.learn(this.circuit);
    if (!functions) return;
    count(context.stats, 'expansion.functions');
    this.substitute(line);
    yield* this.addLeaf(line, yield* this.instantiation.apply(functions));
  }

  private *addLeaf(parent: Line, answer: ArrayLike<Literal>): Task<void> {
    const { game, context } = this.table;
    this.substitute(this.extend(parent, answer));
    const [aim] = yield* this.instantiation.apply([aimOf(game.output, this.block.player)]);
    yield* this.constraints.require([aim]);
    if (context.goal === 'strategy') this.refutations.push({ condition: aim ^ 1, move: answer });
    this.leafCount++;
  }

  private substitute(last: Line): void {
    this.instantiation.begin(this.depth + 1);
    for (let line = last; line.parent; line = line.parent) {
      for (let i = 0; i < line.edges.length; i++) this.instantiation.set(line.first + i, line.edges[i]);
    }
  }
}
