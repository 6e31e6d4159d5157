import { parseSource } from '../input/parse.js';
import { evaluateByParts as byParts } from '../transform/evaluate-parts.js';
import { createContext } from '../work/context.js';
import { deadlineIn, drive } from '../work/drive.js';
import { OptionError } from '../work/errors.js';
import { engineNamed } from './request.js';

/**
 * The value of a QCIR or infix formula under values of its free variables. Each outermost quantified subformula
 * is solved alone. `timeout` is in seconds; a limit throws `Stopped`.
 */
export async function evaluateByParts(
  text: string | Uint8Array,
  values: Readonly<Record<string, boolean>> = {},
  { timeout, signal }: { readonly timeout?: number; readonly signal?: AbortSignal } = {},
): Promise<boolean> {
  const limits = { deadline: deadlineIn(timeout), signal };
  const source = parseSource(text);
  if (!('graph' in source)) throw new OptionError('a formula in clauses has no parts: solve it whole');
  const context = createContext();
  const engine = await engineNamed('expansion').load();
  const task = byParts(
    source,
    values,
    function* (part) {
      return (yield* engine(part, context)).truth;
    },
    context.meter,
  );
  return drive(task, context.meter, limits);
}
