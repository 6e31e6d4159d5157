/** The given and the learned clauses, and how far each is from forcing a variable. */
import { IntLists } from '../../../collections/int-lists.js';
import { IntVector } from '../../../collections/int-vector.js';
import { type Literal, TRUE, type Variable } from '../../../formula/literal.js';

/** In place of the function of a variable that has none yet. It stays negative when negated. */
export const OPEN = -2;

export class Clauses {
  /** Clause `c` is `literals[starts[c] .. starts[c + 1])`. */
  readonly starts = new IntVector();
  readonly literals = new IntVector();
  /** By existential literal: the clauses that hold it. */
  readonly occurrences: IntLists;
  /** By clause: how many of its variables have no function. With one left, it forces that one. */
  readonly open = new IntVector();
  /** By clause: the first variable whose constant function satisfies it, or 0. */
  readonly satisfiedBy = new IntVector();

  constructor(
    private readonly universals: number,
    private readonly functions: Int32Array,
  ) {
    this.occurrences = new IntLists(2 * functions.length);
    this.starts.push(0);
  }

  get count(): number {
    return this.open.length;
  }

  view(clause: number): Int32Array {
    return this.literals.data.subarray(this.starts.data[clause], this.starts.data[clause + 1]);
  }

  /** No function may satisfy the clause outright. */
  add(literals: ArrayLike<Literal>): void {
    let open = 0;
    for (let i = 0; i < literals.length; i++) {
      const literal = literals[i];
      this.literals.push(literal);
      if (literal >> 1 > this.universals) this.occurrences.push(literal, this.count);
      if (this.functions[literal >> 1] === OPEN) open++;
    }
    this.starts.push(this.literals.length);
    this.open.push(open);
    this.satisfiedBy.push(0);
  }

  /**
   * Drops the longer half of the clauses from `first` on, but none that forces a variable or has done so.
   * Returns the new number of each clause that is left.
   */
  forget(first: number): Int32Array {
    const { starts, literals, open, satisfiedBy, occurrences, count } = this;
    const sizes = Int32Array.from({ length: count - first }, (_, i) => this.view(first + i).length).sort();
    const median = sizes[sizes.length >> 1];
    const numbers = new Int32Array(count);
    occurrences.clear();
    let kept = 0;
    let end = 0;
    for (let clause = 0, from = 0, to; clause < count; clause++, from = to) {
      to = starts.data[clause + 1];
      if (clause >= first && open.data[clause] > 1 && to - from >= median) continue;
      for (let at = from; at < to; at++) {
        const literal = (literals.data[end++] = literals.data[at]);
        if (literal >> 1 > this.universals) occurrences.push(literal, kept);
      }
      open.data[kept] = open.data[clause];
      satisfiedBy.data[kept] = satisfiedBy.data[clause];
      numbers[clause] = kept;
      starts.data[++kept] = end;
    }
    literals.length = end;
    starts.length = kept + 1;
    open.length = satisfiedBy.length = kept;
    return numbers;
  }

  /** Notes that the literal has got a function, and lists in `changed` the clauses that now force or hold. */
  close(literal: Literal, changed: IntVector): void {
    const { data, start, size } = this.occurrences;
    const open = this.open.data;
    const satisfiedBy = this.satisfiedBy.data;
    const holds = (this.functions[literal >> 1] ^ (literal & 1)) === TRUE;
    for (let i = start[literal], end = i + size[literal]; i < end; i++) {
      const clause = data[i];
      const left = --open[clause];
      if (satisfiedBy[clause] !== 0) continue;
      if (holds) satisfiedBy[clause] = literal >> 1;
      if (holds || left === 1) changed.push(clause);
    }
  }

  /** Undoes `close` for both literals. Returns the number of clauses visited. */
  reopen(variable: Variable): number {
    const { data, start, size } = this.occurrences;
    const open = this.open.data;
    const satisfiedBy = this.satisfiedBy.data;
    for (let literal = 2 * variable; literal <= 2 * variable + 1; literal++) {
      for (let i = start[literal], end = i + size[literal]; i < end; i++) {
        open[data[i]]++;
        if (satisfiedBy[data[i]] === variable) satisfiedBy[data[i]] = 0;
      }
    }
    return size[2 * variable] + size[2 * variable + 1];
  }

  /** Appends the clauses that force the literal. Returns how many others still wait for it or another. */
  collectForcing(literal: Literal, forcing: IntVector): number {
    const { data, start, size } = this.occurrences;
    const open = this.open.data;
    const satisfiedBy = this.satisfiedBy.data;
    let waiting = 0;
    for (let i = start[literal], end = i + size[literal]; i < end; i++) {
      const clause = data[i];
      if (satisfiedBy[clause] !== 0) continue;
      if (open[clause] === 1) forcing.push(clause);
      else waiting++;
    }
    return waiting;
  }
}
