/** `qbf analyze`: a formula's structure, as text, JSON or a drawing. */
import { resolve } from 'node:path';
import { type Command, Option } from 'commander';
import type { Formula } from '../../formula/formula.js';
import { checkOutputPath, writeOutput } from '../../node/output.js';
import {
  type AnalysisOptions,
  Analyzer,
  checkAnalysisOptions,
  MAX_BACKDOOR_SIZE,
} from '../../structure/analysis/analyze.js';
import { dependencyDotLines } from '../../structure/analysis/pairs.js';
import { analysisLines } from '../../structure/analysis/text.js';
import { BASE_CLASSES } from '../../structure/backdoors/classes.js';
import { paceLines } from '../../structure/decomposition.js';
import { SCHEMES } from '../../structure/dependencies/schemes.js';
import { treeDotLines } from '../../structure/tree-report.js';
import { drive, type Limits } from '../../work/drive.js';
import { OptionError, Stopped } from '../../work/errors.js';
import { Meter } from '../../work/task.js';
import {
  addExamples,
  addLimitOptions,
  addReadOptions,
  type LimitFlags,
  loadFormula,
  processLimits,
  type ReadFlags,
} from '../shared-options.js';
import { wholeNumber } from '../values.js';

const PROGRESS_MILLISECONDS = 1000;
const CLEAR_LINE = '\r\x1b[K';

interface Flags extends Omit<AnalysisOptions, 'decompose'>, LimitFlags, ReadFlags {
  readonly json?: boolean;
  readonly dot?: boolean;
  readonly decomposition?: string;
  readonly output?: string;
  readonly verbose?: boolean;
}

export function define(command: Command): void {
  command
    .description("explain a formula's structure: sizes and prefix, and more on request")
    .argument('[file]', 'the formula; - for standard input', '-')
    .option('--json', 'one object instead of text')
    .addOption(
      new Option('--dependencies <scheme>', 'count the pairs that keep their order').choices(SCHEMES),
    )
    .option('--pairs', 'also list those pairs')
    .option('--width', 'bound the prefix-respecting treewidth')
    .option('--decomposition <file>', 'also write the tree decomposition (PACE .td); implies --width')
    .addOption(new Option('--backdoor <class>', 'find a smallest backdoor').choices(BASE_CLASSES))
    .addOption(
      new Option('--scheme <scheme>', "the backdoor's; default: as --dependencies, or standard").choices(
        SCHEMES,
      ),
    )
    .option('--weak', 'a weak backdoor instead of a strong one')
    .option(
      '--max-size <count>',
      'the largest backdoor; default: 10, or 3 if weak',
      wholeNumber(0, MAX_BACKDOOR_SIZE),
    )
    .option('--tree', 'measure the quantifier tree')
    .addOption(
      new Option('--dot', 'draw the dependencies or the tree, for Graphviz').conflicts([
        'json',
        'backdoor',
        'width',
      ]),
    )
    .option('-o, --output <file>', 'write to a file instead of standard output')
    .option('--verbose', 'show progress even when standard error is no terminal');
  addLimitOptions(addReadOptions(command)).action(run);
  addExamples(
    command,
    'qbf analyze game.qdimacs',
    'qbf analyze game.qdimacs --dependencies standard --width --timeout 30 --json',
    'qbf analyze game.qdimacs --tree --dot | dot -Tsvg > tree.svg',
  );
}

async function run(file: string, flags: Flags): Promise<void> {
  const { output = '-', decomposition } = flags;
  if (flags.dot && !flags.tree === !flags.dependencies)
    throw new OptionError('--dot needs one of --dependencies and --tree');
  if (decomposition !== undefined && resolve(decomposition) === resolve(output)) {
    throw new OptionError('the analysis and the decomposition need separate outputs');
  }
  const options = {
    ...flags,
    pairs: flags.pairs || (flags.dot && !flags.tree),
    decompose: decomposition !== undefined,
  };
  checkAnalysisOptions(options);
  for (const path of [output, decomposition]) checkOutputPath(path, [file]);
  const limits = processLimits(flags);
  const formula = await loadFormula(file, flags, limits);
  const analyzer = new Analyzer(formula, options);
  try {
    await runWithProgress(analyzer, limits, flags);
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    // The finished parts are worth showing, but a file appears whole or not at all.
    if (output === '-' && !flags.dot) await writeOutput(output, resultLines(formula, analyzer, flags));
    throw new Stopped(error.reason, `${analyzer.stage}: ${error.message}`);
  }
  if (analyzer.decomposition)
    await writeOutput(decomposition, paceLines(formula, analyzer.decomposition), limits);
  await writeOutput(output, resultLines(formula, analyzer, flags), limits);
}

async function runWithProgress(analyzer: Analyzer, limits: Limits, { verbose }: Flags): Promise<void> {
  const meter = new Meter();
  const inPlace = process.stderr.isTTY && !verbose;
  let shown = false;
  const timer = setInterval(() => {
    const line = `c ${analyzer.stage}: ${Math.round(process.uptime())} s, ${Math.round(meter.ticks / 1e6)} million steps`;
    if (inPlace || verbose) process.stderr.write(inPlace ? CLEAR_LINE + line : `${line}\n`);
    shown = true;
  }, PROGRESS_MILLISECONDS);
  try {
    await drive(analyzer.run(meter), meter, limits);
  } finally {
    clearInterval(timer);
    if (inPlace && shown) process.stderr.write(CLEAR_LINE);
  }
}

function resultLines(formula: Formula, { analysis, tree }: Analyzer, { json, dot }: Flags): Iterable<string> {
  if (!dot) return json ? [JSON.stringify(analysis)] : analysisLines(analysis);
  return tree ? treeDotLines(formula, tree) : dependencyDotLines(formula, analysis.dependencies!.pairs!);
}
