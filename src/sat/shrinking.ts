/**
 * Replaces all literals of one level in a learned clause by a single one that implies them, where that brings in no
 * literal of another level (Fleury and Biere, "Efficient All-UIP Learned Clause Minimization", 2021).
 */
import { grown, IntVector } from '../collections/int-vector.js';
import type { Literal, Variable } from '../formula/literal.js';
import * as layout from './clause-arena.js';
import { NO_CLAUSE, type Propagator } from './propagator.js';

const { HEADER, SIZE } = layout;

export class Shrinking {
  /** By level: the index of its last literal in the clause, or 0. */
  private lastAt = new Int32Array(0);
  /** By index: that of the literal before it with the same level, or 0. */
  private before = new Int32Array(0);
  /** By variable: 1 if the literal that is sought must imply it. */
  private isOpen = new Uint8Array(0);
  private readonly opened = new IntVector();

  /** `isCovered` tells whether a variable of the trail follows from the clause's literals. */
  constructor(
    private readonly propagator: Propagator,
    private readonly isCovered: (variable: Variable) => boolean,
  ) {}

  /** The first literal stays as it is. */
  shrink(clause: IntVector): void {
    const { data, length } = clause;
    const { levels, level } = this.propagator;
    if (level >= this.lastAt.length) this.lastAt = grown(this.lastAt, level + 1);
    if (length > this.before.length) this.before = grown(this.before, length);
    if (levels.length > this.isOpen.length) this.isOpen = grown(this.isOpen, levels.length);
    const { lastAt, before } = this;
    for (let i = 1; i < length; i++) {
      before[i] = lastAt[levels[data[i] >> 1]];
      lastAt[levels[data[i] >> 1]] = i;
    }
    for (let i = 1; i < length; i++) {
      const own = levels[data[i] >> 1];
      if (lastAt[own] !== i) continue;
      lastAt[own] = 0;
      const single = before[i] === 0 ? 0 : this.findSingle(data, i, own);
      if (single === 0) continue;
      data[i] = single;
      for (let other = before[i]; other !== 0; other = before[other]) data[other] = 0;
    }
    clause.length = 1;
    for (let i = 1; i < length; i++) if (data[i] !== 0) data[clause.length++] = data[i];
  }

  /** The literal that can stand for those of this level, or 0. */
  private findSingle(clause: Int32Array, last: number, level: number): Literal {
    const { isOpen, opened, propagator } = this;
    const { trail, levelEnds } = propagator;
    for (let i = last; i !== 0; i = this.before[i]) this.open(clause[i] >> 1);
    const end = levelEnds.data[level];
    let single = 0;
    let at = end - 1;
    // The walk ends at the level's decision. A literal that came late, out of order, is never met, and makes it fail.
    for (let resolved = 0; at >= levelEnds.data[level - 1] && single === 0; at--) {
      if (!isOpen[trail[at] >> 1]) continue;
      if (++resolved === opened.length) single = trail[at] ^ 1;
      else if (!this.openReason(trail[at] >> 1, level)) break;
    }
    propagator.meter.ticks += ((end - at) >> 2) + 3 * opened.length;
    for (let i = 0; i < opened.length; i++) isOpen[opened.data[i]] = 0;
    opened.clear();
    return single;
  }

  /** False if the variable has no reason, or one with a literal of a lower level that the clause would have to gain. */
  private openReason(variable: Variable, level: number): boolean {
    const { reasons, levels, arena } = this.propagator;
    const reason = reasons[variable];
    if (reason === NO_CLAUSE) return false;
    const size = reason < 0 ? 2 : arena.data[reason + SIZE];
    for (let i = 1; i < size; i++) {
      const other = (reason < 0 ? ~reason : arena.data[reason + HEADER + i]) >> 1;
      if (levels[other] === level) this.open(other);
      else if (!this.isCovered(other)) return false;
    }
    return true;
  }

  private open(variable: Variable): void {
    if (this.isOpen[variable]) return;
    this.isOpen[variable] = 1;
    this.opened.push(variable);
  }
}
