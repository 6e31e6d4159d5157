/** The QDLL loop: propagate, decide, and learn from the dead ends of both players. */
import { IntVector } from '../../../collections/int-vector.js';
import { luby } from '../../../collections/luby.js';
import { Random } from '../../../collections/random.js';
import type { Literal } from '../../../formula/literal.js';
import { EXISTS, FORALL, type Player } from '../../../formula/prefix.js';
import { addProgress, type Context, type Stats } from '../../../work/context.js';
import type { Task } from '../../../work/task.js';
import { Analysis } from './analysis.js';
import { CleanUp } from './clean-up.js';
import type { Cover } from './cover.js';
import { Decisions } from './decisions.js';
import type { Derivation } from './derivation.js';
import { Facts } from './facts.js';
import type { ConstraintForm } from './constraint-form.js';
import { LiteralScores } from './literal-scores.js';
import type { SearchOptions } from './options.js';
import { NO_CONFLICT, Propagator } from './propagator.js';
import type { PureLiterals } from './pure.js';
import type { Relation } from './relation.js';
import { type Constraint, HEADER, DERIVED, PASSING, STEP, Store, USED } from './store.js';
import { FLIPPED, PURE, type Trail } from './trail.js';

/** A dead end of the universal player at which every clause is satisfied. */
const MODEL: Constraint = -1;

export interface SolverParts {
  readonly form: ConstraintForm;
  readonly trail: Trail;
  readonly relation: Relation;
  /** Run at the first model, which many false formulas never reach. A dual form has its cubes from the start. */
  readonly buildCover?: Task<Cover>;
  readonly pure?: PureLiterals;
  readonly derivation?: Derivation;
}

/** The loser's last constraint. It holds only the winner's literals, and the winner falsifies them. */
export interface Defeat {
  readonly loser: Player;
  readonly literals: Int32Array;
  /** Its step in the derivation. */
  readonly step: number;
}

export class Solver {
  private readonly store = new Store();
  private readonly trail: Trail;
  private readonly propagator: Propagator;
  private readonly decisions: Decisions;
  private readonly facts: Facts;
  private readonly analysis: Analysis;
  private readonly cleanUp: CleanUp;
  /** The constraints with no pair to watch, and how many of them have been asserted at level 0. */
  private readonly roots = new IntVector();
  private rootsAsserted = 0;
  private readonly scratch = new IntVector();
  /** By owner: whether its learned constraints are watched. */
  private readonly keeps: boolean[];
  private restartAt: number;
  private isAnalysing = false;
  private cover?: Cover;
  private needsCover = false;
  private reported: Stats = {};
  private readonly counts = { decisions: 0, conflicts: 0, solutions: 0, restarts: 0 };

  constructor(
    private readonly parts: SolverParts,
    private readonly options: SearchOptions,
    private readonly context: Context,
    private readonly onLearn?: (constraint: IntVector, owner: Player) => void,
  ) {
    const { store } = this;
    const { form, trail, relation, derivation } = parts;
    const { rank } = form;
    const { meter } = context;
    const random = options.branching === 'random' ? new Random(context.seed) : undefined;
    const scores = options.branching === 'scores' ? new LiteralScores(form) : undefined;
    this.trail = trail;
    this.propagator = new Propagator(rank, store, trail, relation, meter);
    const decisions = (this.decisions = new Decisions(form, trail, relation, random, scores, meter));
    const facts = (this.facts = new Facts(rank, store, trail, derivation));
    this.analysis = new Analysis(
      { rank, store, trail, relation, decisions, facts, derivation, meter },
      options,
    );
    this.cleanUp = new CleanUp(store, trail, options);
    this.keeps = [options.clauseLearning, options.cubeLearning].map(
      (on) => on && options.backtracking === 'learning',
    );
    this.restartAt = options.restart > 0 && this.keeps.includes(true) ? options.restart : Infinity;
  }

  *solve(): Task<Defeat> {
    if (this.context.meter.due) yield;
    yield* this.load();
    for (;;) {
      const defeat = this.run();
      this.report();
      if (defeat) return defeat;
      if (this.needsCover && !this.cover) this.cover = yield* this.parts.buildCover!;
      else yield;
      if (this.cover?.wantsRemainder) yield* this.cover.buildRemainder();
    }
  }

  private *load(): Task<void> {
    const { store, scratch } = this;
    const { form, relation, derivation } = this.parts;
    for (const owner of [EXISTS, FORALL].slice(0, form.constraints.length) as Player[]) {
      const { clauseCount, starts, literals } = form.constraints[owner];
      store.reserve(HEADER * clauseCount + literals.length);
      for (let index = 0; index < clauseCount; index++) {
        scratch.clear();
        for (let i = starts[index]; i < starts[index + 1]; i++) scratch.push(literals[i]);
        const step = derivation?.axiom(scratch.view()) ?? 0;
        relation.reduce(scratch, owner);
        const constraint = store.add(
          scratch,
          owner,
          scratch.length < starts[index + 1] - starts[index] ? DERIVED : 0,
          step,
        );
        if (!this.propagator.attach(constraint)) this.roots.push(constraint);
        if (this.context.meter.spend(15 + 2 * scratch.length)) yield;
      }
    }
    this.cleanUp.firstLearned = store.length;
    this.parts.pure?.start();
  }

  /** Searches until one player has lost or the meter is due. */
  private run(): Defeat | undefined {
    const { analysis } = this;
    do {
      if (!this.isAnalysing) {
        const deadEnd = this.descend();
        if (deadEnd === NO_CONFLICT) return undefined;
        this.needsCover = deadEnd === MODEL;
        if (this.needsCover && !this.cover) return undefined;
        const loser = deadEnd === MODEL ? FORALL : this.store.ownerOf(deadEnd);
        this.counts[loser === EXISTS ? 'conflicts' : 'solutions']++;
        if (this.options.backtracking === 'chronological') {
          if (this.flip(loser)) continue;
          return this.defeatOnTrail(loser, deadEnd);
        }
        this.beginAnalysis(deadEnd);
      }
      const outcome = analysis.advance();
      this.isAnalysing = outcome === 'paused';
      if (outcome === 'asserting') this.learn();
      else if (outcome === 'dependency') this.backtrack(analysis.level);
      else if (outcome === 'lost') {
        return {
          loser: analysis.owner,
          literals: analysis.literals.view(),
          step: this.parts.derivation?.end() ?? 0,
        };
      }
    } while (!this.context.meter.due);
    return undefined;
  }

  /** Propagates and decides until a dead end, or until the meter is due. */
  private descend(): Constraint {
    const { trail, propagator, roots } = this;
    const { pure } = this.parts;
    for (; this.rootsAsserted < roots.length; this.rootsAsserted++) {
      if (!propagator.assert(roots.data[this.rootsAsserted])) return roots.data[this.rootsAsserted];
    }
    do {
      if (propagator.head < trail.size) {
        const conflict = propagator.propagate();
        if (conflict !== NO_CONFLICT) return conflict;
      } else if (pure && pure.head < trail.size) pure.propagate();
      else if (this.analysis.count >= this.restartAt) this.restart();
      else {
        const literal = this.decisions.pick();
        if (literal === 0) return MODEL;
        this.counts.decisions++;
        trail.decide(literal);
      }
    } while (!this.context.meter.due);
    return NO_CONFLICT;
  }

  private beginAnalysis(deadEnd: Constraint): void {
    const { store, scratch, analysis } = this;
    if (deadEnd === MODEL) {
      this.cover!.find(scratch);
      if (!this.options.solutionJumps) this.addUniversals(scratch);
      analysis.begin(
        FORALL,
        scratch.data,
        0,
        scratch.length,
        this.parts.derivation?.axiom(scratch.view()) ?? 0,
      );
    } else {
      store.data[deadEnd + USED] = analysis.count;
      analysis.begin(
        store.ownerOf(deadEnd),
        store.data,
        deadEnd + HEADER,
        store.endOf(deadEnd),
        store.data[deadEnd + STEP],
      );
    }
  }

  /** With every universal in the cube, its analysis flips just the latest choice. A pure one is no choice. */
  private addUniversals(constraint: IntVector): void {
    const { trail } = this;
    const held = new Set(constraint.view());
    for (const literal of trail.literals.subarray(0, trail.size)) {
      const isChoice =
        (this.parts.form.rank[literal >> 1] & 1) === FORALL && trail.reason[literal >> 1] !== PURE;
      if (isChoice && !held.has(literal ^ 1)) constraint.push(literal ^ 1);
    }
    this.context.meter.ticks += trail.size + 3 * held.size;
  }

  private learn(): void {
    const { store, roots } = this;
    const { literals, owner, level, hasPair, count } = this.analysis;
    const isPassing = hasPair && !this.keeps[owner];
    const step = this.parts.derivation?.end() ?? 0;
    const constraint = store.add(literals, owner, DERIVED | (isPassing ? PASSING : 0), step);
    store.data[constraint + USED] = count;
    this.onLearn?.(literals, owner);
    this.backtrack(level);
    this.trail.assign(literals.data[0], constraint);
    if (!hasPair) roots.push(constraint);
    else if (!isPassing) this.propagator.watch(constraint);
    this.decisions.afterDeadEnd(this.keeps[owner] ? literals : undefined, owner);
    if (!this.cleanUp.isDueAfter(owner)) return;
    this.cleanUp.run(owner, roots);
    this.propagator.rewatch();
  }

  private restart(): void {
    this.restartAt = this.analysis.count + this.options.restart * luby(++this.counts.restarts);
    this.backtrack(0);
  }

  /** Level -1 takes back level 0 too, for when a literal there turns out to depend on an open variable. */
  private backtrack(level: number): void {
    const { trail, propagator, roots } = this;
    const { pure } = this.parts;
    const size = trail.sizeAt(level);
    if (level < 0) this.facts.forget();
    this.decisions.release(size);
    trail.backtrack(level);
    propagator.head = Math.min(propagator.head, size);
    if (pure) pure.head = Math.min(pure.head, size);
    if (level >= 0) return;
    const unwatched = roots.view().filter((constraint) => !propagator.attach(constraint));
    this.context.meter.ticks += 5 * roots.length;
    roots.length = this.rootsAsserted = 0;
    roots.pushAll(unwatched);
    pure?.start();
  }

  /** Chronological backtracking: gives the loser's latest decision its other value. False if there is none. */
  private flip(loser: Player): boolean {
    const { trail } = this;
    for (let level = trail.decisions.length - 1; level >= 0; level--) {
      const decision = trail.literals[trail.decisions.data[level]];
      if ((this.parts.form.rank[decision >> 1] & 1) !== loser) continue;
      this.backtrack(level);
      trail.assign(decision ^ 1, FLIPPED);
      return true;
    }
    return false;
  }

  /** With nothing derived, the winner's move is what it has played, and what the last dead end still asks of it. */
  private defeatOnTrail(loser: Player, deadEnd: Constraint): Defeat {
    const { store, trail } = this;
    const last = deadEnd === MODEL ? [] : store.data.subarray(deadEnd + HEADER, store.endOf(deadEnd));
    const played = trail.literals.subarray(0, trail.size).map((literal) => literal ^ 1);
    const isWinners = (literal: Literal): boolean => (this.parts.form.rank[literal >> 1] & 1) !== loser;
    return { loser, literals: Int32Array.from(new Set([...played, ...last])).filter(isWinners), step: 0 };
  }

  private report(): void {
    const counts = {
      ...this.counts,
      propagations: this.propagator.propagations,
      pure: this.parts.pure?.assigned ?? 0,
      merges: this.analysis.merges,
      dependencies: this.parts.relation.pairCount,
    };
    const current = Object.fromEntries(
      Object.entries(counts).map(([name, count]) => [`search.${name}`, count]),
    );
    this.reported = addProgress(this.context.stats, this.reported, current);
  }
}
