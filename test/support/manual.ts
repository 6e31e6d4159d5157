/** Finds the shell examples in the manual, and runs them as a reader would: in order, from the project's root. */
import { chmodSync, cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { expect } from 'vitest';
import { joinWords } from '../../src/batch/words.js';
import { QBF, run, scratch } from './cli.js';

export const PAGES = [
  'README.md',
  ...readdirSync('docs')
    .filter((file) => file.endsWith('.md'))
    .map((file) => `docs/${file}`),
];

export const textOf = (page) => readFileSync(page, 'utf8');

/** An example is of the first kind that fits its command, or else `plain`. */
const KINDS = {
  /** Not run: `npm test` would start itself, and the figures take hours on instances that are not in the project. */
  exempt: (command, page) => command === 'npm ci && npm test' || page === 'docs/figures.md',
  /** Run in interop/package.test.ts. */
  install: (command) => /^npm /.test(command),
  /** Run in interop/slurm.test.ts. */
  slurm: (command) => /--slurm\b/.test(command),
  /** It serves until it is stopped: see cli/playground.test.ts. */
  server: (command) => /^qbf playground(?!.* -o )/.test(command),
  /** Run in interop/docs.test.ts, with the plain ones on their page. */
  outside: (command) => /\b(depqbf|clingo|swipl|cadical|berkeley-abc)\b|\| *dot\b/.test(command),
};

/** Fenced code, indented code, or a table whose last column has the heading "command line". */
const BLOCK =
  /^```(\w*)\n([^]*?)^```$|(?<=\n\n)((?: {4}.*\n)+)|^\|.*\| command line *\|\n.*\n((?:\|.*\n)+)/gm;

/** Each has a `command`, its `kind`, and the lines that the page shows as its `output`. */
export function examplesIn(page) {
  const examples = [...textOf(page).matchAll(BLOCK)].flatMap(([, language, fenced, indented, rows]) => {
    if (rows)
      return [...rows.matchAll(/`([^`]*)` *\|$/gm)].map(([, cell]) => ({
        command: cell.replaceAll('\\|', '|'),
        output: [],
      }));
    const code = fenced ?? indented.replace(/^ {4}/gm, '');
    const lines = code.replaceAll('\\\n', '').trimEnd().split('\n');
    if (code.startsWith('$ ')) return dialogue(lines);
    if (!/^(sh|bash|shell|console)$/.test(language) && !/^(qbf|node|npm) /.test(code)) return [];
    return lines.filter((line) => /^[^#]/.test(line)).map((command) => ({ command, output: [] }));
  });
  const kindOf = (command) => Object.keys(KINDS).find((kind) => KINDS[kind](command, page)) ?? 'plain';
  return examples.map((example) => ({ ...example, kind: kindOf(example.command) }));
}

function dialogue(lines) {
  const examples = [];
  for (const line of lines) {
    if (line.startsWith('$ ')) examples.push({ command: line.slice(2), output: [] });
    else examples.at(-1).output.push(line);
  }
  return examples;
}

/** A copy of the project's root to write in, with `qbf` on the path. */
export function readersClone() {
  const at = scratch();
  for (const name of ['docs', 'benchmarks', 'package.json', 'test/cases'])
    cpSync(name, at(name), { recursive: true });
  for (const name of ['bin', 'dist']) symlinkSync(resolve(name), at(name));
  mkdirSync(at('.path'));
  chmodSync(at('.path/qbf', `#!/bin/sh\nexec ${joinWords([process.execPath, QBF])} "$@"\n`), 0o755);
  return { cwd: at(), env: { ...process.env, PATH: at('.path') + delimiter + process.env.PATH } };
}

/** Gives what each has printed. `prefix` holds the words to put before the shell. */
export function runExamples(examples, { cwd, env } = readersClone(), prefix = []) {
  return examples.map(({ command, output }) => {
    const folder = /^cd (\S+)$/.exec(command)?.[1];
    const [program, ...words] = [...prefix, 'sh', '-c', command];
    const { status, stdout, stderr } = run(program, words, { cwd, env });
    const account = `${command}\n${stdout}${stderr}`;
    expect(goodExits(command, output), account).toContain(status);
    // The exit code of a pipe says nothing of its first command.
    expect(stderr, command).not.toMatch(/error|cannot|warning|not found/i);
    if (output.length > 0) expect(comparable(stdout), account).toBe(comparable(output.join('\n')));
    if (folder) cwd = join(cwd, folder);
    return stdout;
  });
}

function goodExits(command, output) {
  if (output[0]?.startsWith('invalid ')) return [5];
  return /\| clingo 0$/.test(command) ? [30] : [0, 10, 20];
}

/** Leaves out the time, and which engine won the race. */
function comparable(text) {
  return text.replace(/\([\d.]+ s, [\w-]+\)/g, '(...)').trimEnd();
}
