/** Reads the solving options of a batch: its own flags, those of a `--config`, and the lines of a qbf.conf. */
import { Command, CommanderError, InvalidArgumentError } from 'commander';
import type { BatchOptions } from '../batch/batch.js';
import type { SolveOptions } from '../batch/contestants.js';
import { OptionError } from '../work/errors.js';
import { addSolveOptions, checkSolveFlags } from './solve-options.js';

/** None of these runs a program or names a file, so a qbf.conf that came with a download can do neither. */
export function addRunOptions(command: Command): Command {
  return addSolveOptions(command).option('--stats', "keep each run's counters in its result");
}

/** The run options that were given, without defaults, so that one set can be laid over another. */
export function givenOptions(command: Command): SolveOptions {
  const names = addRunOptions(new Command())
    .options.filter((option) => !option.hidden)
    .map((option) => option.attributeName());
  const given = names.filter((name) => ['cli', 'implied'].includes(command.getOptionValueSource(name) ?? ''));
  return Object.fromEntries(given.map((name) => [name, command.getOptionValue(name)]));
}

export function parseOptions(words: string[]): SolveOptions {
  const command = addRunOptions(new Command())
    .helpOption(false)
    .exitOverride()
    .configureOutput({ outputError() {} });
  try {
    const { operands, unknown } = command.parseOptions(words);
    const [stray] = [...operands, ...unknown];
    if (stray !== undefined) throw new OptionError(`${stray} is not a solving option that can be set here`);
    command.parse(words, { from: 'user' });
  } catch (error) {
    throw error instanceof CommanderError ? new OptionError(error.message.replace(/^error: /, '')) : error;
  }
  checkSolveFlags(command.opts());
  return givenOptions(command);
}

export function parseShard(text: string): BatchOptions['shard'] {
  const [index, count] = /^(\d{1,9})\/(\d{1,9})$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError('Expected I/N with I from 1 to N, such as 2/8.');
}
