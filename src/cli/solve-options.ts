/** The solving options that name no file. `solve` and `batch` share them. */
import { type Command, Option } from 'commander';
import { ENGINES } from '../engines/table.js';
import { requestsFor } from '../solver/pipeline/answer.js';
import { AUTO, MOST_THREADS } from '../solver/pipeline/request.js';
import { PRENEX_METHODS, type PrenexMethod } from '../transform/prenex-methods.js';
import { OptionError } from '../work/errors.js';
import { addLimitOptions, addReadOptions, type LimitFlags, type ReadFlags } from './shared-options.js';
import { collectSetting, parseList, wholeNumber } from './values.js';

export interface SolveFlags extends ReadFlags, LimitFlags {
  readonly engine?: string;
  readonly prenex?: PrenexMethod;
  readonly threads?: number;
  readonly seed?: number;
  readonly preprocess?: boolean;
  readonly passes?: string[];
  readonly set?: Record<string, string>;
  readonly witness?: boolean;
  readonly allWitnesses?: boolean;
  readonly verify?: boolean;
}

/** How to solve, whatever the question. */
export function addTuningOptions(command: Command): Command {
  return addLimitOptions(command)
    .option('--engine <name>', [`${AUTO} (default)`, ...ENGINES.map((row) => row.name)].join(', '))
    .option('--threads <count>', 'default: the cores available', wholeNumber(1, MOST_THREADS))
    .option('--seed <number>', 'with one thread, a run repeats exactly for the same seed', wholeNumber(0))
    .option('--no-preprocess', 'solve the formula as it is')
    .option('--passes <a,b>', 'preprocess with just these passes', parseList)
    .addOption(prenexOption())
    .option('--set <key=value>', 'a row of the table that `qbf options` prints; repeatable', collectSetting);
}

export function addSolveOptions(command: Command): Command {
  addTuningOptions(command)
    .option('--witness', 'give the winning first move (also --qdo)')
    .addOption(new Option('--qdo').implies({ witness: true }).hideHelp())
    .option('--all-witnesses', 'list every winning first move')
    .option('--verify', 'certify the answer and check the certificate before reporting it');
  return addReadOptions(command);
}

export function prenexOption(): Option {
  return new Option('--prenex <method>', 'how quantifiers inside a circuit move to the front').choices(
    PRENEX_METHODS,
  );
}

/** Throws `OptionError` on an unknown engine, pass or setting, and on what cannot be combined. */
export function checkSolveFlags(flags: SolveFlags & { certificate?: string; proof?: string }): void {
  const [{ goal, engine, passes }] = requestsFor({
    ...flags,
    certificate: !!flags.certificate,
    proof: !!flags.proof,
  });
  const isPlain = (goal === 'truth' || goal === 'move') && [AUTO, 'abstraction'].includes(engine) && !passes;
  if (flags.allWitnesses && !isPlain) {
    throw new OptionError(
      '--all-witnesses runs the abstraction engine alone, with no passes, certificate or proof',
    );
  }
}
