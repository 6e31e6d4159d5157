/** Finds the command, runs it, and turns what it throws into a message and an exit code. */
import { existsSync, readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { EMPTY_FILE } from '../input/sniff.js';
import { asStop } from '../work/drive.js';
import { FileError, InputError, OptionError, Stopped, VerificationError } from '../work/errors.js';
import { commandFor, commandNames } from './command-names.js';
import { tuneCompilerSoon } from './compiler-flags.js';
import { EXIT } from './exit-codes.js';
import { located } from './shared-options.js';
import { stoppedExitCode, watchdog } from './signals.js';

/** A file in commands/ fills in the command of its name. The action sets `process.exitCode`, or throws. */
interface CommandModule {
  define(command: Command): void | Promise<void>;
}

type Loader = (name: string) => CommandModule | Promise<CommandModule>;

export async function main(args: string[], load: Loader): Promise<never> {
  tuneCompilerSoon();
  process.stdout.on('error', onOutputError);
  process.stderr.on('error', () => {});
  watchdog.lastWords = report;
  try {
    await runCommand(args, load).finally(() => (watchdog.lastWords = undefined));
  } catch (error) {
    process.exitCode = report(asStop(error));
  }
  // Exit at once when the output is out: an open standard input must not hold the process.
  await new Promise((flushed) => process.stdout.write('', flushed));
  process.exit();
}

async function runCommand(given: string[], load: Loader): Promise<void> {
  const called = commandFor(given);
  const args = called && called !== given[0] ? await asSolveCommand(given) : given;
  const program = new Command('qbf').exitOverride().enablePositionalOptions();
  if (!called || args[0] === '--version') describe(program);
  for (const name of called ? [called] : commandNames())
    await (await load(name)).define(program.command(name));
  addShortFlags(program);
  try {
    await program.parseAsync(args, { from: 'user' });
  } catch (error) {
    // A script that calls plain `qbf` may well leave it an empty pipe.
    const hasNothing = given.length === 0 && error instanceof InputError && error.message === EMPTY_FILE;
    throw hasNothing ? new OptionError('no input. Usage: qbf [COMMAND] FILE; `qbf --help` says more') : error;
  }
}

/** Spells out a command line that names no command. */
async function asSolveCommand(args: string[]): Promise<string[]> {
  const [first = '-'] = args;
  if (/^--as(=|$)/.test(first)) {
    const own = (await import('./other-solvers.js')).asSolveArguments(args);
    return own[0] === '--version' ? own : ['solve', ...own];
  }
  if (/^[a-z]{2,20}$/i.test(first) && !existsSync(first))
    (await import('./suggestions.js')).refuseMistypedCommand(args);
  return ['solve', ...args];
}

/** Every command that has `--quiet` or `--verbose` also takes `-q` or `-v`. */
function addShortFlags(command: Command): void {
  for (const option of command.options) {
    if (option.short || (option.long !== '--quiet' && option.long !== '--verbose')) continue;
    option.short = option.long.slice(1, 3);
    option.flags = `${option.short}, ${option.flags}`;
  }
  command.commands.forEach(addShortFlags);
}

function describe(program: Command): void {
  const { version, description } = JSON.parse(
    readFileSync(new URL('../../package.json', import.meta.url), 'utf8'),
  );
  program
    .description(`${description}.`)
    .version(version)
    .addHelpText(
      'after',
      [
        '\n`qbf FILE` and `qbf < FILE` are short for `qbf solve`. Exit codes: 10 true, 20 false, 30 no answer.',
        "`qbf --as depqbf|caqe|quabs ARGS` takes that solver's command line and prints its result lines.",
      ].join('\n'),
    );
}

/** A closed pipe ends the program quietly. */
function onOutputError(error: NodeJS.ErrnoException): void {
  if (error.code === 'EPIPE') process.exit();
  process.exit(fail(`qbf: cannot write to standard output: ${error.code}`, EXIT.fileError));
}

/** Says what went wrong on standard error, and returns the exit code. */
export function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.ok : EXIT.usageError;
  if (error instanceof OptionError) return fail(`qbf: ${error.message}`, EXIT.usageError);
  if (error instanceof VerificationError) return fail(`qbf: ${error.message}`, EXIT.checkFailed);
  if (error instanceof FileError) return fail(error.message, EXIT.fileError);
  if (error instanceof Stopped) return fail(`c no answer: ${error.message}`, stoppedExitCode());
  if (error instanceof InputError) {
    return fail(
      `${located(error.file ?? 'qbf', error.line, error.column)}: ${error.message}`,
      EXIT.inputError,
    );
  }
  return fail(`qbf: internal error: ${error instanceof Error ? error.stack : error}`, EXIT.internalError);
}

function fail(message: string, code: number): number {
  process.stderr.write(`${message}\n`);
  return code;
}
