/**
 * Turns `(A or S) and (B or S)`, where `S` lies in scopes further in, into `(A and B) or S`. A core that needs
 * `S` then makes the outer scope satisfy both `A` and `B`: Tentrup's strong refinement, prepared once.
 */
import { IntMap } from '../../collections/int-map.js';
import { Circuit } from '../../formula/circuit.js';
import type { Matrix } from '../../formula/formula.js';
import { FALSE, type Literal, TRUE } from '../../formula/literal.js';
import type { Task } from '../../work/task.js';
import type { Game } from './game.js';

/** The literals that some clauses have in one scope, given that they agree in all scopes further in. */
interface Segment {
  readonly literals: Literal[];
  readonly inner: Segment | undefined;
  /** What these clauses have further out. */
  readonly outerParts: Literal[];
}

export function* requireFactored(game: Game, { clauseCount, starts, literals }: Matrix): Task<void> {
  const { meter, scopeOf } = game;
  const segments: Segment[] = [];
  // Hash-consing in a scratch circuit gives every distinct inner part a name.
  const names = new Circuit(game.circuit.inputCount);
  const positions = new IntMap();
  for (let index = 0; index < clauseCount; index++) {
    const clause: Literal[] = [];
    for (let at = starts[index]; at < starts[index + 1]; at++)
      if (literals[at] !== FALSE) clause.push(literals[at]);
    clause.sort((a, b) => scopeOf[b >> 1] - scopeOf[a >> 1]);
    let inner: Segment | undefined;
    for (let start = 0, end = 0, name = TRUE; start < clause.length; start = end) {
      while (end < clause.length && scopeOf[clause[end] >> 1] === scopeOf[clause[start] >> 1]) end++;
      const own = clause.slice(start, end);
      name = names.andAll([name, ...own]);
      if (positions.get(name) === 0)
        positions.set(name, segments.push({ literals: own, inner, outerParts: [] }));
      inner = segments[positions.get(name) - 1];
    }
    if (inner) inner.outerParts.push(FALSE);
    else game.require(FALSE, game.scopes[0]);
    if (meter.spend(40 + 15 * clause.length)) yield;
  }
  for (let segment = segments.pop(); segment; segment = segments.pop()) {
    const edge = game.or([game.and(segment.outerParts), ...segment.literals]);
    if (segment.inner) segment.inner.outerParts.push(edge);
    else game.require(edge, game.scopes[0]);
    if (meter.spend(20)) yield;
  }
}
