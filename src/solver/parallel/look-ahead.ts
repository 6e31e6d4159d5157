/**
 * Chooses where to split a part: on the variable whose two values both propagate far (Heule, Kullmann, Wieringa and
 * Biere, "Cube and Conquer: Guiding CDCL SAT Solvers by Lookaheads", 2011).
 */
import { IntVector } from '../../collections/int-vector.js';
import { clauseOf, type Formula, ownCount } from '../../formula/formula.js';
import { type Literal, negate, negative, positive, type Variable } from '../../formula/literal.js';
import { type Block, EXISTS, variablesOf } from '../../formula/prefix.js';
import { GIVEN } from '../../sat/clause-arena.js';
import { NO_CLAUSE, Propagator } from '../../sat/propagator.js';
import { type Meter, sweep, type Task } from '../../work/task.js';
import type { Path } from './crew.js';

const MOST_CANDIDATES = 40;
const FAILS = -1;

export class LookAhead {
  private readonly state: Propagator;
  private readonly clause = new IntVector();
  /** The part is false, as any engine will see soon. */
  private isRefuted = false;
  /** By literal: the clauses of the part that hold it. */
  private occurrences = new Int32Array(0);

  constructor(
    private readonly formula: Formula,
    private readonly meter: Meter,
  ) {
    this.state = new Propagator(meter);
  }

  /** The path, and the existential literals that unit propagation derives from it, without those of gates. */
  *follow(path: Path): Task<Literal[]> {
    const { formula, state, meter } = this;
    state.ensureVariables(formula.variableCount);
    for (const literal of path) state.assign(literal, NO_CLAUSE);
    yield* sweep(formula.clauseCount, meter, (index) => this.load(clauseOf(formula, index)));
    const end = this.settle(path.length);
    return Array.from(state.trail.subarray(0, end)).filter((literal) => literal >> 1 <= ownCount(formula));
  }

  /**
   * After `follow`: the literal to try first, if any is left. It lies in the outermost block that still has a choice,
   * since a variable that is forced, or that the part does not mention, can be quantified anywhere.
   */
  *choose(part: Formula): Task<Literal | undefined> {
    const occurrences = (this.occurrences = new Int32Array(2 * this.formula.variableCount + 2));
    const own = 2 * ownCount(part) + 2;
    for (const literal of part.literals) if (literal < own) occurrences[literal]++;
    if (this.meter.spend(part.literals.length >> 2)) yield;
    for (const block of this.formula.blocks) {
      const literal = yield* this.chooseIn(block);
      if (this.isRefuted) return undefined;
      if (literal !== undefined) return literal;
    }
    return undefined;
  }

  private *chooseIn(block: Block): Task<Literal | undefined> {
    const { occurrences, state, meter } = this;
    const weight = (variable: Variable): number =>
      (occurrences[positive(variable)] + 1) * (occurrences[negative(variable)] + 1);
    const isOpen = (variable: Variable): boolean => state.values[positive(variable)] === 0;
    const candidates = variablesOf(block)
      .filter((variable) => weight(variable) > 1)
      .sort((a, b) => weight(b) - weight(a));
    meter.ticks += 10 * candidates.length;
    const rated: { literal: Literal; score: number }[] = [];
    const best = (): Literal | undefined =>
      rated.filter(({ literal }) => isOpen(literal >> 1)).sort((a, b) => b.score - a.score)[0]?.literal;
    let tried = 0;
    for (const variable of candidates) {
      if (this.isRefuted) break;
      if (!isOpen(variable)) continue;
      if (++tried > MOST_CANDIDATES && best() !== undefined) break;
      const [yes, no] = [this.reach(positive(variable)), this.reach(negative(variable))];
      const weaker = yes < no ? positive(variable) : negative(variable);
      if (yes !== FAILS && no !== FAILS) rated.push({ literal: weaker, score: yes * no });
      else if (block.player !== EXISTS) return weaker;
      else {
        const from = state.assigned;
        state.assign(negate(weaker), NO_CLAUSE);
        this.settle(from);
      }
      if (meter.due) yield;
    }
    return best();
  }

  /** How much of the part the literal touches, with all that follows from it. */
  private reach(literal: Literal): number {
    const { state, occurrences } = this;
    const from = state.assigned;
    state.openLevel();
    state.assign(literal, NO_CLAUSE);
    const fails = state.propagateAll() !== NO_CLAUSE;
    let sum = 0;
    for (let i = from; i < state.assigned; i++) sum += 1 + occurrences[state.trail[i] ^ 1];
    state.backtrack(0);
    return fails ? FAILS : sum;
  }

  /** Propagates, and returns where the trail stops being existential: the universal player refuses a forced value. */
  private settle(from: number): number {
    const { state, formula } = this;
    if (state.propagateAll() !== NO_CLAUSE) this.isRefuted = true;
    let end = from;
    while (end < state.assigned && formula.player[state.trail[end] >> 1] === EXISTS) end++;
    if (end < state.assigned) this.isRefuted = true;
    return end;
  }

  private load(literals: Int32Array): number {
    const { state, clause } = this;
    clause.clear();
    for (const literal of literals) {
      if (state.values[literal] > 0) return 5;
      if (state.values[literal] === 0) clause.push(literal);
    }
    if (clause.length === 0) this.isRefuted = true;
    else if (clause.length === 1) state.assign(clause.data[0], NO_CLAUSE);
    else state.attach(clause, GIVEN);
    return 10 + literals.length;
  }
}
