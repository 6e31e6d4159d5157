import { readdirSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { fake, isRunning, scripted, until, workspace } from './support.js';

const allGone = (space) => until(() => !space.processes().some(isRunning));

// Without /proc, a run is only its process group, and its memory is not watched.
describe.runIf(process.platform === 'linux')('a process tree', () => {
  test.each(['with', 'without'])('is measured %s GNU time on the path', (kind) => {
    const space = workspace({ 'a.cnf': scripted('work') });
    if (kind === 'without') space.env.PATH = space.at();
    expect(space.batch('.', ...fake()).status).toBe(0);
    const [{ cpuSeconds, memoryMb }] = space.results();
    expect(cpuSeconds).toBeGreaterThan(0.25);
    expect(memoryMb).toBeGreaterThan(100);
    expect(memoryMb).toBeLessThan(250);
  });

  test('ends at the time limit', async () => {
    const space = workspace({ 'a.cnf': scripted('hang') });
    expect(space.batch('.', ...fake(), '--timeout', '3').status).toBe(0);
    expect(space.results()).toMatchObject([{ status: 'timeout' }]);
    await allGone(space);
  });

  test('ends when a child passes the memory limit', async () => {
    const space = workspace({ 'a.cnf': scripted('hog') });
    expect(space.batch('.', ...fake(), '--memory-limit', '200').status).toBe(0);
    expect(space.results()).toMatchObject([{ status: 'memory', memoryLimit: 200 }]);
    await allGone(space);
  });

  test('ends with its first process', async () => {
    const space = workspace({ 'a.cnf': scripted('daemon') });
    expect(space.batch('.', ...fake()).status).toBe(0);
    expect(space.processes()).toHaveLength(2);
    await allGone(space);
  });

  test.each([
    ['SIGINT', 130],
    ['SIGTERM', 30],
    ['SIGKILL', null],
  ])('ends when the batch gets %s, and leaves no result and no copy', async (signal, code) => {
    const space = workspace({ 'a.cnf.gz': gzipSync(scripted('hang')) });
    const { child, ended } = space.start('.', ...fake());
    await until(() => space.processes().length === 3);
    child.kill(signal);
    expect((await ended).status).toBe(code);
    await allGone(space);
    await until(() => readdirSync(space.at('.temporary')).length === 0);
    expect(space.results()).toEqual([]);
  });
});
