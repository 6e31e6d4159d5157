/**
 * Finds a winning move for one block, given the values of all earlier ones. Its abstraction is a tree of the
 * opponent's counter-moves: each comes with a fresh copy of the player's next block, and each leaf with a copy
 * of the circuit. Earlier blocks stay symbolic, so the tree and the SAT solver serve one call after another.
 */
import { type Literal, literalOf, positive, TRUE } from '../../../formula/literal.js';
import { type Block, blockSize, variablesOf } from '../../../formula/prefix.js';
import { type Context, count } from '../../../work/context.js';
import type { OptionValues } from '../../../work/options.js';
import type { Task } from '../../../work/task.js';
import type { Random } from '../../../collections/random.js';
import { Constraints } from '../../shared/circuits/constraints.js';
import type { Case } from '../../shared/circuits/decision-list.js';
import { aimOf, type LayeredFormula } from '../../shared/circuits/layered-formula.js';
import { Instantiation } from '../../shared/circuits/instantiation.js';
import type { LayeredCircuit } from '../../shared/circuits/layered-circuit.js';
import type { Exchange } from './exchange.js';
import { Repairs } from './repairs.js';
import { Learner } from './learner.js';
import type { OPTIONS } from './options.js';

/** What the finders of one formula share. */
export interface Table {
  readonly layered: LayeredFormula;
  readonly context: Context;
  readonly options: OptionValues<typeof OPTIONS>;
  readonly random: Random;
  /** For the finder of the first block, if the second holds the opponent's last move. */
  readonly exchange?: Exchange;
  /** By variable: its value in the current play, 0 or 1. */
  readonly values: Uint8Array;
  /** The literals of earlier blocks that sufficed for the latest defeat. */
  blamed: Literal[];
  /** The block's finder, which may be a fresh one unless it is to be kept. */
  finderAt(depth: number, options?: { keep?: boolean }): MoveFinder;
}

/** A line of play that ends with a move of the finder's player in the block at `depth`. */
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

export class MoveFinder {
  readonly circuit: LayeredCircuit;
  /** The opponent's last moves, each with the condition on which it wins. */
  readonly refutations: Case[] = [];

  private readonly block: Block;
  private readonly constraints: Constraints;
  private readonly instantiation: Instantiation;
  private readonly root: Line;
  private repairs?: Repairs;
  /** Plain copies earn what repaired ones spend. */
  private repairCredit = 0;
  private leafCount = 0;
  private calls = 0;
  private learner?: Learner;

  constructor(
    private readonly table: Table,
    private readonly depth: number,
  ) {
    const { layered, context } = table;
    this.block = layered.blocks[depth];
    this.circuit = layered.circuit.clone(context.meter);
    this.constraints = new Constraints(this.circuit, context.meter, 0, { seed: context.seed });
    this.instantiation = new Instantiation(this.circuit, context.meter);
    const edges = Int32Array.from(variablesOf(this.block), positive);
    this.root = { depth, first: this.block.first, edges, continuations: new Map() };
  }

  /** Old copies slow every SAT call, so a finder should start afresh once it has far more than one call needs. */
  get isStale(): boolean {
    return this.leafCount > this.table.options.keep + (4 * this.leafCount) / this.calls;
  }

  /** Whether the player can win. If so, `table.values` has the move. */
  *wins(): Task<boolean> {
    const { constraints, root, table } = this;
    const { layered, context } = table;
    const isLast = this.depth === layered.blocks.length - 1;
    if (this.calls++ === 0 && isLast) yield* constraints.require([aimOf(layered.output, this.block.player)]);
    // Deepest first: those lines are the cheapest to refute, and only the root has to hold in the end.
    const lines = [root];
    const exchange = this.depth === 0 ? table.exchange : undefined;
    for (;;) {
      for (const answer of exchange?.take() ?? []) {
        count(context.stats, 'expansion.borrowed');
        yield* this.addLeaf(root, answer);
      }
      const startedAt = context.meter.ticks;
      if (!(yield* constraints.solver.solve(this.assumptions()))) {
        table.blamed = constraints.solver.failedAssumptions().map((literal) => constraints.edgeOf(literal));
        return false;
      }
      if (isLast) this.play(root);
      const refuted = isLast ? undefined : yield* this.findRefuted(lines);
      if (!refuted) return true;
      count(context.stats, 'expansion.refinements');
      if (this.endsInLeaves(refuted)) {
        const foundAt = context.meter.ticks;
        yield* this.ruleOut(refuted);
        exchange?.offer(this.answerTo(root), foundAt - startedAt, context.meter.ticks - foundAt);
        if (table.options.learn > 0) yield* this.learnFrom(refuted);
      } else {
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

  private suggest(literal: Literal): void {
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
      const opponent = table.finderAt(line.depth + 1);
      // Where the opponent is free to choose, its moves should confirm what has been learned.
      if (this.learner && this.endsInLeaves(line)) {
        for (const literal of this.learner.predict(table.values)) opponent.suggest(literal);
      }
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
    const { first, last } = this.table.layered.blocks[depth + 1];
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
    const { blocks } = this.table.layered;
    const depth = parent.depth + 2;
    const edges = new Int32Array(answer.length + (depth < blocks.length ? blockSize(blocks[depth]) : 0));
    edges.set(answer);
    for (let i = answer.length; i < edges.length; i++) edges[i] = this.circuit.addInput(this.depth);
    this.table.context.meter.ticks += 50 + 3 * edges.length;
    return { parent, depth, first: blocks[depth - 1].first, edges, continuations: new Map() };
  }

  /** Whether the opponent's answer to the line is its last move. */
  private endsInLeaves(line: Line): boolean {
    return line.depth + 3 >= this.table.layered.blocks.length;
  }

  /** Adds a leaf for the opponent's last move, as it was played or repaired for other plays. */
  private *ruleOut(line: Line): Task<void> {
    const { circuit } = this;
    const { layered, context, options, values } = this.table;
    const before = circuit.nodeCount;
    if (options.repair > 0 && this.repairCredit >= 0 && line.depth + 2 === layered.blocks.length) {
      this.repairs ??= new Repairs(layered, context.meter);
      this.substitute(line);
      yield* this.addLeaf(line, yield* this.repairs.functions(values, circuit, this.instantiation));
      this.repairCredit -= (100 - options.repair) * (1 + circuit.nodeCount - before);
      count(context.stats, 'expansion.repairs');
    } else {
      yield* this.addLeaf(line, this.answerTo(line));
      this.repairCredit += options.repair * (1 + circuit.nodeCount - before);
    }
  }

  /** Takes the opponent's last move as a sample, and now and then adds a leaf for the functions learned. */
  private *learnFrom(line: Line): Task<void> {
    const { layered, context, options, values, random } = this.table;
    const learner = (this.learner ??= new Learner(layered, line.depth + 1, options.learn, context.meter));
    if (options.scatter && learner.isSampling) {
      for (const variable of variablesOf(this.block)) this.suggest(literalOf(variable, random.chance(0.5)));
    }
    const functions = learner.observe(values) && (yield* learner.learn(this.circuit));
    if (!functions) return;
    count(context.stats, 'expansion.functions');
    this.substitute(line);
    yield* this.addLeaf(line, yield* this.instantiation.apply(functions));
  }

  private *addLeaf(parent: Line, answer: ArrayLike<Literal>): Task<void> {
    const { layered, context } = this.table;
    this.substitute(this.extend(parent, answer));
    const [aim] = yield* this.instantiation.apply([aimOf(layered.output, this.block.player)]);
    yield* this.constraints.require([aim]);
    if (context.goal === 'strategy') this.refutations.push({ condition: aim ^ 1, move: answer });
    this.leafCount++;
  }

  private substitute(last: Line): void {
    this.instantiation.begin(this.depth + 1, this.table.values);
    for (let line = last; line.parent; line = line.parent) {
      for (let i = 0; i < line.edges.length; i++) this.instantiation.set(line.first + i, line.edges[i]);
    }
  }
}
