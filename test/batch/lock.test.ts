import { existsSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Lock } from '../../src/batch/lock.js';
import { ResultsFile } from '../../src/batch/results-file.js';
import { scratch } from '../support/cli.js';
import { result } from './support.js';

const elsewhere = (beat) => JSON.stringify({ version: 1, id: 'x', host: 'far', pid: 7, realm: 'far', beat });

function lockAt(path) {
  const lock = new Lock(path);
  onTestFinished(() => lock.release());
  return lock;
}

test('a holder on another machine keeps the lock for as long as it beats', async () => {
  const path = scratch()('lock', elsewhere(0));
  const taking = lockAt(path).take();
  writeFileSync(path, elsewhere(1));
  expect(await taking).toBe('process 7 on far');
  expect(readFileSync(path, 'utf8')).toBe(elsewhere(1));
});

test.each([elsewhere(0), '', 'null', '{"version":1,"pid":-1}'])(
  'of several that find a silent lock, exactly one gets it: %#',
  async (content) => {
    const at = scratch();
    const path = at('lock', content);
    // An earlier heir died on the way.
    at('lock+', elsewhere(5));
    const locks = [1, 2, 3, 4].map(() => lockAt(path));
    const rivals = await Promise.all(locks.map((lock) => lock.take({ seconds: 0.1 })));
    expect(rivals.filter((rival) => rival === undefined)).toHaveLength(1);
    for (const lock of locks) lock.release();
    expect(readdirSync(at())).toEqual([]);
  },
);

test('waiting for a silent lock can be interrupted', async () => {
  const taking = lockAt(scratch()('lock', elsewhere(0))).take({ signal: AbortSignal.abort() });
  await expect(taking).rejects.toThrow('interrupted');
});

test('a link to the results leads to the same lock', async () => {
  const at = scratch();
  symlinkSync(at('runs.jsonl', ''), at('link.jsonl'));
  const [first, second] = ['runs.jsonl', 'link.jsonl'].map((name) => new ResultsFile(at(name)));
  await first.recover(() => {});
  await expect(second.recover(() => {})).rejects.toThrow(
    `another batch is writing to it (process ${process.pid}`,
  );
  second.close();
  expect(existsSync(at('.runs.jsonl.lock'))).toBe(true);
  first.close();
  expect(existsSync(at('.runs.jsonl.lock'))).toBe(false);
});

test('a batch that stood still writes on only if nobody has taken its lock', async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => void vi.useRealTimers());
  const at = scratch();
  const file = new ResultsFile(at('runs.jsonl'));
  await file.recover(() => {});
  rmSync(at('.runs.jsonl.lock'));
  vi.advanceTimersByTime(60_000);
  file.append(result('a', 'first', 'true'));
  expect(existsSync(at('.runs.jsonl.lock'))).toBe(true);

  at('.runs.jsonl.lock', elsewhere(0));
  vi.advanceTimersByTime(60_000);
  expect(() => file.append(result('a', 'late', 'true'))).toThrow('took it over');
  file.close();
  expect(readFileSync(file.path, 'utf8')).not.toContain('late');
  expect(readFileSync(at('.runs.jsonl.lock'), 'utf8')).toBe(elsewhere(0));
});
