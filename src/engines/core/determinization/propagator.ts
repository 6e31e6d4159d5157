/** Gives functions to the variables whose clauses leave no choice, or no choice that could be better. */
import { IntVector } from '../../../collections/int-vector.js';
import { FALSE, type Literal, TRUE, type Variable } from '../../../formula/literal.js';
import { OPEN } from './clauses.js';
import { END, LocalChecks } from './local-checks.js';
import type { Trail } from './trail.js';

/** With more pairs of opposing clauses, none is ruled out before the SAT solver is asked. */
const MOST_PAIRS = 2000;

export class Propagator {
  /** The samples in which the latest variable on the trail has a conflict. */
  conflicting = 0;

  private readonly local: LocalChecks;
  /** The variables whose clauses have changed, from `head` on. */
  private readonly queue = new IntVector();
  private head = 0;
  private readonly queued: Uint8Array;
  /** Literals that no clause waits for: they lose nothing by being false wherever they are not forced. */
  private readonly pure = new IntVector();

  /** The clauses that force the literal at hand and its negation, and how many others wait for each. */
  private readonly pro = new IntVector();
  private readonly contra = new IntVector();
  private waitingPro = 0;
  private waitingContra = 0;
  /** Where the clauses of `contra` begin among the edges of the local checks. */
  private middle = 0;
  private readonly changed = new IntVector();
  private readonly terms = new IntVector();

  constructor(private readonly trail: Trail) {
    this.local = new LocalChecks(trail.meter);
    this.queued = new Uint8Array(trail.variableCount + 1);
  }

  enqueue(variable: Variable): void {
    if (this.queued[variable] !== 0 || this.trail.functions[variable] !== OPEN) return;
    this.queued[variable] = 1;
    this.queue.push(variable);
  }

  /** Forgets the work that is left, after the trail has gone back. */
  reset(): void {
    while (this.head < this.queue.length) this.queued[this.queue.data[this.head++]] = 0;
    this.head = this.queue.length = this.pure.length = this.conflicting = 0;
  }

  /** Works until nothing is left or a sample shows a conflict. False if the meter falls due first. */
  run(): boolean {
    const { queue, pure, trail } = this;
    while (this.conflicting === 0) {
      if (this.head < queue.length) this.examine(queue.data[this.head++]);
      else if (pure.length > 0) this.define(pure.pop());
      else {
        this.reset();
        break;
      }
      if (trail.meter.due) return false;
    }
    return true;
  }

  /** Makes the literal true exactly where it is forced, unless its variable has a function. */
  define(literal: Literal): void {
    if (this.trail.functions[literal >> 1] !== OPEN) return;
    this.collect(literal);
    this.translate(literal >> 1);
    this.commit(literal);
  }

  private examine(variable: Variable): void {
    const { trail, pro, contra } = this;
    this.queued[variable] = 0;
    if (trail.functions[variable] !== OPEN) return;
    this.collect(2 * variable);
    const forcedTrue = trail.forcedSamples(variable, pro.data, 0, pro.length);
    const forcedFalse = trail.forcedSamples(variable, contra.data, 0, contra.length);
    if ((forcedTrue | forcedFalse) === -1) {
      this.translate(variable);
      if (this.local.alwaysForces()) {
        // Either side gives the function. One that always forces may give a constant.
        if (forcedTrue === -1 || (forcedFalse !== -1 && pro.length <= contra.length))
          this.commit(2 * variable);
        else this.define(2 * variable + 1);
        return;
      }
    }
    if (this.waitingPro === 0) this.pure.push(2 * variable);
    else if (this.waitingContra === 0) this.pure.push(2 * variable + 1);
  }

  private collect(literal: Literal): void {
    const { clauses, meter } = this.trail;
    this.pro.length = this.contra.length = 0;
    this.waitingPro = clauses.collectForcing(literal, this.pro);
    this.waitingContra = clauses.collectForcing(literal ^ 1, this.contra);
    meter.ticks += 6 + ((clauses.occurrences.size[literal] + clauses.occurrences.size[literal ^ 1]) >> 1);
  }

  /** Hands the collected clauses to the local checks, with functions in place of variables. */
  private translate(variable: Variable): void {
    const { local, trail } = this;
    local.begin(trail.circuit.nodeCount);
    this.translateSide(variable, this.pro);
    this.middle = local.edges.length;
    this.translateSide(variable, this.contra);
    trail.meter.ticks += local.edges.length;
  }

  private translateSide(variable: Variable, side: IntVector): void {
    const { edges } = this.local;
    const { functions, clauses } = this.trail;
    const starts = clauses.starts.data;
    const literals = clauses.literals.data;
    for (let i = 0; i < side.length; i++) {
      for (let at = starts[side.data[i]], end = starts[side.data[i] + 1]; at < end; at++) {
        const edge = functions[literals[at] >> 1] ^ (literals[at] & 1);
        if (literals[at] >> 1 !== variable && edge !== FALSE) edges.push(edge);
      }
      edges.push(END);
    }
  }

  private commit(literal: Literal): void {
    const { trail, middle, changed, pro, contra } = this;
    const { clauses } = trail;
    const end = this.local.edges.length;
    const edge = this.someFalse(0, middle, 0, 0);
    let conflict = FALSE;
    if (edge !== FALSE && contra.length > 0) {
      const sift = pro.length * contra.length <= MOST_PAIRS;
      conflict = this.someFalse(middle, end, 0, sift ? middle : 0);
      if (conflict !== FALSE) conflict = trail.circuit.and(conflict, edge);
    }
    trail.push(literal, edge, conflict, pro, contra);
    this.conflicting = trail.simulate(trail.length - 1);

    changed.clear();
    clauses.close(literal, changed);
    clauses.close(literal ^ 1, changed);
    const starts = clauses.starts.data;
    let ticks = 20 + clauses.occurrences.size[literal] + clauses.occurrences.size[literal ^ 1];
    for (let i = 0; i < changed.length; i++) {
      const clause = changed.data[i];
      for (let at = starts[clause]; at < starts[clause + 1]; at++)
        this.enqueue(clauses.literals.data[at] >> 1);
      ticks += (starts[clause + 1] - starts[clause]) >> 1;
    }
    trail.meter.ticks += ticks;
  }

  /**
   * An edge that is true where one of the translated clauses in `from .. to` is false. If there are clauses in
   * `otherFrom .. otherTo`, it leaves out those that cannot be false together with any of them.
   */
  private someFalse(from: number, to: number, otherFrom: number, otherTo: number): Literal {
    const { local, terms } = this;
    const { circuit, meter } = this.trail;
    const { data } = local.edges;
    terms.clear();
    for (let start = from, end = from; start < to; start = ++end) {
      while (data[end] !== END) end++;
      if (otherFrom < otherTo && !local.mayMeet(start, end, otherFrom, otherTo)) continue;
      if (start === end) return TRUE;
      terms.push(end === start + 1 ? data[start] : circuit.orAll(data.subarray(start, end)));
      meter.ticks += 8 + 2 * (end - start);
    }
    return (terms.length === 1 ? terms.data[0] : circuit.andAll(terms.view())) ^ 1;
  }
}
