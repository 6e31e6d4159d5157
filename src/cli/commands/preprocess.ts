import type { Command } from 'commander';
import { qdimacsLines } from '../../formats/qdimacs-writer.js';
import type { Formula } from '../../formula/formula.js';
import { checkOutputPath, writeOutput } from '../../node/output.js';
import { simplifyFormula } from '../../preprocess/standalone.js';
import { findPasses, PASSES, PREPROCESS_OPTIONS } from '../../preprocess/table.js';
import { createContext, type Stats } from '../../work/context.js';
import { drive } from '../../work/drive.js';
import { OptionError } from '../../work/errors.js';
import { readOptions, type Settings } from '../../work/options.js';
import { EXIT } from '../exit-codes.js';
import {
  addExamples,
  addLimitOptions,
  addReadOptions,
  type LimitFlags,
  loadFormula,
  processLimits,
  type ReadFlags,
} from '../shared-options.js';
import { collectSetting, parseList } from '../values.js';

interface Flags extends ReadFlags, LimitFlags {
  readonly output?: string;
  readonly keepOuter?: boolean;
  readonly passes?: string[];
  readonly set?: Settings;
  readonly stats?: boolean;
  readonly verbose?: boolean;
}

export function define(command: Command): void {
  command
    .description('write a simpler QDIMACS file; exit 10 or 20 where that settles the formula')
    .argument('[file]', 'the formula, or - for standard input', '-')
    .option('-o, --output <file>', 'where to write it (default: standard output)')
    .option('--keep-outer', "keep the outermost block's winning moves")
    .option('--passes <names>', 'just these passes, in this order, separated by commas', parseList)
    .option('--set <key=value>', 'an option of the passes, repeatable', collectSetting)
    .option('--stats', 'what each pass did and cost, on standard error')
    .option('--verbose', 'progress, on standard error')
    .action(run);
  addReadOptions(addLimitOptions(command));
  const rows = PASSES.map(
    ({ name, summary, isDefault }) => `  ${isDefault ? '*' : ' '} ${name.padEnd(25)} ${summary}`,
  );
  command.addHelpText('after', `\nPasses (* runs by default):\n${rows.join('\n')}`);
  addExamples(
    command,
    'qbf preprocess game.qdimacs -o simpler.qdimacs --stats',
    'qbf preprocess game.qdimacs --keep-outer | depqbf --qdo',
    'qbf preprocess game.qdimacs --passes qubis --set qubis.deg=30',
  );
}

async function run(file: string, flags: Flags): Promise<void> {
  const settings = flags.set ?? {};
  checkSettings(settings);
  findPasses(flags.passes);
  checkOutputPath(flags.output, [file]);
  const limits = processLimits(flags);
  const original = await loadFormula(file, flags, limits);
  const context = createContext({ settings, log: flags.verbose ? report : () => {} });
  const { formula, truth } = await drive(simplifyFormula(original, context, flags), context.meter, limits);
  process.exitCode = truth === undefined ? EXIT.ok : truth ? EXIT.true : EXIT.false;
  await writeOutput(flags.output, qdimacsLines(formula, namesOf(formula, original)), limits);
  if (flags.stats)
    [sizes('before', original), sizes('after', formula), ...passTable(context.stats)].forEach(report);
}

function checkSettings(settings: Settings): void {
  const keys = Object.values(PREPROCESS_OPTIONS).map(({ key }) => key);
  const unknown = Object.keys(settings).find((key) => !keys.includes(key));
  if (unknown) throw new OptionError(`unknown option '${unknown}': the passes take ${keys.join(', ')}`);
  readOptions(PREPROCESS_OPTIONS, settings);
}

/** Where the input had names, a comment for each that is left tells its number. */
function namesOf(formula: Formula, { names = [], numbers }: Formula): string[] {
  const left = new Set(names.length > 0 ? formula.numbers : []);
  return names.flatMap((name, variable) =>
    variable > 0 && left.has(numbers[variable]) ? [`${numbers[variable]} ${name}`] : [],
  );
}

function report(line: string): void {
  process.stderr.write(`c ${line}\n`);
}

function sizes(label: string, { blocks, variableCount, clauseCount, starts }: Formula): string {
  return `${label}: ${blocks.length} blocks, ${variableCount} variables, ${clauseCount} clauses, ${starts[clauseCount]} literals`;
}

function passTable(stats: Stats): string[] {
  const columns = ['runs', 'clauses', 'literals', 'ticks'];
  const line = (name: string, cells: unknown[]): string =>
    name.padEnd(25) + cells.map((cell) => String(cell).padStart(11)).join('');
  const ran = PASSES.filter(({ name }) => `preprocess.${name}.runs` in stats);
  return [
    line('pass', columns),
    ...ran.map(({ name }) =>
      line(
        name,
        columns.map((column) => stats[`preprocess.${name}.${column}`]),
      ),
    ),
  ];
}
