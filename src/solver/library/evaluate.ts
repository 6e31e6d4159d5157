import type { Compound } from '../../formula/term.js';
import { writtenFrom } from '../../input/given.js';
import { evaluateByParts as byParts } from '../../transform/evaluate-parts.js';
import { described, warn } from '../../work/arguments.js';
import { createContext } from '../../work/context.js';
import { deadlineIn, drive } from '../../work/drive.js';
import { OptionError } from '../../work/errors.js';
import { LIMIT_OPTIONS, optionsOf, recordOf } from '../../work/option-bag.js';
import { engineNamed } from '../pipeline/request.js';

/**
 * The value of a QCIR or infix formula under values of its free variables. Each outermost quantified subformula
 * is solved alone. `timeout` is in seconds; a limit throws `Stopped`.
 */
export async function evaluateByParts(
  text: string | Uint8Array | Compound,
  values: Readonly<Record<string, boolean>> = {},
  ...options: [options?: { readonly timeout?: number; readonly signal?: AbortSignal }]
): Promise<boolean> {
  const { timeout, signal } = optionsOf('evaluateByParts', options, LIMIT_OPTIONS);
  const limits = { deadline: deadlineIn(timeout), signal };
  const source = writtenFrom(text);
  if (!('graph' in source)) throw new OptionError('a formula in clauses has no parts: solve it whole');
  const context = createContext();
  const engine = await engineNamed('expansion').load();
  const task = byParts(
    source,
    truthValues(values),
    function* (part) {
      return (yield* engine(part, context)).truth;
    },
    context.meter,
  );
  return drive(task, context.meter, limits);
}

function truthValues(values: Readonly<Record<string, unknown>>): Record<string, boolean> {
  if (typeof values !== 'object')
    throw new OptionError(`the values come in an object, not ${described(values)}`);
  const entries = Object.entries(recordOf(values ?? {})).map(([name, value]) => {
    if (![true, false, 0, 1, 'true', 'false'].includes(value as boolean))
      warn(`${described(name)} takes true or false, and ${described(value)} counts as ${Boolean(value)}`);
    return [name, value !== 'false' && Boolean(value)];
  });
  return Object.fromEntries(entries);
}
