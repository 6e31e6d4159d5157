/** The options that `qbf core` and `qbf eliminate` share. */
import type { Command } from 'commander';
import { OptionError } from '../work/errors.js';
import { addOutputOptions, checkOutputFlags, type PrintFlags } from './answer-printer.js';
import { addReadOptions } from './shared-options.js';
import { addTuningOptions, checkSolveFlags, type SolveFlags } from './solve-options.js';

export interface QuestionFlags extends SolveFlags, PrintFlags {
  readonly output?: string;
}

export function addQuestionOptions(command: Command): Command {
  return addOutputOptions(addReadOptions(addTuningOptions(command)));
}

export function checkQuestionFlags(flags: QuestionFlags): void {
  checkSolveFlags(flags);
  checkOutputFlags(flags);
  if (flags.json && flags.output === '-')
    throw new OptionError('standard output holds the JSON: name a file for -o');
}
