import { IntVector } from '../collections/int-vector.js';
import type { Formula } from './formula.js';
import { type Literal, negate } from './literal.js';

/** The clause form with these literals made true. The prefix stays, so their variables remain, unused. */
export function restrict(formula: Formula, trueLiterals: Iterable<Literal>): Formula {
  const isTrue = new Uint8Array(2 * formula.variableCount + 2);
  for (const literal of trueLiterals) isTrue[literal] = 1;
  const starts = new IntVector();
  const literals = new IntVector();
  starts.push(0);
  for (let clause = 0; clause < formula.clauseCount; clause++) {
    const end = formula.starts[clause + 1];
    let i = formula.starts[clause];
    for (; i < end && !isTrue[formula.literals[i]]; i++) {
      if (!isTrue[negate(formula.literals[i])]) literals.push(formula.literals[i]);
    }
    if (i === end) starts.push(literals.length);
    else literals.length = starts.last();
  }
  const matrix = { clauseCount: starts.length - 1, starts: starts.view(), literals: literals.view() };
  return { ...formula, ...matrix, circuit: undefined };
}
