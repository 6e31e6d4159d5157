/** Finds, among the clauses of one variable, a gate that defines it from variables quantified no later. */
import type { IntVector } from '../collections/int-vector.js';
import { type Literal, negate, positive, type Variable } from '../formula/literal.js';
import type { Resolver } from './resolver.js';
import type { Clause, ClauseStore } from './store.js';

/** The search for a multiplexer is cubic in the number of clauses. */
const MAX_MULTIPLEXER_CLAUSES = 40;

/** Selects the variable in the resolver, with the clauses of its gate in front. False if none is found. */
export function selectGate(resolver: Resolver, variable: Variable): boolean {
  for (let sign = 0; sign < 2; sign++) {
    resolver.select(positive(variable) ^ sign);
    if (findConjunction(resolver)) return true;
  }
  return (
    resolver.withPivot.length + resolver.withNegation.length <= MAX_MULTIPLEXER_CLAUSES &&
    findMultiplexer(resolver)
  );
}

function bringForward({ data }: IntVector, from: number, to: number): void {
  const clause = data[from];
  data[from] = data[to];
  data[to] = clause;
}

/** The pivot implies each input by a binary clause, and one clause says that together they imply it. */
function findConjunction(resolver: Resolver): boolean {
  const { store, pivot, withPivot, withNegation } = resolver;
  const { literals, start, size, marks } = store;
  const inputOf = (binary: Clause): Literal =>
    literals[start[binary]] ^ literals[start[binary] + 1] ^ pivot ^ 1;
  store.meter.ticks += withPivot.length + withNegation.length;
  marks.clear();
  marks.add(pivot);
  for (let i = 0; i < withNegation.length; i++)
    if (size[withNegation.data[i]] === 2) marks.add(negate(inputOf(withNegation.data[i])));

  for (let row = 0; row < withPivot.length; row++) {
    const clause = withPivot.data[row];
    const end = start[clause] + size[clause];
    let at = start[clause];
    while (at < end && marks.has(literals[at])) at++;
    if (at < end || !resolver.isOuter(clause)) continue;
    bringForward(withPivot, row, resolver.gateWithPivot++);
    store.mark(clause);
    for (let i = 0; i < withNegation.length; i++) {
      const binary = withNegation.data[i];
      if (size[binary] === 2 && marks.has(negate(inputOf(binary))))
        bringForward(withNegation, i, resolver.gateWithNegation++);
    }
    return true;
  }
  return false;
}

/** The four ternary clauses of `if c then a else b`, which include those of an exclusive or. */
function findMultiplexer(resolver: Resolver): boolean {
  const { store, pivot, withPivot, withNegation } = resolver;
  for (let row = 0; row < withPivot.length; row++) {
    const clause = withPivot.data[row];
    if (store.size[clause] !== 3 || !resolver.isOuter(clause)) continue;
    for (let i = store.start[clause]; i < store.start[clause] + 3; i++) {
      const condition = store.literals[i];
      if (condition === pivot) continue;
      const mirror = findTernary(
        store,
        withNegation,
        condition,
        negate(third(store, clause, pivot, condition)),
      );
      for (let otherRow = row + 1; mirror >= 0 && otherRow < withPivot.length; otherRow++) {
        const other = withPivot.data[otherRow];
        if (!isTernaryWith(store, other, negate(condition)) || !resolver.isOuter(other)) continue;
        const branch = third(store, other, pivot, negate(condition));
        const otherMirror = findTernary(store, withNegation, negate(condition), negate(branch));
        if (otherMirror < 0) continue;
        bringForward(withPivot, row, 0);
        bringForward(withPivot, otherRow, 1);
        bringForward(withNegation, Math.min(mirror, otherMirror), 0);
        bringForward(withNegation, Math.max(mirror, otherMirror), 1);
        resolver.gateWithPivot = resolver.gateWithNegation = 2;
        return true;
      }
    }
  }
  return false;
}

function third({ literals, start }: ClauseStore, clause: Clause, first: Literal, second: Literal): Literal {
  return literals[start[clause]] ^ literals[start[clause] + 1] ^ literals[start[clause] + 2] ^ first ^ second;
}

function isTernaryWith({ literals, start, size }: ClauseStore, clause: Clause, literal: Literal): boolean {
  const at = start[clause];
  return (
    size[clause] === 3 &&
    (literals[at] === literal || literals[at + 1] === literal || literals[at + 2] === literal)
  );
}

function findTernary(store: ClauseStore, clauses: IntVector, first: Literal, second: Literal): number {
  store.meter.ticks += clauses.length;
  for (let i = 0; i < clauses.length; i++)
    if (isTernaryWith(store, clauses.data[i], first) && isTernaryWith(store, clauses.data[i], second))
      return i;
  return -1;
}
