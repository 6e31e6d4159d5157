/**
 * Which variable to decide next, and which of its values is the default. No one way suits all formulas, so the
 * search takes turns between two styles:
 * - `inputs` decides only variables that are no gates, so the gates keep their definitions, and it learns clauses
 *   that correct a decision.
 * - `all` decides any variable of recent conflicts, and learns at the first unique implication point.
 */
import { Heap } from '../../../collections/heap.js';
import type { Literal, Variable } from '../../../formula/literal.js';
import { scramble } from '../../../collections/hash.js';
import type { Lesson } from './analysis.js';
import { OPEN } from './clauses.js';
import type { Trail } from './trail.js';

export type Style = 'inputs' | 'all';

const DECAY = { inputs: 0.99, all: 0.95 };
const SCORE_LIMIT = 1e100;
/** A clause weighs `CLAUSE_WEIGHT`, plus `FULL_WEIGHT` halved for each literal. Whole numbers keep ties exact. */
const CLAUSE_WEIGHT = 50;
const FULL_WEIGHT = 1024;

export class Decisions {
  /** The work that has been done in this style. */
  ticks = 0;
  /** Breaks ties between the two values. Luck in the defaults decides much, so each restart draws it anew. */
  salt = 0;
  /** Holds at least the open variables. */
  private readonly order: Heap;
  private increment = 1;
  /** By variable: its literal in the latest learned clause that forced it, or 0. */
  private readonly forced: Int32Array;

  constructor(
    readonly style: Style,
    private readonly trail: Trail,
    private readonly isGate: Uint8Array,
  ) {
    this.order = new Heap(trail.variableCount + 1);
    this.forced = new Int32Array(trail.variableCount + 1);
    for (let variable = trail.universals + 1; variable <= trail.variableCount; variable++) {
      this.order.setScore(variable, isGate[variable] ? -variable : 1 / variable);
      this.order.insert(variable);
    }
    trail.meter.ticks += 3 * trail.variableCount;
  }

  release(variable: Variable): void {
    this.order.insert(variable);
  }

  /** A literal of an open variable, to be true only where it is forced. */
  next(): Literal {
    const { order, trail } = this;
    for (; trail.functions[order.top()] !== OPEN; order.pop()) trail.meter.ticks += 8;
    const variable = order.top();
    if (this.style === 'all' && this.forced[variable] !== 0) return this.forced[variable] ^ 1;
    const lead = this.weigh(2 * variable) - this.weigh(2 * variable + 1);
    return 2 * variable + (lead === 0 ? scramble(variable + this.salt) & 1 : Number(lead > 0));
  }

  reward({ clause, involved }: Lesson): void {
    const { order, isGate, style } = this;
    this.forced[clause[0] >> 1] = clause[0];
    const favoured = style === 'all' ? involved : clause.filter((literal) => isGate[literal >> 1] === 0);
    for (const literal of favoured)
      order.setScore(literal >> 1, Math.max(0, order.score[literal >> 1]) + this.increment);
    this.trail.meter.ticks += 4 * favoured.length;
    this.increment /= DECAY[style];
    if (this.increment < SCORE_LIMIT) return;
    order.rescale(1 / SCORE_LIMIT);
    this.increment /= SCORE_LIMIT;
  }

  /** How much the clauses want the literal (Jeroslow and Wang, 1990). */
  private weigh(literal: Literal): number {
    const { data, start, size } = this.trail.clauses.occurrences;
    const starts = this.trail.clauses.starts.data;
    let weight = 0;
    for (let i = start[literal], end = i + size[literal]; i < end; i++)
      weight += CLAUSE_WEIGHT + (FULL_WEIGHT >> Math.min(31, starts[data[i] + 1] - starts[data[i]]));
    this.trail.meter.ticks += size[literal];
    return weight;
  }
}
