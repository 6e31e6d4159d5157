import type { Command } from 'commander';
import { ENGINES } from '../../engines/table.js';
import { writeOutput } from '../../node/output.js';
import { PASSES } from '../../preprocess/table.js';
import { OPTIONS } from '../../solver/request.js';

export function define(command: Command): void {
  command
    .description('list the engines, the passes and the rows that --set takes')
    .option('--json', 'print one object instead of lines')
    .action(({ json }: { json?: boolean }) => writeOutput('-', json ? [JSON.stringify(tables())] : lines()));
}

function tables(): object {
  return {
    engines: ENGINES.map(({ name, summary, gives }) => ({ name, summary, gives })),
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
  yield '\nPasses, for --passes (* runs by default):';
  for (const { name, summary, isDefault } of PASSES)
    yield `${isDefault ? '*' : ' '} ${name.padEnd(26)}${summary}`;
  yield '\nOptions, for --set, with their defaults:';
  for (const { key, default: initial, range, help } of OPTIONS)
    yield `  ${key}=${initial}  (${range})\n      ${help}`;
}
