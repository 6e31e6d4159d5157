/** The options that several commands take, and what they do with them. */
import { type Command, Option } from 'commander';
import { FORMATS, type ReadOptions } from '../formats/reader.js';
import type { Formula } from '../formula/formula.js';
import { displayName } from '../node/input.js';
import { type LimitOptions, memoryLimitBytes, startLimits } from '../node/limits.js';
import { readFormula } from '../node/read-formula.js';
import type { Limits } from '../work/drive.js';
import { stopSignal, watchdog } from './signals.js';
import { collectSetting, parseMegabytes, parseSeconds } from './values.js';

export type ReadFlags = Omit<ReadOptions, 'onWarning'> & { readonly quiet?: boolean };
export type LimitFlags = Omit<LimitOptions, 'signal'>;

export function addReadOptions(command: Command): Command {
  const constant = new Option('-D, --const <name=value>', 'set a constant of an infix file; repeatable');
  // The flags are handed on as read options, and a batch spells them out again under that name.
  constant.attributeName = () => 'constants';
  return command
    .addOption(constant.argParser(collectSetting))
    .addOption(new Option('--constants <name=value>').argParser(collectSetting).hideHelp())
    .addOption(new Option('--format <name>', 'overrides what the content suggests').choices(FORMATS))
    .option('--strict', 'refuse all that QDIMACS 1.1 forbids')
    .option('--ignore-header', 'accept a file with fewer clauses than it declares');
}

export function addLimitOptions(command: Command): Command {
  return command
    .option('--timeout <time>', 'wall time, reading included: 10, 2.5, 500ms, 5m, 1h', parseSeconds)
    .option('--memory-limit <size>', 'for the whole process: 2048 (MB) or 2G', parseMegabytes);
}

export function addExamples(command: Command, ...examples: string[]): Command {
  return command.addHelpText('after', `\nExamples:\n${examples.map((example) => `  ${example}`).join('\n')}`);
}

/** The limits of this process. Its time counts from its start, and signals stop it. */
export function processLimits({ timeout, memoryLimit }: LimitFlags = {}): Limits {
  const deadline = timeout && 1000 * timeout;
  watchdog.watch(deadline, memoryLimitBytes(memoryLimit));
  return { ...startLimits({ memoryLimit, signal: stopSignal() }), deadline };
}

/** Since the process started. */
export function seconds(): number {
  return Math.round(performance.now()) / 1000;
}

/** Reads a formula, with its warnings on standard error. */
export function loadFormula(path: string, flags: ReadFlags, limits: Limits): Promise<Formula> {
  return readFormula(path, { ...flags, onWarning: flags.quiet ? undefined : warnAbout(path) }, limits);
}

export function warnAbout(path: string): ReadOptions['onWarning'] {
  return ({ message, line }) =>
    process.stderr.write(`${located(displayName(path), line)}: warning: ${message}\n`);
}

/** `FILE:LINE:COLUMN`, as far as they are known. */
export function located(...parts: (string | number | undefined)[]): string {
  return parts.filter((part) => part !== undefined).join(':');
}
