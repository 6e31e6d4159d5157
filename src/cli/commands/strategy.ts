import { type Command, Option } from 'commander';
import { peek, reading } from '../../node/input.js';
import { checkOutputPath, writeOutput } from '../../node/output.js';
import { formulaFrom, optionsFor } from '../../node/read-formula.js';
import { baseLines, baseReader, isBaseFile, readBase } from '../../strategies/base-file.js';
import type { LiteralBase } from '../../strategies/base.js';
import { COMPILE_METHODS, compileBase, type CompileMethod } from '../../strategies/compile.js';
import { countFirstMoves, countStrategies, showCount } from '../../strategies/count.js';
import { listStrategies, treeLines } from '../../strategies/list.js';
import { type Moves, movesAfter } from '../../strategies/moves.js';
import { drive, type Limits } from '../../work/drive.js';
import { OptionError } from '../../work/errors.js';
import { Meter } from '../../work/task.js';
import { play, splitLiterals } from '../play.js';
import {
  addExamples,
  addLimitOptions,
  addReadOptions,
  type LimitFlags,
  processLimits,
  type ReadFlags,
  warnAbout,
} from '../shared-options.js';
import { wholeNumber } from '../values.js';

interface Flags extends ReadFlags, LimitFlags {
  readonly method: CompileMethod;
  readonly output?: string;
  readonly outer?: boolean;
  readonly limit?: number;
  readonly after?: string;
  readonly json?: boolean;
}

const SNIFFED_BYTES = 256;

export function define(command: Command): void {
  command.description('compile, count, list and play all winning strategies');
  const subcommand = (
    name: string,
    description: string,
    action: (path: string, flags: Flags) => Promise<void>,
  ): Command =>
    addLimitOptions(addReadOptions(command.command(name)))
      .description(description)
      .argument('<file>', 'a formula, or a file that compile wrote')
      .addOption(
        new Option('--method <method>', 'how to compile a formula')
          .choices(COMPILE_METHODS)
          .default(COMPILE_METHODS[0]),
      )
      .action(action);
  subcommand('compile', 'store all winning strategies in a file', runCompile).option(
    '-o, --output <file>',
    'where to write it (default: standard output)',
  );
  subcommand('count', 'print the number of winning strategies', runCount).option(
    '--outer',
    'count the winning first moves instead',
  );
  subcommand('list', 'print winning strategies as trees', runList)
    .option('--limit <count>', 'stop after this many', wholeNumber(0))
    .option('--json', 'print one object a line');
  subcommand('moves', 'print the values of the next variable that still win', runMoves)
    .option('--after <literals>', 'the moves so far, such as "1 -2"')
    .option('--json', 'print one object instead of lines');
  subcommand('play', 'take the losing side against qbf', runPlay);
  addExamples(
    command,
    'qbf strategy compile game.qcir -o game.base',
    'qbf strategy moves game.base --after "1 -2"',
    'qbf strategy play game.base',
  );
}

function loadBase(path: string, flags: Flags, limits: Limits): Promise<LiteralBase> {
  const meter = new Meter();
  return reading(path, limits, async (chunks) => {
    const [head, whole] = await peek(chunks, SNIFFED_BYTES);
    if (!isBaseFile(head)) {
      const formula = await formulaFrom(
        whole,
        optionsFor(path, { ...flags, onWarning: warnAbout(path) }),
        limits,
      );
      return drive(compileBase(formula, meter, flags.method), meter, limits);
    }
    const reader = baseReader();
    for await (const chunk of whole) reader.push(chunk);
    return drive(readBase(reader.finish(), meter), meter, limits);
  });
}

async function runCompile(path: string, flags: Flags): Promise<void> {
  checkOutputPath(flags.output, [path]);
  const limits = processLimits(flags);
  const base = await loadBase(path, flags, limits);
  await writeOutput(flags.output, await drive(baseLines(base), base.bdd.meter, limits), limits);
}

async function runCount(path: string, flags: Flags): Promise<void> {
  const limits = processLimits(flags);
  const base = await loadBase(path, flags, limits);
  const count = await drive(
    flags.outer ? countFirstMoves(base) : countStrategies(base),
    base.bdd.meter,
    limits,
  );
  await writeOutput('-', [showCount(count)]);
}

async function runList(path: string, flags: Flags): Promise<void> {
  const limits = processLimits(flags);
  const base = await loadBase(path, flags, limits);
  function* lines(): Generator<string> {
    let count = 0;
    for (const tree of listStrategies(base)) {
      if (count++ === flags.limit) return;
      yield* flags.json ? [JSON.stringify(tree)] : [`strategy ${count}`, ...treeLines(tree)];
    }
  }
  await writeOutput('-', lines(), limits);
}

async function runMoves(path: string, flags: Flags): Promise<void> {
  const moves = movesAfter(
    await loadBase(path, flags, processLimits(flags)),
    splitLiterals(flags.after ?? ''),
  );
  await writeOutput('-', flags.json ? [JSON.stringify(moves)] : movesLines(moves));
}

function movesLines({ winner, lostBy, next, moves }: Moves): string[] {
  if (lostBy) return [`c already lost: ${winner} threw the win away with ${lostBy}`];
  if (!next) return [`c the game is over: ${winner} has won`];
  const turn = next.player === winner ? 'and wins with' : `but ${winner} wins after either of`;
  return [`c ${next.player} moves, ${turn}`, moves.join(' ')];
}

async function runPlay(path: string, flags: Flags): Promise<void> {
  if (path === '-')
    throw new OptionError('the moves come from standard input, so the game must be in a file');
  const limits = processLimits(flags);
  await play(await loadBase(path, flags, limits), limits.signal);
}
