/**
 * The existential variables that have a function, in the order in which they got it. A function makes one
 * literal true exactly where a clause forces it. That satisfies every clause in which the variable comes last,
 * unless another clause forces the opposite there: a conflict.
 * All functions are simulated on 32 samples, which are assignments to the universal variables.
 */
import { IntVector } from '../../../collections/int-vector.js';
import { Circuit } from '../../../formula/circuit.js';
import { FALSE, type Literal, positive, type Variable } from '../../../formula/literal.js';
import type { Meter, Task } from '../../../work/task.js';
import { Clauses, OPEN } from './clauses.js';

export class Trail {
  circuit: Circuit;
  readonly clauses: Clauses;
  /** By variable: an edge of the circuit, or `OPEN`. */
  readonly functions: Int32Array;
  /** By variable: its value in each sample, one bit a sample. */
  readonly samples: Int32Array;
  /** By variable: how many decisions had been made when it got its function. */
  readonly levels: Int32Array;
  /** By level, from 0: the length of the trail when the next level began. */
  readonly levelEnds = new IntVector();

  length = 0;
  /** By position: the literal that is true only where it is forced. */
  readonly literals: Int32Array;
  /** By position: an edge that is true where the variable is forced both ways. */
  readonly conflicts: Int32Array;
  /** The clauses in `forcing[bounds[2p] .. bounds[2p + 1])` force the literal at position `p`, and the next range its negation. */
  readonly forcing = new IntVector();
  readonly bounds: Int32Array;
  /** Up to here, the variables are known to be free of conflicts. */
  checked = 0;

  constructor(
    readonly universals: number,
    readonly variableCount: number,
    readonly meter: Meter,
  ) {
    this.circuit = new Circuit(variableCount);
    this.functions = new Int32Array(variableCount + 1).fill(OPEN);
    for (let variable = 0; variable <= universals; variable++) this.functions[variable] = positive(variable);
    this.clauses = new Clauses(universals, this.functions);
    this.samples = new Int32Array(variableCount + 1);
    this.levels = new Int32Array(variableCount + 1);
    this.literals = new Int32Array(variableCount - universals);
    this.conflicts = new Int32Array(variableCount - universals);
    this.bounds = new Int32Array(2 * (variableCount - universals) + 1);
  }

  get level(): number {
    return this.levelEnds.length;
  }

  /** How many variables have a function that rests on no decision. */
  get settled(): number {
    return this.level === 0 ? this.length : this.levelEnds.data[0];
  }

  edgeOf(literal: Literal): Literal {
    return this.functions[literal >> 1] ^ (literal & 1);
  }

  /** The literal of the variable that is true in the sample. */
  literalIn(sample: number, variable: Variable): Literal {
    return 2 * variable + (~(this.samples[variable] >> sample) & 1);
  }

  /** The universal literals that are true in the sample. */
  moveIn(sample: number): Literal[] {
    return Array.from({ length: this.universals }, (_, index) => this.literalIn(sample, index + 1));
  }

  /** The samples in which one of the clauses `list[from .. to)` forces the variable. */
  forcedSamples(variable: Variable, list: Int32Array, from: number, to: number): number {
    const { samples } = this;
    const starts = this.clauses.starts.data;
    const literals = this.clauses.literals.data;
    let forced = 0;
    let ticks = 1;
    for (let i = from; i < to; i++) {
      let falsified = -1;
      let at = starts[list[i]];
      for (const end = starts[list[i] + 1]; at < end && falsified !== 0; at++) {
        const literal = literals[at];
        if (literal >> 1 !== variable) falsified &= ~samples[literal >> 1] ^ -(literal & 1);
      }
      ticks += 1 + ((at - starts[list[i]]) >> 1);
      forced |= falsified;
    }
    this.meter.ticks += ticks;
    return forced;
  }

  /** Brings the samples of one position up to date, and returns those in which it has a conflict. */
  simulate(position: number): number {
    const { bounds } = this;
    const { data } = this.forcing;
    const literal = this.literals[position];
    const middle = bounds[2 * position + 1];
    const forced = this.forcedSamples(literal >> 1, data, bounds[2 * position], middle);
    this.samples[literal >> 1] = forced ^ -(literal & 1);
    if (this.conflicts[position] === FALSE) return 0;
    return forced & this.forcedSamples(literal >> 1, data, middle, bounds[2 * position + 2]);
  }

  /** After the sample has changed: simulates the trail as far as its first conflict, and returns that position. */
  *firstConflictIn(sample: number): Task<number> {
    for (let position = 0; position < this.length; position++) {
      if ((this.simulate(position) >> sample) & 1) return position;
      if (this.meter.due) yield;
    }
    throw new Error('a conflict that the SAT solver found does not show');
  }

  /** Gives the literal its function, from the clauses `pro` that force it and `contra` that force its negation. */
  push(literal: Literal, edge: Literal, conflict: Literal, pro: IntVector, contra: IntVector): void {
    const { forcing, bounds } = this;
    const position = this.length++;
    this.functions[literal >> 1] = edge ^ (literal & 1);
    this.levels[literal >> 1] = this.level;
    this.literals[position] = literal;
    this.conflicts[position] = conflict;
    forcing.length = bounds[2 * position];
    for (let i = 0; i < pro.length; i++) forcing.push(pro.data[i]);
    bounds[2 * position + 1] = forcing.length;
    for (let i = 0; i < contra.length; i++) forcing.push(contra.data[i]);
    bounds[2 * position + 2] = forcing.length;
  }

  /** Drops long clauses from `first` on. */
  forget(first: number): void {
    const { data } = this.forcing;
    this.meter.ticks += 2 * this.clauses.literals.length;
    const numbers = this.clauses.forget(first);
    for (let i = 0; i < this.bounds[2 * this.length]; i++) data[i] = numbers[data[i]];
  }

  /** Takes back the latest function, and returns its variable. */
  pop(): Variable {
    const variable = this.literals[--this.length] >> 1;
    this.functions[variable] = OPEN;
    if (this.checked > this.length) this.checked = this.length;
    this.meter.ticks += 3 + (this.clauses.reopen(variable) >> 1);
    return variable;
  }
}
