/** What a caller asks of the solver, and the tables that say what may be asked. */
import type { EngineRow } from '../engines/engine.js';
import { ENGINES } from '../engines/table.js';
import type { Goal } from '../work/context.js';
import { OptionError } from '../work/errors.js';
import { type Option, parseOption, type Settings } from '../work/options.js';

export const AUTO = 'auto';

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
export const OPTIONS: readonly Option[] = [...new Set(ENGINES.flatMap((row) => Object.values(row.options)))];

export function engineNamed(name: string): EngineRow {
  const row = ENGINES.find((engine) => engine.name === name);
  if (row) return row;
  const names = [AUTO, ...ENGINES.map((engine) => engine.name)];
  throw new OptionError(`there is no engine '${name}': choose from ${names.join(', ')}`);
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
  if (engine !== AUTO) engineNamed(engine);
  checkSettings(settings);
  return { engine, goal, preprocess, passes, settings, seed, threads };
}

function checkSettings(settings: Settings): void {
  for (const [key, value] of Object.entries(settings)) {
    const option = OPTIONS.find((row) => row.key === key);
    if (!option) throw new OptionError(`there is no option '${key}': \`qbf options\` lists them`);
    parseOption(option, value);
  }
}
