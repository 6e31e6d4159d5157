/** Subsumption, and strengthening by self-subsuming resolution, of each clause as it is new. */
import { IntLists } from '../../collections/int-lists.js';
import { IntVector } from '../../collections/int-vector.js';
import type { Literal } from '../../formula/literal.js';
import type { Task } from '../../work/task.js';
import type { Clause, ClauseStore } from '../store.js';

/** A clause all of whose variables have more occurrences than this is not tried against older clauses. */
const MAX_OCCURRENCES = 2000;
const SUBSUMES = 0;
const UNRELATED = -1;

export class Subsumer {
  /** Clauses before this one have been compared with each other. */
  private next = 0;
  /** By literal: pairs of a compared clause and its signature. Each clause is in one list. */
  private readonly watches = new IntLists();
  private readonly candidates = new IntVector();
  /** The input's clauses are all tried against each other as the smaller one, which is enough. */
  private readonly inputEnd: Clause;

  /** Strengthening may resolve on a universal, which a Q-resolution proof cannot. */
  constructor(
    private readonly store: ClauseStore,
    private readonly strengthens = true,
  ) {
    this.inputEnd = store.clauseEnd;
  }

  *run(): Task<void> {
    const { store } = this;
    this.watches.ensure(2 * store.variableCount + 2);
    while (this.next < store.clauseEnd && !store.refuted) {
      const clause = this.next++;
      if (store.size[clause] > 0) this.compare(clause);
      if (store.meter.due) yield;
    }
  }

  private compare(clause: Clause): void {
    const { store } = this;
    store.mark(clause);
    if (clause >= this.inputEnd && this.yieldsToOlder(clause)) return;
    const { literals, count } = store;
    let rarest = 0;
    let least = 0x7fffffff;
    for (let i = store.start[clause], end = i + store.size[clause]; i < end; i++) {
      const occurrences = count[literals[i]] + count[literals[i] ^ 1];
      if (occurrences >= least) continue;
      least = occurrences;
      rarest = literals[i];
    }
    this.watches.pushPair(rarest, clause, store.signature[clause]);
    if (least > MAX_OCCURRENCES) return;
    this.simplifyOthers(clause, rarest);
    if (this.strengthens) this.simplifyOthers(clause, rarest ^ 1);
  }

  /** Removes or shortens the marked clause if a watched one allows it. */
  private yieldsToOlder(clause: Clause): boolean {
    const { store } = this;
    const { literals, size } = store;
    const { data, start: listStart, size: listSize } = this.watches;
    const absent = ~store.signature[clause];
    for (let i = 2 * store.start[clause], end = i + 2 * size[clause]; i < end; i++) {
      const list = literals[i >> 1] ^ (i & 1);
      store.meter.ticks += 1 + (listSize[list] >> 3);
      for (let at = listStart[list] + listSize[list] - 2; at >= listStart[list]; at -= 2) {
        if ((data[at + 1] & absent) !== 0) continue;
        const older = data[at];
        if (size[older] === 0) {
          const last = listStart[list] + (listSize[list] -= 2);
          data[at] = data[last];
          data[at + 1] = data[last + 1];
        } else if (size[older] <= size[clause] && this.apply(clause, this.overlap(older, size[older]))) {
          return true;
        }
      }
    }
    return false;
  }

  /** Removes or shortens those clauses with this literal that the marked clause allows. */
  private simplifyOthers(clause: Clause, literal: Literal): void {
    const { store, candidates } = this;
    const end = store.tidy(literal);
    const { signature, size } = store;
    const { data, start } = store.occurrences;
    const own = signature[clause];
    candidates.clear();
    for (let i = start[literal]; i < end; i++) {
      const other = data[i];
      if ((own & ~signature[other]) === 0 && size[other] >= size[clause] && other !== clause)
        candidates.push(other);
    }
    store.meter.ticks += 3 + ((end - start[literal]) >> 1);
    for (let i = 0; i < candidates.length; i++)
      this.apply(candidates.data[i], this.overlap(candidates.data[i], size[clause]));
  }

  /**
   * Whether the clause shares `needed` variables with the marked one: all in the same sign (`SUBSUMES`),
   * or all but the variable that is returned.
   */
  private overlap(clause: Clause, needed: number): number {
    const { literals, start, size, marks, meter } = this.store;
    const { stamps, stamp } = marks;
    let clash = SUBSUMES;
    let spare = size[clause] - needed;
    meter.ticks += 2;
    for (let i = start[clause], end = i + size[clause]; i < end; i++) {
      if (stamps[literals[i]] === stamp) continue;
      if (stamps[literals[i] ^ 1] !== stamp) {
        if (--spare < 0) return UNRELATED;
        meter.ticks += spare & 1;
      } else if (clash === SUBSUMES) clash = literals[i] >> 1;
      else return UNRELATED;
    }
    return clash;
  }

  private apply(clause: Clause, overlap: number): boolean {
    if (overlap === SUBSUMES) this.store.remove(clause);
    else if (overlap !== UNRELATED && this.strengthens) this.store.shorten(clause, overlap);
    else return false;
    return true;
  }
}
