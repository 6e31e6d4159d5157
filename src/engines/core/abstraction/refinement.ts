/**
 * The loop of clausal abstraction (Rabe and Tentrup, "CAQE: A Certifying QBF Solver", 2015; Janota and
 * Marques-Silva, "Solving QBF by Clause Selection", 2015), over gates as in Janota, "Circuit-Based Search
 * Space Pruning in QBF", 2018. Scopes move from the outside in until one cannot, or the last has moved.
 * The reason for that outcome travels outwards, to the first scope of the loser that could change it.
 */
import type { Literal } from '../../../formula/literal.js';
import { EXISTS, FORALL, opponent, type Player } from '../../../formula/prefix.js';
import { type Context, count } from '../../../work/context.js';
import type { Task } from '../../../work/task.js';
import { InnerCopies } from './inner-copies.js';
import type { ScopeTree, Scope } from './scope-tree.js';
import { Projection } from './projection.js';
import { ScopeSolver } from './scope-solver.js';

/**
 * A solver takes some 10 KB however little it holds. Beyond this many, those that have learned nothing and
 * have few constraints are built anew for each move.
 */
const MOST_IDLE_SOLVERS = 2000;
const FEW_CONSTRAINTS = 50;

/** The winner wins wherever all edges of the reason hold, as they do now. */
export interface Outcome {
  readonly winner: Player;
  readonly reason: Literal[];
}

export interface RefinementOptions {
  readonly expansion: number;
  readonly minimise: number;
  /** Told of every win, while the winning move still stands in the tree. */
  readonly onWin?: (scope: Scope, reason: readonly Literal[]) => void;
}

/** A scope whose move stands while its children are played. */
interface Turn {
  readonly scope: Scope;
  childrenPlayed: number;
  refuted: boolean;
  /** The reasons of the children that the scope's player has won. */
  readonly reasons: Literal[][];
}

export class Refinement {
  private readonly solvers = new Map<Scope, ScopeSolver>();
  private readonly expansions = new Map<Scope, InnerCopies>();
  /** The universal scopes that lose whatever is played further out. */
  private readonly beaten = new Set<Scope>();
  private readonly projection: Projection;

  constructor(
    readonly tree: ScopeTree,
    private readonly options: RefinementOptions,
    private readonly context: Context,
  ) {
    this.projection = new Projection(tree);
  }

  /**
   * Decides the game from `top` on, whose move must hold the `fixed` literals. If its player wins, the move
   * stands in the tree; if not, the reason names the fixed literals to blame. May be abandoned at any pause.
   */
  *play(top: Scope, fixed: readonly Literal[] = []): Task<Outcome> {
    const turns: Turn[] = [];
    let outcome = yield* this.enter(top, fixed, turns);
    while (turns.length > 0) {
      const turn = turns[turns.length - 1];
      const { scope } = turn;
      if (outcome) {
        if (outcome.winner === scope.player) turn.reasons.push(outcome.reason);
        else if (this.reads(outcome.reason, scope)) yield* this.refine(turn, outcome.reason);
        else {
          turns.pop();
          if (this.tree.meter.spend(outcome.reason.length >> 2)) yield;
          continue;
        }
      }
      if (turn.childrenPlayed < scope.children.length) {
        outcome = yield* this.enter(scope.children[turn.childrenPlayed++], [], turns);
      } else {
        turns.pop();
        outcome = yield* turn.refuted ? this.enter(scope, scope === top ? fixed : [], turns) : this.win(turn);
      }
      if (this.tree.meter.spend(100)) yield;
    }
    return outcome!;
  }

  /** Keeps a scope from moves under which all these edges hold. */
  forbid(scope: Scope, edges: readonly Literal[]): Task<void> {
    return this.solverOf(scope).refine(edges);
  }

  /** New constraints void what the universal scopes have learned. The existential ones lose nothing. */
  forgetUniversalLosses(): void {
    this.beaten.clear();
    for (const scope of this.solvers.keys()) if (scope.player === FORALL) this.solvers.delete(scope);
  }

  /** Lets the scope move and opens its turn, or returns why it has lost. */
  private *enter(scope: Scope, fixed: readonly Literal[], turns: Turn[]): Task<Outcome | undefined> {
    if (this.beaten.has(scope)) return { winner: EXISTS, reason: [] };
    const solver = this.solverOf(scope);
    count(this.context.stats, 'abstraction.calls');
    const found = yield* solver.move(fixed);
    if (
      this.solvers.size > MOST_IDLE_SOLVERS &&
      !solver.isRefined &&
      scope.constraints.length <= FEW_CONSTRAINTS
    )
      this.solvers.delete(scope);
    if (found) {
      turns.push({ scope, childrenPlayed: 0, refuted: false, reasons: [] });
      return undefined;
    }
    const reason = yield* solver.explain();
    if (scope.player === FORALL && reason.length === 0) this.retire(scope);
    return { winner: opponent(scope.player), reason };
  }

  /** Lets go of the solvers of a universal scope that is beaten, and of all below it. */
  private retire(top: Scope): void {
    const pending = [top];
    for (const scope of pending) {
      this.solvers.delete(scope);
      this.expansions.delete(scope);
      for (const child of scope.children) if (!this.beaten.has(child)) pending.push(child);
    }
    this.beaten.add(top);
    this.tree.meter.ticks += 10 * pending.length;
  }

  private *win({ scope, reasons }: Turn): Task<Outcome> {
    const conjuncts = this.projection.openConstraints(scope);
    for (const edges of reasons) for (let i = 0; i < edges.length; i++) conjuncts.push(edges[i]);
    const reason = yield* this.projection.apply(scope, conjuncts);
    this.options.onWin?.(scope, reason);
    return { winner: scope.player, reason };
  }

  private *refine(turn: Turn, reason: readonly Literal[]): Task<void> {
    const { scope } = turn;
    const { stats } = this.context;
    turn.refuted = true;
    count(stats, 'abstraction.refinements');
    count(stats, 'abstraction.refinementLiterals', reason.length);
    yield* this.forbid(scope, reason);

    const child = scope.children[turn.childrenPlayed - 1];
    if (scope.player !== EXISTS || child.height > this.options.expansion) return;
    if (!this.expansions.has(scope))
      this.expansions.set(scope, new InnerCopies(this.tree, scope, this.solverOf(scope)));
    count(stats, 'abstraction.expansions');
    yield* this.expansions.get(scope)!.add(child);
  }

  private reads(reason: readonly Literal[], { index }: Scope): boolean {
    const { scopeOf } = this.tree;
    return reason.some((edge) => scopeOf[edge >> 1] === index);
  }

  private solverOf(scope: Scope): ScopeSolver {
    if (!this.solvers.has(scope))
      this.solvers.set(scope, new ScopeSolver(this.tree, scope, this.options.minimise));
    return this.solvers.get(scope)!;
  }
}
