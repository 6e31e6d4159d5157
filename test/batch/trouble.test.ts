/** The machine's trouble must not become a solver's result. */
import { chmodSync } from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Pauses } from '../../src/batch/process/pauses.js';
import { Watch } from '../../src/batch/process/watch.js';
import { asLines, fake, scripted, workspace } from './support.js';

describe.runIf(process.platform !== 'win32')('a solver that cannot start', () => {
  test.each([
    ['its interpreter is missing', '#!/no/such/shell\n'],
    ['the program behind its script is missing', '#!/bin/sh\nno-such-solver "$@"\n'],
  ])('gets no result, and runs once it is mended: %s', (_, script) => {
    const space = workspace({ 'a.cnf': scripted('true'), 'b.cnf': scripted('true') });
    chmodSync(space.write('.solver', script), 0o755);
    const words = ['.', '--solver', 'absent=./.solver', ...fake(), '--give-up'];
    const { status, stderr } = space.batch(...words);
    expect(stderr.match(/absent cannot start on /g)).toHaveLength(1);
    expect(stderr).toContain('runs not done: 2');
    expect(status).toBe(5);
    expect(space.results().map(({ solver }) => solver)).toEqual(['fake', 'fake']);

    space.write('.solver', '#!/bin/sh\nexit 10\n');
    expect(space.batch(...words).status).toBe(0);
    expect(space.results()).toHaveLength(4);
  });

  test('and is stored as crashed is tried again under --redo', () => {
    const space = workspace({ 'a.cnf': scripted('true') });
    space.batch('.', ...fake());
    const crash = { answer: 'unknown', status: 'crashed', message: 'exit code 127: time: cannot run fake' };
    space.write('runs.jsonl', asLines([{ ...space.results()[0], ...crash }]));
    expect(space.batch('.', ...fake(), '--redo').status).toBe(0);
    expect(space.results()).toMatchObject([{ answer: 'true' }]);
  });
});

/** A run with a limit of 1 s, on a clock that the test moves. */
function watchedRun() {
  vi.useFakeTimers({
    toFake: ['setTimeout', 'setInterval', 'setImmediate', 'clearTimeout', 'clearInterval'],
  });
  const run = { now: 0, cpuSeconds: 0 };
  vi.spyOn(performance, 'now').mockImplementation(() => run.now);
  vi.spyOn(process, 'cpuUsage').mockReturnValue({ user: 0, system: 0 });
  const pauses = new Pauses();
  onTestFinished(() => {
    pauses.close();
    vi.useRealTimers().restoreAllMocks();
  });
  const tree = { sample: () => ({ cpuSeconds: run.cpuSeconds, megabytes: 1 }), kill() {} };
  const watch = new Watch(
    tree,
    { seconds: 1, megabytes: 10, signal: new AbortController().signal },
    pauses,
    {},
  );
  const work = (milliseconds) => {
    for (let left = milliseconds; left > 0; left -= 10) {
      run.now += 10;
      vi.advanceTimersByTime(10);
    }
  };
  return Object.assign(run, { work, finish: () => watch.finish() });
}

test.each([
  ['a suspension that ends in SIGCONT', { gap: 1500, signal: true }, undefined],
  ['a long freeze without a signal', { gap: 60_000 }, undefined],
  ['a hiccup of a busy machine', { gap: 1500 }, 'timeout'],
  ['a pause of the batch alone, while the run works on', { gap: 60_000, signal: true, cpu: 60 }, 'timeout'],
])('the time limit after %s', (_, { gap, signal, cpu = 0 }, exceeded) => {
  const run = watchedRun();
  run.work(300);
  run.now += gap;
  run.cpuSeconds += cpu;
  if (signal) process.emit('SIGCONT');
  run.work(300);
  const measures = run.finish();
  expect(measures.exceeded).toBe(exceeded);
  if (!exceeded) expect(measures).toMatchObject({ seconds: expect.closeTo(0.6, 1), wasPaused: true });
});

test('the limit still holds after a pause', () => {
  const run = watchedRun();
  run.now += 60_000;
  run.work(1200);
  expect(run.finish().exceeded).toBe('timeout');
});
