/** Works out the resolvents of a derivation, for whoever turns them into a proof or a strategy. */
import type { Literal } from '../../../formula/literal.js';
import type { Player } from '../../../formula/prefix.js';
import type { Meter, Task } from '../../../work/task.js';
import type { Derivation } from './derivation.js';
import type { Defeat } from './solver.js';

/** A constraint, with what the listener made of it. */
export interface Noted<Note> {
  readonly literals: readonly Literal[];
  readonly note: Note;
}

/** Each method is given the literals of a new constraint, and returns its note. */
export interface Listener<Note> {
  axiom(literals: readonly Literal[]): Note;
  /** `left` holds the pivot and `right` its negation. `clashing` are literals of `right` whose negation `left` holds. */
  resolve(
    literals: readonly Literal[],
    left: Noted<Note>,
    right: Noted<Note>,
    pivot: Literal,
    clashing: Literal[],
  ): Note;
  reduce(literals: readonly Literal[], removed: readonly Literal[], before: Note): Note;
}

class Replay<Note> {
  private readonly heldAt: Int32Array;
  private round = 0;

  constructor(
    private readonly rank: Int32Array,
    private readonly owner: Player,
    private readonly listener: Listener<Note>,
  ) {
    this.heldAt = new Int32Array(2 * rank.length);
  }

  axiom(literals: readonly Literal[]): Noted<Note> {
    return this.reduced({ literals, note: this.listener.axiom(literals) });
  }

  /** Where one side lacks its pivot, it is at least as strong as the resolvent, and stands in for it. */
  resolve(left: Noted<Note>, pivot: Literal, right: Noted<Note>): Noted<Note> {
    const { heldAt } = this;
    const round = ++this.round;
    for (const literal of left.literals) heldAt[literal] = round;
    if (heldAt[pivot] !== round) return left;
    if (!right.literals.includes(pivot ^ 1)) return right;
    const literals = left.literals.filter((literal) => literal !== pivot);
    const clashing: Literal[] = [];
    for (const literal of right.literals) {
      if (literal === (pivot ^ 1)) continue;
      if (heldAt[literal] !== round) literals.push(literal);
      if (heldAt[literal ^ 1] === round) clashing.push(literal);
    }
    return this.reduced({ literals, note: this.listener.resolve(literals, left, right, pivot, clashing) });
  }

  private reduced(constraint: Noted<Note>): Noted<Note> {
    const { rank, owner } = this;
    const deepest = [-1, -1];
    for (const literal of constraint.literals) {
      const own = rank[literal >> 1];
      if (own > deepest[own & 1]) deepest[own & 1] = own;
    }
    if (deepest[owner ^ 1] <= deepest[owner]) return constraint;
    const literals = constraint.literals.filter((literal) => rank[literal >> 1] <= deepest[owner]);
    const removed = constraint.literals.filter((literal) => rank[literal >> 1] > deepest[owner]);
    return { literals, note: this.listener.reduce(literals, removed, constraint.note) };
  }
}

/** Tells the listener of every step that the defeat rests on, and returns the note of the empty constraint. */
export function* replay<Note>(
  derivation: Derivation,
  rank: Int32Array,
  { loser, step: last }: Defeat,
  listener: Listener<Note>,
  meter: Meter,
): Task<Note> {
  const isNeeded = new Uint8Array(last + 1);
  isNeeded[last] = 1;
  for (let step = last; step > 0; step--) {
    if (!isNeeded[step]) continue;
    const entry = derivation.entryOf(step);
    for (let i = 0; entry[0] !== 0 && i < entry.length; i += 2) isNeeded[entry[i]] = 1;
    if (meter.spend(5 + (entry.length >> 2))) yield;
  }

  const steps = new Replay(rank, loser, listener);
  const done = new Map<number, Noted<Note>>();
  for (let step = 1; step <= last; step++) {
    if (!isNeeded[step]) continue;
    const entry = derivation.entryOf(step);
    let current = entry[0] === 0 ? steps.axiom(Array.from(entry.subarray(1))) : done.get(entry[0])!;
    for (let i = 1; entry[0] !== 0 && i < entry.length; i += 2) {
      current = steps.resolve(current, entry[i], done.get(entry[i + 1])!);
      if (meter.spend(20 + 2 * current.literals.length)) yield;
    }
    done.set(step, current);
    if (meter.spend(20 + entry.length)) yield;
  }
  const { literals, note } = done.get(last)!;
  if (literals.length > 0) throw new Error('the derivation does not end in the empty constraint');
  return note;
}
