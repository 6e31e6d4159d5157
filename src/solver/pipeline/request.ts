/** What a caller asks of the solver, and the tables that say what may be asked. */
import type { EngineRow } from '../../engines/engine.js';
import { PAPER_SOLVERS } from '../../engines/papers/solvers.js';
import { ENGINES } from '../../engines/table.js';
import { findPasses, PREPROCESS_OPTIONS } from '../../preprocess/table.js';
import type { Goal } from '../../work/context.js';
import { OptionError } from '../../work/errors.js';
import { type Option, parseOption, type Settings } from '../../work/options.js';

export const AUTO = 'auto';
export const MOST_THREADS = 1024;

/** Plain data, so that it can be sent to a worker. */
export interface Request {
  readonly engine: string;
  readonly goal: Goal;
  readonly preprocess: boolean;
  /** Just these passes, where given. */
  readonly passes?: readonly string[];
  readonly settings: Settings;
  readonly seed: number;
  readonly threads: number;
}

/** The options table: the rows of every engine and pass. */
export const OPTIONS: readonly Option[] = [
  ...new Set([...ENGINES.map((row) => row.options), PREPROCESS_OPTIONS].flatMap(Object.values)),
];

export function engineNamed(name: string): EngineRow {
  const rows = [...ENGINES, ...PAPER_SOLVERS];
  const row = rows.find((engine) => engine.name === name);
  if (row) return row;
  const names = [AUTO, ...rows.map((engine) => engine.name)];
  throw new OptionError(`there is no engine '${name}': choose from ${names.join(', ')}`);
}

/** Every engine serves `move`, if need be by being asked once for each outer variable. */
export function serves(row: EngineRow, goal: Goal): boolean {
  return goal === 'truth' || goal === 'move' || row.gives.includes(goal);
}

/** Fills in the defaults. Throws `OptionError` on what is unknown or cannot be combined. */
export function createRequest(given: Partial<Request>): Request {
  const {
    engine = AUTO,
    goal = 'truth',
    preprocess = true,
    passes,
    settings = {},
    seed = 0,
    threads = 1,
  } = given;
  if (engine !== AUTO && !serves(engineNamed(engine), goal)) {
    const able = ENGINES.filter((row) => serves(row, goal)).map((row) => row.name);
    const evidence = goal === 'strategy' ? 'certificate' : goal;
    throw new OptionError(`engine ${engine} gives no ${evidence}: choose from ${[AUTO, ...able].join(', ')}`);
  }
  if (passes && !preprocess) throw new OptionError('passes cannot be named when preprocessing is off');
  findPasses(passes);
  checkSettings(settings);
  if (!Number.isInteger(seed) || seed < 0)
    throw new OptionError(`the seed must be a whole number, not ${seed}`);
  if (!Number.isInteger(threads) || threads < 1 || threads > MOST_THREADS) {
    throw new OptionError(`threads must be a whole number from 1 to ${MOST_THREADS}, not ${threads}`);
  }
  // A paper's solver runs behind no passes but its own, unless others are named.
  const paper = PAPER_SOLVERS.find(({ name }) => name === engine);
  const chosen = passes ?? (preprocess ? paper?.passes : undefined);
  const hasPasses = preprocess && (!paper || chosen !== undefined);
  return { engine, goal, preprocess: hasPasses, passes: chosen, settings, seed, threads };
}

export function checkSettings(settings: Settings): void {
  for (const [key, value] of Object.entries(settings)) {
    const option = OPTIONS.find((row) => row.key === key);
    if (!option) throw new OptionError(`there is no option '${key}': \`qbf options\` lists them`);
    parseOption(option, value);
  }
}
