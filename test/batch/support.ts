import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished, vi } from 'vitest';
import { joinWords } from '../../src/batch/words.js';
import { QBF, qbf, scratch } from '../support/cli.js';

export const TRUE = 'p cnf 2 2\na 1 0\ne 2 0\n1 -2 0\n-1 2 0\n';
export const FALSE = 'p cnf 2 2\ne 1 0\na 2 0\n1 -2 0\n-1 2 0\n';
export const VERSION_1 = fileURLToPath(new URL('version-1.jsonl', import.meta.url));

const FAKE_SOLVER = fileURLToPath(new URL('fake-solver.js', import.meta.url));

/** The arguments that enter the fake solver. */
export function fake(label = 'fake', rest = '{}') {
  return ['--solver', `${label}=${joinWords([process.execPath, FAKE_SOLVER])} ${rest}`];
}

/** An instance that tells the fake solver what to do. */
export function scripted(action, variables = 1) {
  return `c ${action}\np cnf ${variables} 0\n`;
}

export function jsonLines(path) {
  const lines = existsSync(path) ? readFileSync(path, 'utf8').split('\n').slice(0, -1) : [];
  return lines.map((line) => JSON.parse(line));
}

/** A folder with these files, in which `qbf batch` runs and writes runs.jsonl. */
export function workspace(files = {}) {
  const at = scratch();
  const write = (name, content) => {
    mkdirSync(dirname(at(name)), { recursive: true });
    return at(name, content);
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  mkdirSync(at('.temporary'));
  const env = { ...process.env, FAKE_SOLVER_LOG: at('.log'), TMPDIR: at('.temporary') };
  const options = { cwd: at(), env };
  const log = () => jsonLines(at('.log'));
  return {
    at,
    write,
    env,
    log,
    qbf: (...words) => qbf(words, options),
    batch: (...words) => qbf(['batch', '--out', 'runs.jsonl', ...words], options),
    start: (...words) =>
      startProgram(process.execPath, [QBF, 'batch', '--out', 'runs.jsonl', ...words], options),
    results: () => jsonLines(at('runs.jsonl')),
    /** The names of the files on which the fake solver has started. */
    calls: () => log().flatMap(({ file }) => (file ? basename(file) : [])),
    processes: () => log().flatMap(({ pid, children }) => children ?? pid),
    openGate: () => at('.log.open', ''),
  };
}

export function startProgram(program, words, options) {
  const child = spawn(program, words, options);
  const printed = { stdout: '', stderr: '' };
  for (const name in printed) child[name].on('data', (chunk) => (printed[name] += chunk));
  const ended = once(child, 'close').then(([status]) => ({ status, ...printed }));
  onTestFinished(() => void child.kill('SIGINT'));
  return { child, ended, printed };
}

export function until(condition) {
  return vi.waitUntil(condition, { timeout: 120_000, interval: 100 });
}

/** A zombie has ended: only its parent, or init, has not yet looked. */
export function isRunning(pid) {
  try {
    process.kill(pid, 0);
    return process.platform !== 'linux' || !/\) [ZX] /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

/** A stored result: `outcome` is an answer or a status. */
export function result(solver, file, outcome, seconds = 1, more = {}) {
  const isSolved = outcome === 'true' || outcome === 'false';
  return {
    ...{ version: 1, file, family: dirname(file), solver },
    ...{ answer: isSolved ? outcome : 'unknown', status: isSolved ? 'solved' : outcome },
    ...{
      seconds,
      cpuSeconds: seconds,
      memoryMb: 50,
      options: '',
      build: 'b',
      timeout: 10,
      memoryLimit: null,
    },
    ...{ digest: 'd', ...more },
  };
}

export function asLines(results) {
  return results.map((entry) => `${JSON.stringify(entry)}\n`).join('');
}
