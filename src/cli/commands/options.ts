import type { Command } from 'commander';
import { PAPER_SOLVERS } from '../../engines/papers/solvers.js';
import { ENGINES } from '../../engines/table.js';
import { writeOutput } from '../../node/output.js';
import { PASSES } from '../../preprocess/table.js';
import { OPTIONS } from '../../solver/pipeline/request.js';

export function define(command: Command): void {
  command
    .description('list the engines, the passes and the rows that --set takes')
    .option('--json', 'print one object instead of lines')
    .action(({ json }: { json?: boolean }) => writeOutput('-', json ? [JSON.stringify(tables())] : lines()));
}

function tables(): object {
  return {
    engines: ENGINES.map(({ name, summary, gives }) => ({ name, summary, gives })),
    paperSolvers: PAPER_SOLVERS.map(({ name, summary, engine, settings, passes = [] }) => ({
      name,
      summary,
      engine,
      settings,
      passes,
    })),
    passes: PASSES.map(({ name, summary, keeps, isDefault }) => ({
      name,
      summary,
      keeps,
      default: isDefault,
    })),
    options: OPTIONS.map(({ key, default: initial, range, help }) => ({
      key,
      default: initial,
      range,
      help,
    })),
  };
}

function* lines(): Generator<string> {
  yield 'Engines, for --engine:';
  for (const { name, summary } of ENGINES) yield `  ${name.padEnd(26)}${summary}`;
  yield '\nSolvers as their papers describe them, also for --engine:';
  for (const { name, summary } of PAPER_SOLVERS) yield `  ${name.padEnd(26)}${summary}`;
  yield '\nPasses, for --passes (* runs by default):';
  for (const { name, summary, isDefault } of PASSES)
    yield `${isDefault ? '*' : ' '} ${name.padEnd(26)}${summary}`;
  yield '\nOptions, for --set, with their defaults:';
  for (const { key, default: initial, range, help } of OPTIONS)
    yield `  ${key}=${initial}  (${range})\n      ${help}`;
}
