/**
 * The clauses that variable elimination has taken out. They give their variables values in a model, and come back
 * when a later clause or assumption names one (Fazekas, Biere and Scholl, "Incremental Inprocessing in SAT Solving", 2019).
 */
import { grown, IntVector } from '../collections/int-vector.js';
import type { Literal, Variable } from '../formula/literal.js';
import type { Meter } from '../work/task.js';

/** What both literals of an eliminated variable have in place of a value. */
export const ELIMINATED = 2;

/** The fields of a clause, which its literals follow. */
const SIZE = 0;
const NUMBER = 1;
const HEADER = 2;

export class Eliminated {
  private readonly clauses = new IntVector();
  /** In the order of elimination. */
  private readonly variables = new IntVector();
  /** By place in `variables`: where its clauses begin. */
  private readonly starts = new IntVector();
  /** By variable: its latest place. */
  private places = new Int32Array(0);

  /** A model, by literal, in which they have no values yet. Most callers never ask for those. */
  unfinished: Int8Array | undefined = undefined;

  constructor(private readonly meter: Meter) {}

  /** The clauses that are added from now on are this variable's. */
  open(variable: Variable): void {
    if (variable >= this.places.length) this.places = grown(this.places, variable + 1);
    this.places[variable] = this.variables.length;
    this.variables.push(variable);
    this.starts.push(this.clauses.length);
  }

  /** `number` is the clause's in the log. */
  add(literals: Int32Array, start: number, end: number, number: number): void {
    const { clauses } = this;
    clauses.push(end - start);
    clauses.push(number);
    for (let i = start; i < end; i++) clauses.push(literals[i]);
  }

  /** Takes over the variables that were eliminated after all of these, and tells of each. */
  append(later: Eliminated, visit: (variable: Variable) => void): void {
    this.finishModel();
    for (let place = 0; place < later.variables.length; place++) {
      this.open(later.variables.data[place]);
      this.clauses.pushAll(later.clauses.data.subarray(later.starts.data[place], later.endOf(place)));
      visit(later.variables.data[place]);
    }
  }

  /** Hands back the clauses of a variable, which is then no longer eliminated. */
  release(variable: Variable, visit: (clause: Int32Array, number: number) => void): void {
    this.finishModel();
    const { data } = this.clauses;
    const place = this.places[variable];
    this.variables.data[place] = 0;
    for (let at = this.starts.data[place]; at < this.endOf(place); at += HEADER + data[at + SIZE])
      visit(data.subarray(at + HEADER, at + HEADER + data[at + SIZE]), data[at + NUMBER]);
  }

  finishModel(): void {
    const model = this.unfinished;
    if (!model) return;
    this.unfinished = undefined;
    const { data } = this.clauses;
    for (let place = this.variables.length - 1; place >= 0; place--) {
      const variable = this.variables.data[place];
      if (variable === 0) continue;
      let literal: Literal = 2 * variable + 1;
      model[literal] = 1;
      model[literal ^ 1] = -1;
      // The resolvents hold, so no clause that needs one value stands beside one that needs the other.
      for (let at = this.starts.data[place], end = this.endOf(place); at < end;) {
        let i = at + HEADER;
        at = i + data[at + SIZE];
        while (i < at && model[data[i]] < 0) i++;
        if (i === at) literal = 2 * variable;
      }
      model[literal] = 1;
      model[literal ^ 1] = -1;
    }
    this.meter.ticks += this.clauses.length >> 1;
  }

  private endOf(place: number): number {
    return place + 1 < this.starts.length ? this.starts.data[place + 1] : this.clauses.length;
  }
}
