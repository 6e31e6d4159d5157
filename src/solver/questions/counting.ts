/** Gates that count and add. */
import { FALSE, type Literal, negate, TRUE } from '../../formula/literal.js';
import type { Meter, Task } from '../../work/task.js';
import type { Penalty } from './objective.js';

/** Makes an AND gate, in a plain circuit or in that of a game. */
export type And = (edges: Literal[]) => Literal;

/** Counting in unary propagates better than adding, but takes about this many gates. */
const MOST_UNARY_GATES = 30_000;

const or = (and: And, edges: Literal[]): Literal => negate(and(edges.map(negate)));

/**
 * Counts in unary along a balanced tree, only as far as it is asked (Bailleux and Boufkhad, "Efficient CNF
 * encoding of Boolean cardinality constraints", 2003).
 */
export class Totalizer {
  readonly size: number;
  private readonly halves: Totalizer[] = [];
  private readonly outputs = [TRUE];

  constructor(
    private readonly and: And,
    edges: readonly Literal[],
  ) {
    this.size = edges.length;
    const middle = edges.length >> 1;
    if (middle === 0) this.outputs.push(...edges);
    else this.halves = [edges.slice(0, middle), edges.slice(middle)].map((half) => new Totalizer(and, half));
  }

  atLeast(count: number): Literal {
    if (count > this.size) return FALSE;
    if (this.outputs[count] !== undefined) return this.outputs[count];
    const [left, right] = this.halves;
    const ways: Literal[] = [];
    for (let own = Math.max(0, count - right.size); own <= Math.min(count, left.size); own++)
      ways.push(this.and([left.atLeast(own), right.atLeast(count - own)]));
    return (this.outputs[count] = or(this.and, ways));
  }
}

/** An edge that holds where the penalties add up to no more than `most`. */
export function* atMost(and: And, penalties: readonly Penalty[], most: number, meter: Meter): Task<Literal> {
  const isUnary = penalties.every(({ weight }) => weight === 1);
  if (isUnary && penalties.length * Math.min(most + 1, penalties.length) <= MOST_UNARY_GATES)
    return negate(
      new Totalizer(
        and,
        penalties.map(({ literal }) => literal),
      ).atLeast(most + 1),
    );
  let holds = TRUE;
  let rest = most;
  for (const bit of yield* sumOf(and, penalties, meter)) {
    holds = rest % 2 === 1 ? or(and, [negate(bit), holds]) : and([negate(bit), holds]);
    rest = Math.floor(rest / 2);
  }
  return rest > 0 ? TRUE : holds;
}

/** The bits of the sum, lowest first. Full adders reduce each column to one bit. */
function* sumOf(and: And, penalties: readonly Penalty[], meter: Meter): Task<Literal[]> {
  const xor = (a: Literal, b: Literal): Literal => or(and, [and([a, negate(b)]), and([negate(a), b])]);
  const bits: Literal[] = [];
  let carries: Literal[] = [];
  for (let place = 1; carries.length > 0 || penalties.some(({ weight }) => weight >= place); place *= 2) {
    const own = penalties.filter(({ weight }) => Math.floor(weight / place) % 2 === 1);
    const column = own.map(({ literal }) => literal).concat(carries);
    carries = [];
    for (let at = 0; at + 1 < column.length; at += 3) {
      const [a, b, c = FALSE] = column.slice(at, at + 3);
      column.push(xor(xor(a, b), c));
      carries.push(or(and, [and([a, b]), and([a, c]), and([b, c])]));
      if (meter.spend(200)) yield;
    }
    bits.push(column.at(-1) ?? FALSE);
  }
  return bits;
}
