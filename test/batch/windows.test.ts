/** Holds the batch to the rules of Windows, on any system. */
import { chmodSync, mkdirSync, readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { findProgram } from '../../src/batch/find-program.js';
import { ResultsFile } from '../../src/batch/results-file.js';
import { scratch } from '../support/cli.js';
import { asLines, result } from './support.js';

const { appending, refuse } = vi.hoisted(() => ({
  appending: new Map(),
  refuse: (syscall) => {
    throw Object.assign(new Error('EPERM'), { code: 'EPERM', syscall });
  },
}));

vi.mock('node:fs', async (original) => {
  const fs = await original();
  return {
    ...fs,
    openSync(path, flags) {
      const descriptor = fs.openSync(path, flags);
      if (flags.startsWith('a')) appending.set(descriptor, fs.realpathSync(path));
      return descriptor;
    },
    closeSync: (descriptor) => (appending.delete(descriptor), fs.closeSync(descriptor)),
    ftruncateSync: (descriptor, length) =>
      appending.has(descriptor) ? refuse('ftruncate') : fs.ftruncateSync(descriptor, length),
  };
});

vi.mock('node:fs/promises', async (original) => {
  const fs = await original();
  const rename = (from, to) =>
    [...appending.values()].includes(to) ? refuse('rename') : fs.rename(from, to);
  return { ...fs, rename };
});

test('results are mended and replaced, though a file that is open for appending allows neither', async () => {
  const [first, second, third] = ['1', '2', '3'].map((file) => result('a', file, 'true'));
  const file = new ResultsFile(scratch()('runs.jsonl', `${asLines([first, second])}{"vers`));
  await file.recover(() => {});
  await file.remove(new Set([0]));
  file.append(third);
  file.close();
  expect(readFileSync(file.path, 'utf8')).toBe(asLines([second, third]));
});

test('a program is found without its .exe', () => {
  const at = scratch();
  mkdirSync(at('bin'));
  for (const name of ['caqe', 'caqe.exe', 'depqbf-6.03.exe', 'run.bat'])
    chmodSync(at(`bin/${name}`, ''), 0o755);
  const find = (name) => findProgram(name, `${at('absent')};"${at('bin')}"`, true);
  expect(['caqe', 'caqe.exe', at('bin/caqe')].map(find)).toEqual(Array(3).fill(at('bin/caqe.exe')));
  expect(find('depqbf-6.03')).toBe(at('bin/depqbf-6.03.exe'));
  expect(find('run')).toBeUndefined();
});
