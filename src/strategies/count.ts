/** Counts strategies: the existential player's choices add up, and the answers to the opponent's multiply. */
import type { Edge } from '../diagrams/node-table.js';
import { FALSE, negate, negative, positive, TRUE, type Variable } from '../formula/literal.js';
import { EXISTS } from '../formula/prefix.js';
import type { Task } from '../work/task.js';
import type { LiteralBase } from './base.js';

/** Counts can be doubly exponential. Past `2 ** EXACT_BITS` only the binary logarithm is kept, which may overflow too. */
export type Count = bigint | { readonly log2: number };

const EXACT_BITS = 2 ** 18;
const LARGEST_EXACT = 1n << BigInt(EXACT_BITS);

/** The number of winning strategies of the existential player: 0 for a false formula. */
export function* countStrategies(base: LiteralBase): Task<Count> {
  if (base.winner !== EXISTS) return 0n;
  return yield* countUpTo(base, base.variableCount, (variable) => base.player[variable] === EXISTS);
}

/** The number of assignments to the outermost block with which its player wins. */
export function* countFirstMoves(base: LiteralBase): Task<Count> {
  if ((base.blocks.at(0)?.player ?? EXISTS) !== base.winner) return 0n;
  return yield* countUpTo(base, base.outerCount, () => true);
}

/** The number alone, or `2^` and its logarithm. */
export function showCount(count: Count): string {
  if (typeof count === 'bigint') return String(count);
  return count.log2 === Infinity
    ? `>2^${Number.MAX_VALUE.toPrecision(2)}`
    : `2^${count.log2.toPrecision(12)}`;
}

function* countUpTo(base: LiteralBase, last: Variable, adds: (variable: Variable) => boolean): Task<Count> {
  const { bdd } = base;
  const { plays, variables } = yield* winningPlays(base, last);
  // A layer holds what is left of the plays, for every history up to one variable.
  const layers = [new Set([plays])];
  const successors = (edge: Edge, variable: Variable): Edge[] =>
    bdd.labelOf(edge) === variable ? [bdd.low(edge), bdd.high(edge)] : [edge, edge];
  for (const variable of variables) {
    const next = new Set<Edge>();
    for (const edge of layers[layers.length - 1]) {
      for (const successor of successors(edge, variable)) if (successor !== FALSE) next.add(successor);
      if (bdd.meter.spend(20)) yield;
    }
    layers.push(next);
  }
  let counts = new Map<Edge, Count>([[TRUE, 1n]]);
  for (let index = variables.length - 1; index >= 0; index--) {
    const later = counts;
    const combine = adds(variables[index]) ? sum : product;
    counts = new Map();
    for (const edge of layers[index]) {
      const [low, high] = successors(edge, variables[index]).map((successor) => later.get(successor) ?? 0n);
      const count = combine(low, high);
      counts.set(edge, count);
      if (bdd.meter.spend(30 + costOf(count))) yield;
    }
  }
  return counts.get(plays)!;
}

/**
 * The plays that keep to the guards. A variable that is always forced and that no later guard reads,
 * such as the name of a gate, changes no count and is left out.
 */
function* winningPlays(
  { bdd, guards }: LiteralBase,
  last: Variable,
): Task<{ plays: Edge; variables: Variable[] }> {
  const isRead = new Uint8Array(last + 1);
  const variables: Variable[] = [];
  let plays = TRUE;
  for (let variable = last; variable > 0; variable--) {
    if (bdd.meter.spend(20)) yield;
    const literals = [positive(variable), negative(variable)];
    if (!isRead[variable] && (yield* bdd.and(guards[literals[0]], guards[literals[1]])) === FALSE) continue;
    variables.push(variable);
    for (const literal of literals) {
      for (const read of (yield* bdd.measure(guards[literal])).support) isRead[read] = 1;
      plays = yield* bdd.and(plays, yield* bdd.or(negate(bdd.literal(literal)), guards[literal]));
    }
  }
  return { plays, variables: variables.reverse() };
}

function sum(a: Count, b: Count): Count {
  if (typeof a === 'bigint' && typeof b === 'bigint') return bounded(a + b);
  const [small, large] = [log2(a), log2(b)].sort((x, y) => x - y);
  return { log2: large === Infinity ? large : large + Math.log2(1 + 2 ** (small - large)) };
}

function product(a: Count, b: Count): Count {
  if (typeof a === 'bigint' && typeof b === 'bigint') return bounded(a * b);
  return a === 0n || b === 0n ? 0n : { log2: log2(a) + log2(b) };
}

function bounded(count: bigint): Count {
  return count <= LARGEST_EXACT ? count : { log2: log2(count) };
}

function log2(count: Count): number {
  if (typeof count !== 'bigint') return count.log2;
  const digits = count.toString(16);
  const leading = digits.slice(0, 13);
  return Math.log2(parseInt(leading, 16)) + 4 * (digits.length - leading.length);
}

/** Ticks, roughly: a number too large for a float may have thousands of words. */
function costOf(count: Count): number {
  return typeof count === 'bigint' && Number(count) < Infinity ? 0 : 5000;
}
