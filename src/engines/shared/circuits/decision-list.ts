/** The strategy of one block as a list of cases, of which the first that applies is played. */
import type { Circuit } from '../../../formula/circuit.js';
import { FALSE, type Literal, negate, TRUE } from '../../../formula/literal.js';
import type { Block } from '../../../formula/prefix.js';
import type { Meter, Task } from '../../../work/task.js';

export interface Case {
  readonly condition: Literal;
  /** An edge for each variable of the block, in order. */
  readonly move: ArrayLike<Literal>;
}

/** Writes the block's functions into `functions`. Where no case applies, any move will do. */
export function* buildDecisionList(
  circuit: Circuit,
  { first, last }: Block,
  cases: readonly Case[],
  functions: Int32Array,
  meter: Meter,
): Task<void> {
  // By index: that no earlier case applies.
  const reached = [TRUE];
  for (const { condition } of cases)
    reached.push(circuit.and(reached[reached.length - 1], negate(condition)));
  for (let variable = first; variable <= last; variable++) {
    // One term for each run of cases that agree.
    const terms = [];
    for (let start = 0, end = 1; start < cases.length; end++) {
      const value = cases[start].move[variable - first];
      if (end < cases.length && cases[end].move[variable - first] === value) continue;
      const endsInTime = end < cases.length ? negate(reached[end]) : TRUE;
      if (value !== FALSE) terms.push(circuit.and(value, circuit.and(reached[start], endsInTime)));
      start = end;
    }
    functions[variable] = circuit.orAll(terms);
    if (meter.spend(cases.length + 30 * terms.length)) yield;
  }
}
