/** Goes through all the plays that the winner allows, one variable at a time, and meets each position once. */
import { IntVector } from '../../collections/int-vector.js';
import { Circuit } from '../../formula/circuit.js';
import { FALSE, TRUE } from '../../formula/literal.js';
import type { Prefix } from '../../formula/prefix.js';
import type { Meter, Task } from '../../work/task.js';
import type { Diagrams } from './diagrams.js';
import { MEMO_DISTANCE } from './hints.js';
import type { Staged } from './stages.js';

/** Whether the conjunction of the rest has this value after every play. */
export function* everyPlayGives(truth: boolean, prefix: Prefix, staged: Staged, meter: Meter): Task<boolean> {
  const { diagrams, order, plays, rest } = staged;
  // Remembering costs more here than in the search, so a short stretch at the end of a block joins the one before.
  const stretches = order.map((variable) => {
    const { first, last } = prefix.blocks[prefix.depth[variable]];
    const offset = Math.max(0, Math.min(variable, last + 1 - MEMO_DISTANCE) - first);
    return first + offset - (offset % MEMO_DISTANCE);
  });
  const split = new Split(diagrams, truth, stretches, meter);
  split.stack.pushAll([...rest, plays, rest.length, -1]);
  while (split.stack.length > 0) {
    if (!split.advance()) return false;
    if (meter.due) yield;
  }
  return true;
}

class Split {
  /** The open positions. Each is its conjuncts, the plays from there, the count of the former, and the last level set. */
  readonly stack = new IntVector();
  private readonly conjuncts = new IntVector();
  /** A position is a set, and so is a gate. The plays are moved past all edges, to be told from the conjuncts. */
  private readonly seen: Circuit;
  private readonly shift: number;

  constructor(
    private readonly diagrams: Diagrams,
    private readonly truth: boolean,
    /** By level: a number that changes wherever positions are remembered. */
    private readonly stretches: Int32Array,
    private readonly meter: Meter,
  ) {
    this.shift = diagrams.edgeCount;
    this.seen = new Circuit(this.shift);
  }

  /** Settles or splits positions until the end or a pause. False if one is lost. */
  advance(): boolean {
    while (this.stack.length > 0) {
      if (!this.visit()) return false;
      if (this.meter.due) break;
    }
    return true;
  }

  private visit(): boolean {
    const { stack, conjuncts, diagrams, seen, stretches } = this;
    const previous = stack.pop();
    const count = stack.pop();
    const plays = stack.pop();
    const start = (stack.length -= count);
    this.meter.ticks += 8 + count;
    if (plays === FALSE) return true;
    let level = diagrams.levelOf(plays);
    conjuncts.clear();
    for (let i = start; i < start + count; i++) {
      const conjunct = stack.data[i];
      if (conjunct === FALSE) return !this.truth;
      if (conjunct === TRUE) continue;
      conjuncts.push(conjunct);
      level = Math.min(level, diagrams.levelOf(conjunct));
    }
    if (conjuncts.length === 0) return this.truth;

    if (previous >= 0 && stretches[level] !== stretches[previous]) {
      const fresh = seen.nodeCount;
      conjuncts.push(plays + this.shift);
      const position = seen.andAll(conjuncts.view());
      this.meter.ticks += 30 + 3 * count;
      if (position === FALSE) return !this.truth;
      if (position >> 1 < fresh) return true;
      // The gate has the conjuncts without repeats, and then the plays.
      conjuncts.clear();
      for (let i = seen.starts.data[fresh]; i < seen.operands.length - 1; i++)
        conjuncts.push(seen.operands.data[i]);
    }
    for (let value = 0; value < 2; value++) {
      const next = diagrams.child(plays, level, value);
      if (next === FALSE) continue;
      for (let i = 0; i < conjuncts.length; i++) stack.push(diagrams.child(conjuncts.data[i], level, value));
      stack.push(next);
      stack.push(conjuncts.length);
      stack.push(level);
    }
    return true;
  }
}
