/** `all`, `any`, `sum` and `each`, which repeat their body for every value of their indices. */
import { asNumber, type Encoded, ifThenElse, sum } from '../../formula/encoding/operations.js';
import { Word } from '../../formula/encoding/word.js';
import { FALSE, type Literal, negate, TRUE } from '../../formula/literal.js';
import type { Item, Lists, Locals, Unrolled } from './items.js';
import type { Binder, Syntax } from './syntax.js';
import { fail } from './tokens.js';

/** The ways to unroll a part: as anything, as a formula, and as an operand of arithmetic. */
export interface Parts {
  readonly lists: Lists;
  unroll(syntax: Syntax, locals: Locals): Unrolled;
  formula(syntax: Syntax, locals: Locals): Unrolled<Literal>;
  term(syntax: Syntax, locals: Locals): Unrolled<Encoded>;
}

export function* repeat(parts: Parts, binder: Binder, locals: Locals): Unrolled {
  const { gates } = parts.lists;
  const items: Item[] = [];
  yield collect(parts, binder, 0, locals, items);
  if (binder.kind === 'each') return items;
  if (binder.kind === 'total') return sum(gates, items as Encoded[]);
  return binder.kind === 'all' ? gates.and(items as Literal[]) : gates.or(items as Literal[]);
}

/** Adds the body for all values of the indices from `depth` on. Returns true once the result is settled. */
function* collect(parts: Parts, binder: Binder, depth: number, outer: Locals, items: Item[]): Unrolled {
  const { kind, targets, condition, body } = binder;
  const { gates } = parts.lists;
  if (depth < targets.length) {
    const { name, domain } = targets[depth];
    for (const item of parts.lists.itemsOf(yield parts.unroll(domain!, outer)))
      if ((yield collect(parts, binder, depth + 1, { name: name.text, item, outer }, items)) === TRUE)
        return TRUE;
    return FALSE;
  }
  const where = condition ? yield* parts.formula(condition, outer) : TRUE;
  if (where === FALSE) return FALSE;
  if (kind === 'each') {
    if (where !== TRUE) fail(condition!.at, "the condition of 'each' must depend on no variable");
    items.push(yield parts.unroll(body, outer));
    return FALSE;
  }
  if (kind === 'total') {
    const term = asNumber(yield* parts.term(body, outer));
    items.push(where === TRUE ? term : ifThenElse(gates, where, term, Word.of(0n)));
    return FALSE;
  }
  const edge = yield* parts.formula(body, outer);
  items.push(kind === 'all' ? gates.or([negate(where), edge]) : gates.and([where, edge]));
  return items.at(-1) === (kind === 'all' ? FALSE : TRUE) ? TRUE : FALSE;
}
