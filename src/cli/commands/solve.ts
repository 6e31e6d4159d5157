import type { Command } from 'commander';
import type { Formula } from '../../formula/formula.js';
import { prefixShape } from '../../formula/prefix.js';
import { decide } from '../../solver/solve.js';
import { Stopped } from '../../work/errors.js';
import { EXIT } from '../exit-codes.js';
import { loadFormula, processLimits } from '../shared-options.js';
import { stoppedExitCode } from '../signals.js';
import { addSolveOptions, checkSolveFlags, type SolveFlags } from '../solve-options.js';

export function define(command: Command): void {
  addSolveOptions(command.description('decide a formula').argument('[file]', 'the formula', '-'))
    .option('--json', 'print one object instead of lines')
    .action(run);
}

async function run(path: string, flags: SolveFlags): Promise<void> {
  checkSolveFlags(flags);
  const limits = processLimits(flags);
  let formula: Formula | undefined;
  let result: object;
  try {
    formula = await loadFormula(path, flags, limits);
    const { truth, engine } = await decide(formula, { ...flags, settings: flags.set }, limits);
    result = { answer: String(truth), engine };
    process.exitCode = truth ? EXIT.true : EXIT.false;
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    result = { answer: 'unknown', reason: error.reason, message: error.message };
    process.exitCode = stoppedExitCode();
  }
  const sizes = formula && {
    ...formula.declared,
    blocks: formula.blocks.length,
    prefix: prefixShape(formula),
  };
  process.stdout.write(
    `${JSON.stringify({ ...result, seconds: performance.now() / 1000, stats: {}, formula: sizes })}\n`,
  );
}
