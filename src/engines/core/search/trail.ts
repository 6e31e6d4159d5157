/** The current assignment, in the order in which it was made. */
import { IntVector } from '../../../collections/int-vector.js';
import type { Literal } from '../../../formula/literal.js';

/** Reasons that are not constraints. */
const DECIDED = 0;
export const PURE = -1;
export const FLIPPED = -2;

export class Trail {
  /** By literal: 1 if true, -1 if false, 0 if open. */
  readonly value: Int8Array;
  /** These three are by variable, and hold while it is assigned. */
  readonly level: Int32Array;
  readonly position: Int32Array;
  readonly reason: Int32Array;
  readonly literals: Int32Array;
  size = 0;
  /** Entry `i` is the position of the decision that opens level `i + 1`. */
  readonly decisions = new IntVector();

  constructor(variableCount: number) {
    this.value = new Int8Array(2 * variableCount + 2);
    this.level = new Int32Array(variableCount + 1);
    this.position = new Int32Array(variableCount + 1);
    this.reason = new Int32Array(variableCount + 1);
    this.literals = new Int32Array(variableCount);
  }

  assign(literal: Literal, reason: number): void {
    const variable = literal >> 1;
    this.value[literal] = 1;
    this.value[literal ^ 1] = -1;
    this.level[variable] = this.decisions.length;
    this.position[variable] = this.size;
    this.reason[variable] = reason;
    this.literals[this.size++] = literal;
  }

  decide(literal: Literal): void {
    this.decisions.push(this.size);
    this.assign(literal, DECIDED);
  }

  /** The number of literals up to this level. Level -1 stands for the time before any. */
  sizeAt(level: number): number {
    if (level < 0) return 0;
    return level < this.decisions.length ? this.decisions.data[level] : this.size;
  }

  backtrack(level: number): void {
    const { value, literals } = this;
    const size = this.sizeAt(level);
    for (let i = size; i < this.size; i++) value[literals[i]] = value[literals[i] ^ 1] = 0;
    this.size = size;
    this.decisions.length = Math.max(0, level);
  }
}
