/** From a formula as it was written to its core as the user sees it. */
import type { Source } from '../../input/parse.js';
import { matrixCircuit, raise } from '../../transform/raise.js';
import type { CircuitOptions } from '../../transform/to-formula.js';
import type { Stats } from '../../work/context.js';
import { drive, type Limits } from '../../work/drive.js';
import { OptionError, Stopped } from '../../work/errors.js';
import { Meter, type Task } from '../../work/task.js';
import type { Answer } from '../pipeline/answer.js';
import type { Host } from '../pipeline/decide.js';
import { Conjuncts } from './conjuncts.js';
import { Clauses, type Constraints, CORE_FORMATS, type CoreFormat } from './constraints.js';
import { CoreSearch } from './core-search.js';
import type { Tuning } from './duel.js';

/** At a limit it has a `reason`, and with it the smallest core so far, if the formula has been found false. */
export interface Core extends Pick<Answer, 'answer' | 'truth' | 'reason' | 'message' | 'seconds' | 'stats'> {
  /** Clauses as signed numbers; conjuncts by their names, or else in a few symbols. */
  core?: (number[] | string)[];
  /** Whether it is proved that none of them can be dropped. */
  minimal?: boolean;
  /** The core as a formula. */
  text?: string;
  /** Present once the formula has been read. `constraints` counts those that a core is drawn from. */
  formula?: { variables: number; clauses: number; constraints: number };
}

export interface CoreWishes extends Tuning, CircuitOptions {
  readonly minimal?: boolean;
  readonly to?: CoreFormat;
  readonly onSmaller?: (size: number) => void;
}

type Found = Omit<Core, 'seconds' | 'text'> & { lines?: Iterable<string> };

export async function findCore(
  read: () => Promise<Source>,
  wishes: CoreWishes,
  limits: Limits,
  host: Host,
): Promise<Found> {
  if (wishes.to !== undefined && !CORE_FORMATS.includes(wishes.to))
    throw new OptionError(`a core is written as ${CORE_FORMATS.join('|')}, not '${wishes.to}'`);
  const stats: Stats = host.stats ?? {};
  const meter = new Meter();
  const found: Found = { answer: 'unknown', stats };
  let constraints: Constraints | undefined;
  let search: CoreSearch | undefined;
  try {
    constraints = await drive(constraintsOf(await read(), wishes, meter), meter, limits);
    found.formula = { ...constraints.declared, constraints: constraints.count };
    search = new CoreSearch(constraints, wishes, { ...host, stats }, wishes.onSmaller);
    await search.run(!!wishes.minimal, limits);
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    Object.assign(found, { reason: error.reason, message: error.message });
  }
  if (search?.truth === undefined) return found;
  const { truth, core, isMinimal } = search;
  if (truth) return { ...found, answer: 'true', truth };
  // What has been found is handed over even at a limit.
  const lines = await drive(constraints!.lines(core, wishes.to ?? constraints!.format, meter), meter);
  const described = core.map((index) => constraints!.describe(index));
  return { ...found, answer: 'false', truth, core: described, minimal: isMinimal, lines };
}

function* constraintsOf(source: Source, options: CircuitOptions, meter: Meter): Task<Constraints> {
  if ('graph' in source) return new Conjuncts(source, options);
  if (!source.circuit) return new Clauses(source);
  return new Conjuncts(yield* raise(source, yield* matrixCircuit(source, meter), meter), options);
}
