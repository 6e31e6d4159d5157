/** Recovers the gates that a clause form encodes: acyclic definitions of existential variables. */
import { IntLists } from '../collections/int-lists.js';
import { IntVector } from '../collections/int-vector.js';
import type { Formula } from '../formula/formula.js';
import type { Variable } from '../formula/literal.js';
import { findOccurrences } from '../formula/occurrences.js';
import type { Meter, Task } from '../work/task.js';
import { findGatePatterns, type Gate } from './gate-patterns.js';
import { addOneSidedGates } from './one-sided-gates.js';

export type { Gate };

/**
 * At most one gate for each variable, each after the gates that it reads; no clause belongs to two.
 * Putting every definition in place of its variable keeps the truth value. Without one-sided gates,
 * it also keeps every winning strategy.
 */
export function* findGates(formula: Formula, meter: Meter, { oneSided = true } = {}): Task<Gate[]> {
  const occurrences = findOccurrences(formula);
  if (meter.spend(formula.literals.length)) yield;
  const candidates = yield* findGatePatterns(formula, occurrences, meter);
  const order = encodingOrder(formula);
  let gates = yield* chooseAcyclic(candidates, order, meter);

  // Where the numbers say nothing, the gates do: a conjunction, unlike an XOR, shows which is its output.
  const isConjunction = new Uint8Array(formula.variableCount + 1);
  for (const { kind, output, inputs } of candidates) {
    if (kind === 'and' && inputs.length > 1) isConjunction[output >> 1] = 1;
  }
  const conjunctionsLast = order.toSorted(
    (a, b) => formula.depth[a] - formula.depth[b] || isConjunction[a] - isConjunction[b],
  );
  const others = yield* chooseAcyclic(candidates, conjunctionsLast, meter);
  if (others.length > gates.length) gates = others;
  return oneSided ? yield* addOneSidedGates(formula, occurrences, gates, order, meter) : gates;
}

/** The variables by block and then by their author's numbers: most encoders number a gate after its inputs. */
function encodingOrder({ variableCount, depth, numbers }: Formula): Variable[] {
  const variables = Array.from({ length: variableCount }, (_, index) => index + 1);
  return variables.sort((a, b) => depth[a] - depth[b] || numbers[a] - numbers[b]);
}

/** Accepts a candidate once all its inputs are settled. When none is ready, the next in `order` is an input. */
export function* chooseAcyclic(
  candidates: readonly Gate[],
  order: readonly Variable[],
  meter: Meter,
): Task<Gate[]> {
  const readers = new IntLists(order.length + 1);
  const missing = new Int32Array(candidates.length);
  const hasCandidate = new Uint8Array(order.length + 1);
  for (const [index, { output, inputs }] of candidates.entries()) {
    hasCandidate[output >> 1] = 1;
    missing[index] = inputs.length;
    for (const input of inputs) readers.push(input >> 1, index);
    if (meter.spend(5 * inputs.length)) yield;
  }

  const gates: Gate[] = [];
  const isSettled = new Uint8Array(order.length + 1);
  const settled = new IntVector();
  const settle = (variable: Variable): void => {
    isSettled[variable] = 1;
    settled.push(variable);
  };
  for (const variable of order) if (!hasCandidate[variable]) settle(variable);
  for (let head = 0, next = 0; head < order.length; head++) {
    if (head === settled.length) {
      while (isSettled[order[next]]) next++;
      settle(order[next]);
    }
    const variable = settled.data[head];
    for (let i = 0; i < readers.size[variable]; i++) {
      const index = readers.data[readers.start[variable] + i];
      if (--missing[index] > 0 || isSettled[candidates[index].output >> 1]) continue;
      gates.push(candidates[index]);
      settle(candidates[index].output >> 1);
    }
    if (meter.spend(3 + 3 * readers.size[variable])) yield;
  }
  return gates;
}
