import type { Verdict } from '../certificates/verdict.js';
import type { Formula } from '../formula/formula.js';
import { createContext, type Context } from '../work/context.js';
import { drive, type Limits } from '../work/drive.js';
import { AUTO, createRequest, engineNamed, type Request } from './request.js';

/** A verdict, and the engine that reached it. */
export interface Decision extends Verdict {
  readonly engine: string;
}

/** Decides a formula. Throws `Stopped` if there is no answer. */
export async function decide(
  formula: Formula,
  given: Partial<Request>,
  limits: Limits = {},
  observer: Partial<Pick<Context, 'stats' | 'log'>> = {},
): Promise<Decision> {
  const request = createRequest(given);
  const row = engineNamed(request.engine === AUTO ? 'naive' : request.engine);
  const context = createContext({ ...request, ...observer });
  return { ...(await drive((await row.load())(formula, context), context.meter, limits)), engine: row.name };
}
