import { type Command, Option } from 'commander';
import { playableStrategy } from '../../certificates/winning-strategy.js';
import { evidenceReader } from '../../certificates/read.js';
import type { Formula } from '../../formula/formula.js';
import { displayName, peek, reading, readWith } from '../../node/input.js';
import { checkOutputPath, writeOutput } from '../../node/output.js';
import { formulaFrom, optionsFor } from '../../node/read-formula.js';
import { baseLines, baseReader, isBaseFile, readBase } from '../../strategies/base-file.js';
import type { LiteralBase } from '../../strategies/base.js';
import { COMPILE_METHODS, compileBase, type CompileMethod } from '../../strategies/compile.js';
import { countFirstMoves, countStrategies, showCount } from '../../strategies/count.js';
import { certifiedGuide, compiledGuide, type Guide } from '../../strategies/guide.js';
import { listStrategies, treeLines } from '../../strategies/list.js';
import { type Moves, guidedMoves } from '../../strategies/moves.js';
import type { PrenexMethod } from '../../transform/prenex-methods.js';
import { drive, type Limits } from '../../work/drive.js';
import { InputError, OptionError } from '../../work/errors.js';
import { Meter } from '../../work/task.js';
import { play, splitMoves } from '../play.js';
import {
  addExamples,
  addLimitOptions,
  addReadOptions,
  type LimitFlags,
  processLimits,
  type ReadFlags,
  warnAbout,
} from '../shared-options.js';
import { prenexOption } from '../solve-options.js';
import { wholeNumber } from '../values.js';

interface Flags extends ReadFlags, LimitFlags {
  readonly method: CompileMethod;
  readonly prenex?: PrenexMethod;
  readonly certificate?: string;
  readonly output?: string;
  readonly outer?: boolean;
  readonly limit?: number;
  readonly after?: string;
  readonly json?: boolean;
}

const SNIFFED_BYTES = 256;

export function define(command: Command): void {
  command.description('compile, count, list and play all winning strategies');
  const subcommand = (name: string, description: string, action: Parameters<Command['action']>[0]): Command =>
    addLimitOptions(addReadOptions(command.command(name)))
      .description(description)
      .argument('<file>', 'a formula, or a file that compile wrote')
      .addOption(
        new Option('--method <method>', 'how to compile a formula')
          .choices(COMPILE_METHODS)
          .default(COMPILE_METHODS[0]),
      )
      .addOption(prenexOption())
      .action(action);
  const guided = (
    name: string,
    description: string,
    action: (path: string, flags: Flags) => Promise<void>,
  ): Command =>
    subcommand(name, description, (path: string, certificate: string | undefined, flags: Flags) => {
      if (certificate !== undefined && flags.certificate !== undefined)
        throw new OptionError('the certificate is given twice');
      return action(path, { certificate, ...flags });
    })
      .argument('[certificate]', "the formula's AIGER certificate, to follow instead of compiling")
      .option('--certificate <file>', 'the same as the second argument');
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
  guided('moves', 'print the values of the next variable that still win', runMoves)
    .option('--after <moves>', 'the moves so far, such as "1 -2" or "take=3"')
    .option('--json', 'print one object instead of lines');
  guided('play', 'take the losing side against qbf', runPlay);
  addExamples(
    command,
    'qbf strategy compile game.qcir -o game.base',
    'qbf strategy moves game.base --after "1 -2"',
    'qbf strategy play game.base',
    'qbf strategy play game.qcir strategy.aig',
  );
}

function loadGame(path: string, flags: Flags, limits: Limits): Promise<Formula | LiteralBase> {
  return reading<Formula | LiteralBase>(path, limits, async (chunks) => {
    const [head, whole] = await peek(chunks, SNIFFED_BYTES);
    if (!isBaseFile(head))
      return formulaFrom(whole, optionsFor(path, { ...flags, onWarning: warnAbout(path) }), limits);
    const reader = baseReader();
    for await (const chunk of whole) reader.push(chunk);
    const meter = new Meter();
    return drive(readBase(reader.finish(), meter), meter, limits);
  });
}

async function loadBase(path: string, flags: Flags, limits: Limits): Promise<LiteralBase> {
  const game = await loadGame(path, flags, limits);
  const meter = new Meter();
  return 'guards' in game ? game : drive(compileBase(game, meter, flags.method), meter, limits);
}

async function loadGuide(path: string, flags: Flags, limits: Limits): Promise<Guide> {
  const { certificate } = flags;
  if (certificate === undefined) return compiledGuide(await loadBase(path, flags, limits));
  if (path === '-' && certificate === '-') throw new OptionError('only one file can be standard input');
  const game = await loadGame(path, flags, limits);
  if ('guards' in game)
    throw new OptionError('a certificate goes with a formula, and not with a compiled file');
  const evidence = await readWith(certificate, evidenceReader(), limits);
  const meter = new Meter();
  try {
    return certifiedGuide(game, await drive(playableStrategy(game, evidence, meter), meter, limits));
  } catch (error) {
    if (error instanceof InputError) error.file ??= displayName(certificate);
    throw error;
  }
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
  const guide = await loadGuide(path, flags, processLimits(flags));
  const moves = guidedMoves(guide, splitMoves(guide.board, flags.after ?? ''));
  await writeOutput('-', flags.json ? [JSON.stringify(moves)] : movesLines(moves));
}

function movesLines({ winner, lostBy, next, moves, truncated }: Moves): string[] {
  if (lostBy) return [`c already lost: ${winner} threw the win away with ${lostBy}`];
  if (!next) return [`c the game is over: ${winner} has won`];
  const any = moves.length === 2 ? 'either' : 'any';
  const turn = next.player === winner ? 'and wins with' : `but ${winner} wins after ${any} of`;
  const more = truncated ? [`c there are more than these ${moves.length}`] : [];
  return [`c ${next.player} moves, ${turn}`, moves.join(' '), ...more];
}

async function runPlay(path: string, flags: Flags): Promise<void> {
  if (path === '-' || flags.certificate === '-')
    throw new OptionError('the moves come from standard input, so the game must be in a file');
  const limits = processLimits(flags);
  await play(await loadGuide(path, flags, limits), limits.signal);
}
