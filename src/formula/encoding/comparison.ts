/** Comparisons of integers as circuits. */
import { FALSE, type Literal, negate, TRUE } from '../literal.js';
import type { Connectives } from './connectives.js';
import { aligned, type Word } from './word.js';

/** Counting in unary propagates far better than adders do, but its size grows with the bound. */
const MOST_IN_UNARY = 16;

export function atMost(gates: Connectives, a: Word, b: Word): Literal {
  if (a.high <= b.low) return TRUE;
  if (a.low > b.high) return FALSE;
  if (isSmallCount(a, b)) return negate(countReaches(gates, a.counted!, Number(b.low - a.offset) + 1));
  if (isSmallCount(b, a)) return countReaches(gates, b.counted!, Number(a.low - b.offset));
  const { columns } = aligned(gates, [a, b]);
  return columns.reduce((below, [x, y]) => gates.majority(negate(x), y, below), TRUE);
}

export function sameNumber(gates: Connectives, a: Word, b: Word): Literal {
  if (a.high < b.low || a.low > b.high) return FALSE;
  if (a.isConstant && b.isConstant) return TRUE;
  if (isSmallCount(a, b) || isSmallCount(b, a)) return gates.and([atMost(gates, a, b), atMost(gates, b, a)]);
  return gates.and(aligned(gates, [a, b]).columns.map(([x, y]) => gates.iff(x, y)));
}

function isSmallCount({ counted, offset }: Word, bound: Word): boolean {
  if (!counted || !bound.isConstant) return false;
  const count = Number(bound.low - offset);
  return Math.min(count, counted.length - count) <= MOST_IN_UNARY;
}

/** The sequential counter of Sinz, "Towards an optimal CNF encoding of Boolean cardinality constraints" (2005). */
function countReaches(gates: Connectives, literals: readonly Literal[], count: number): Literal {
  const misses = literals.length - count + 1;
  if (misses < count) return negate(countReaches(gates, literals.map(negate), misses));
  /** By number: whether so many of the literals so far are true. */
  const reached = [TRUE, ...new Array<Literal>(count).fill(FALSE)];
  literals.forEach((literal, index) => {
    const stillUseful = Math.max(1, count - (literals.length - 1 - index));
    for (let k = Math.min(count, index + 1); k >= stillUseful; k--)
      reached[k] = gates.or([reached[k], gates.and([reached[k - 1], literal])]);
  });
  return reached[count];
}
