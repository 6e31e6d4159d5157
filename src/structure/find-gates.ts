/** Recovers the gates that a clause form encodes: acyclic definitions of existential variables. */
import type { Formula } from '../formula/formula.js';
import { findOccurrences } from '../formula/occurrences.js';
import { type Meter, sweep, type Task } from '../work/task.js';
import { Candidates } from './acyclic.js';
import { findGatePatterns, type Gate } from './gate-patterns.js';
import { addOneSidedGates } from './one-sided-gates.js';
import { sortedBy } from './sorting.js';

export type { Gate };

/**
 * At most one gate for each variable, each after the gates that it reads; no clause belongs to two.
 * Putting every definition in place of its variable keeps the truth value. Without one-sided gates,
 * it also keeps every winning strategy.
 */
export function* findGates(formula: Formula, meter: Meter, { oneSided = true } = {}): Task<Gate[]> {
  const { full, withOneSided } = yield* findFullGates(formula, meter);
  return oneSided ? yield* withOneSided() : full;
}

/** The two results of `findGates`, for the price of one. */
export function* findFullGates(
  formula: Formula,
  meter: Meter,
): Task<{ full: Gate[]; withOneSided(): Task<Gate[]> }> {
  const occurrences = findOccurrences(formula);
  if (meter.spend(formula.literals.length)) yield;
  const found = yield* findGatePatterns(formula, occurrences, meter);
  const candidates = yield* candidatesOf(found, formula.variableCount, meter);
  const order = yield* encodingOrder(formula, formula.variableCount, meter);
  let chosen = yield* candidates.choose(order, meter);
  if (chosen.length < candidates.outputCount) {
    const others = yield* candidates.choose(yield* conjunctionsLast(formula, order, found, meter), meter);
    if (others.length > chosen.length) chosen = others;
  }
  const full = Array.from(chosen, (index) => found[index]);
  return { full, withOneSided: () => addOneSidedGates(formula, occurrences, full, order, meter) };
}

export function* candidatesOf(gates: readonly Gate[], variableCount: number, meter: Meter): Task<Candidates> {
  const candidates = new Candidates(variableCount);
  yield* sweep(gates.length, meter, (index) => {
    const { output, inputs } = gates[index];
    return candidates.add(output >> 1, inputs, 0, inputs.length);
  });
  return candidates;
}

/** The variables by block and then by their author's numbers: most encoders number a gate after its inputs. */
export function* encodingOrder(
  { depth, numbers }: Formula,
  variableCount: number,
  meter: Meter,
): Task<Int32Array> {
  const variables = new Int32Array(variableCount);
  for (let i = 0; i < variableCount; i++) variables[i] = i + 1;
  return yield* sortedBy(yield* sortedBy(variables, numbers, meter), depth, meter);
}

/** Where the numbers say nothing, the gates do: a conjunction, unlike an XOR, shows which is its output. */
function conjunctionsLast(
  { depth }: Formula,
  order: Int32Array,
  candidates: readonly Gate[],
  meter: Meter,
): Task<Int32Array> {
  const keys = depth.map((block) => 2 * block);
  for (const { kind, output, inputs } of candidates) {
    if (kind === 'and' && inputs.length > 1) keys[output >> 1] |= 1;
  }
  return sortedBy(order, keys, meter);
}
