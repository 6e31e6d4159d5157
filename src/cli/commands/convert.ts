/** `qbf convert`: writes a formula in another format. */
import { extname } from 'node:path';
import { type Command, Option } from 'commander';
import { aspReader } from '../../formats/asp-reader.js';
import { aspLines } from '../../formats/asp-writer.js';
import { displayName, readWith } from '../../node/input.js';
import { checkOutputPath, type Content, writeOutput } from '../../node/output.js';
import { readSource } from '../../node/read-formula.js';
import { SCHEMES } from '../../structure/dependencies/schemes.js';
import { ENCODINGS } from '../../transform/clausify.js';
import { convert, type ConvertOptions, TARGETS } from '../../transform/convert.js';
import { chrLines } from '../../transform/logic/to-chr.js';
import { PRENEX_METHODS } from '../../transform/prenex-methods.js';
import { drive, type Limits } from '../../work/drive.js';
import { InputError, OptionError } from '../../work/errors.js';
import { Meter } from '../../work/task.js';
import { targetOf } from '../output-format.js';
import {
  addExamples,
  addLimitOptions,
  addReadOptions,
  type LimitFlags,
  processLimits,
  type ReadFlags,
  warnAbout,
} from '../shared-options.js';

interface Flags extends LimitFlags, ReadFlags, Partial<ConvertOptions> {
  readonly output?: string;
}

export function define(command: Command): void {
  const oneOf = (flags: string, help: string, words: readonly string[]): Option =>
    new Option(flags, help).choices(words);
  command
    .description('translate a formula into another format')
    .argument('<file>', 'a formula, or a logic program named *.lp; - for standard input')
    .addOption(oneOf('--to <format>', "by default the output's extension, or else qdimacs", TARGETS))
    .option('-o, --output <file>', 'write to a file instead of standard output')
    .addOption(oneOf('--prenex <method>', 'bring all quantifiers to the front', PRENEX_METHODS))
    .addOption(oneOf('--encoding <kind>', 'how gates become clauses; by default tseitin', ENCODINGS))
    .addOption(oneOf('--reorder <scheme>', 'shorten the prefix as a dependency scheme allows', SCHEMES))
    .option('--negate', 'write the negation, which has the opposite answer')
    .option('--no-gates', 'keep clauses as they are rather than recover the gates that they define');
  addLimitOptions(addReadOptions(command)).action(run);
  addExamples(
    command,
    'qbf convert game.qcir --to qdimacs --encoding polarity',
    'qbf convert game.qdimacs -o game.qcir',
    "echo 'forall x. x <-> (exists y. x & y)' | qbf convert - --to qcir --prenex linear",
  );
}

async function run(file: string, flags: Flags): Promise<void> {
  const { output = '-' } = flags;
  checkOutputPath(output, [file]);
  const options = { ...flags, to: flags.to ?? targetOf(output, TARGETS, 'qdimacs') };
  const limits = processLimits(flags);
  const translate = extname(file).toLowerCase() === '.lp' ? translateProgram : translateFormula;
  await writeOutput(output, await translate(file, options, limits), limits);
}

async function translateFormula(
  file: string,
  options: Flags & ConvertOptions,
  limits: Limits,
): Promise<Content> {
  const source = await readSource(file, { ...options, onWarning: warnAbout(file) }, limits);
  const meter = new Meter();
  return drive(convert(source, options, meter), meter, limits).catch((error) => {
    if (error instanceof InputError) error.file ??= displayName(file);
    throw error;
  });
}

async function translateProgram(file: string, options: ConvertOptions, limits: Limits): Promise<Content> {
  const { to, negate, prenex, reorder } = options;
  if ((to !== 'asp' && to !== 'chr') || negate || prenex || reorder) {
    throw new OptionError(`${file} is a logic program, which takes only --to asp or --to chr`);
  }
  return (to === 'asp' ? aspLines : chrLines)(await readWith(file, aspReader(), limits));
}
