/**
 * Incremental determinization (Rabe and Seshia, "Incremental Determinization", 2016; Rabe, Tentrup, Rasmussen
 * and Seshia, "Understanding and Extending Incremental Determinization for 2QBF", 2018). It is clause learning in
 * which the existential variables get functions of the universal ones in place of values.
 * Unlike the papers, it looks for conflicts by simulation, and asks the SAT solver only before the first decision
 * and after the last.
 */
import type { Verdict } from '../../../certificates/verdict.js';
import { luby } from '../../../collections/luby.js';
import { Random } from '../../../collections/random.js';
import { Circuit } from '../../../formula/circuit.js';
import { clauseOf, type Formula } from '../../../formula/formula.js';
import { FALSE, isNegative, TRUE } from '../../../formula/literal.js';
import { EXISTS, FORALL } from '../../../formula/prefix.js';
import { SatSolver } from '../../../sat/solver.js';
import { findGates } from '../../../structure/find-gates.js';
import { type Context, count } from '../../../work/context.js';
import { GaveUp } from '../../../work/errors.js';
import { type OptionValues, readOptions } from '../../../work/options.js';
import type { Task } from '../../../work/task.js';
import { Analysis } from './analysis.js';
import { Cases } from './cases.js';
import { ConflictFinder } from './conflict-finder.js';
import { Decisions } from './decisions.js';
import { OPTIONS } from './options.js';
import { Propagator } from './propagator.js';
import { Trail } from './trail.js';

const NO_CONFLICT = -1;

class Determinization {
  private readonly options: OptionValues<typeof OPTIONS>;
  private readonly random: Random;
  private readonly trail: Trail;
  private readonly propagator: Propagator;
  /** The given clauses. It confirms every learned clause and every refutation. */
  private readonly matrix: SatSolver;
  private readonly analysis: Analysis;
  private readonly cases: Cases;
  private finder: ConflictFinder;
  private styles: Decisions[] = [];
  private readonly startedAt: number;
  /** The sample that shows the current conflict, and the one that the finder will write next. */
  private sample = 0;
  private oldestSample = 0;

  constructor(
    private readonly formula: Formula,
    private readonly context: Context,
  ) {
    const { meter, settings, goal } = context;
    const outer = formula.blocks.at(0);
    this.options = readOptions(OPTIONS, settings);
    this.random = new Random(context.seed);
    this.trail = new Trail(outer?.player === FORALL ? outer.last : 0, formula.variableCount, meter);
    this.propagator = new Propagator(this.trail);
    this.matrix = new SatSolver(meter);
    this.analysis = new Analysis(this.trail, this.matrix);
    this.cases = new Cases(formula, this.trail, this.matrix, goal === 'strategy');
    this.finder = new ConflictFinder(this.trail);
    this.startedAt = meter.ticks;
  }

  *solve(): Task<Verdict> {
    const { formula, trail, context, options } = this;
    if (!(yield* this.load())) return yield* this.refutation();
    yield* this.chooseStyles();
    let forgetAt = options.keep;
    for (let restarts = 1; ; restarts++) {
      const decisions = this.styles.reduce((a, b) => (b.ticks < a.ticks ? b : a));
      decisions.salt = this.random.bits();
      for (let left = options.restart * luby(restarts); left > 0; left--) {
        const before = context.meter.ticks;
        const position = yield* this.nextConflict(decisions);
        if (position === NO_CONFLICT) return yield* this.victory();
        count(context.stats, 'determinization.conflicts');
        if (!(yield* this.learn(position, decisions))) return yield* this.refutation();
        if (this.finder.isCluttered(options.garbage)) this.finder = yield* this.finder.renew();
        decisions.ticks += context.meter.ticks - before;
      }
      this.backtrack(0);
      if (trail.clauses.count - formula.clauseCount < forgetAt) continue;
      trail.forget(formula.clauseCount);
      // The limit rises, so the search ends.
      forgetAt = Math.max(forgetAt + 1 + (options.keep >> 3), trail.clauses.count - formula.clauseCount + 1);
    }
  }

  /** False if a clause has no existential literal. The sample then falsifies it. */
  private *load(): Task<boolean> {
    const { formula, trail } = this;
    for (let variable = 1; variable <= trail.variableCount; variable++) {
      if (variable <= trail.universals) trail.samples[variable] = this.random.bits();
      else this.propagator.enqueue(variable);
      if (trail.meter.spend(3)) yield;
    }
    for (let index = 0; index < formula.clauseCount; index++) {
      const clause = clauseOf(formula, index);
      trail.clauses.add(clause);
      this.matrix.addClause(clause);
      if (trail.clauses.open.last() === 0) {
        for (const literal of clause) trail.samples[literal >> 1] = literal & 1;
        return false;
      }
      if (trail.meter.spend(10 + 2 * clause.length)) yield;
    }
    return true;
  }

  private *chooseStyles(): Task<void> {
    const { trail, options } = this;
    const isGate = new Uint8Array(trail.variableCount + 1);
    for (const { output } of yield* findGates(this.formula, trail.meter)) isGate[output >> 1] = 1;
    const styles = options.decide === 'both' ? (['inputs', 'all'] as const) : [options.decide];
    this.styles = styles.map((style) => new Decisions(style, trail, isGate));
  }

  /** Extends the trail, and returns the first position that has a conflict in the sample. */
  private *nextConflict(decisions: Decisions): Task<number> {
    const { trail, propagator } = this;
    for (;;) {
      while (!propagator.run()) yield;
      if (propagator.conflicting !== 0) {
        this.sample = 31 - Math.clz32(propagator.conflicting);
        return trail.length - 1;
      }
      const isFull = trail.length === trail.literals.length;
      if ((isFull || trail.level === 0) && (yield* this.finder.find(this.oldestSample))) {
        this.sample = this.oldestSample;
        this.oldestSample = (this.sample + 1) & 31;
        return yield* trail.firstConflictIn(this.sample);
      }
      if (isFull) return NO_CONFLICT;
      trail.levelEnds.push(trail.length);
      propagator.define(decisions.next());
      if (trail.meter.due) yield;
    }
  }

  /** Learns a clause, and goes back to where it forces a variable. False if the sample leaves no model. */
  private *learn(position: number, decisions: Decisions): Task<boolean> {
    const { trail } = this;
    if (position < trail.settled || !(yield* this.answerCase())) return false;
    const lesson = yield* this.analysis.learn(position, this.sample, decisions.style === 'inputs');
    const { clause } = lesson;
    const levelAt = (index: number): number => (index < clause.length ? trail.levels[clause[index] >> 1] : 0);
    if (levelAt(0) === 0) return false;
    decisions.reward(lesson);
    this.backtrack(levelAt(1));
    trail.clauses.add(clause);
    this.propagator.enqueue(clause[0] >> 1);
    return true;
  }

  /** Answers the case around the sample, unless cases have had their share. False if it has no answer. */
  private *answerCase(): Task<boolean> {
    const { meter, stats } = this.context;
    const { cases } = this;
    const before = meter.ticks;
    if (100 * cases.ticks >= this.options.cases * (before - this.startedAt)) return true;
    const condition = yield* cases.answer(this.sample);
    if (condition === undefined) return false;
    yield* this.finder.exclude(condition);
    cases.ticks += meter.ticks - before;
    count(stats, 'determinization.cases');
    return true;
  }

  private backtrack(level: number): void {
    const { trail, styles } = this;
    if (level === trail.level) return;
    while (trail.length > trail.levelEnds.data[level]) {
      const variable = trail.pop();
      for (let i = 0; i < styles.length; i++) styles[i].release(variable);
    }
    trail.levelEnds.length = level;
    this.propagator.reset();
  }

  private *victory(): Task<Verdict> {
    const { trail } = this;
    const { goal } = this.context;
    if (goal === 'strategy') {
      const functions = yield* this.cases.combine(this.finder.excluded);
      return { truth: true, strategy: { player: EXISTS, circuit: trail.circuit, functions } };
    }
    if (trail.universals > 0) return { truth: true };
    return { truth: true, move: Array.from(trail.literals, (literal) => trail.literalIn(0, literal >> 1)) };
  }

  /** The sample as a winning move. */
  private *refutation(): Task<Verdict> {
    const { variableCount } = this.trail;
    const move = this.trail.moveIn(this.sample);
    if (yield* this.matrix.solve(move)) throw new Error('a refuting move leaves a model');
    if (this.context.goal !== 'strategy') return { truth: false, move: move.length > 0 ? move : undefined };
    const functions = new Int32Array(variableCount + 1);
    for (const literal of move) functions[literal >> 1] = isNegative(literal) ? FALSE : TRUE;
    return { truth: false, strategy: { player: FORALL, circuit: new Circuit(variableCount), functions } };
  }
}

export function* determinization(formula: Formula, context: Context): Task<Verdict> {
  if (formula.blocks.slice(1).some(({ player }) => player === FORALL))
    throw new GaveUp('determinization takes no universal variable after an existential one');
  return yield* new Determinization(formula, context).solve();
}
