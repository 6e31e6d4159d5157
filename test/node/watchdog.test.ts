/** These programs never pause, so only the watchdog can end them. */
import { expect, test } from 'vitest';
import { run } from '../support/cli.js';

function watched(deadline, megabytes, work) {
  const program = `
    import { IntVector } from './dist/collections/int-vector.js';
    import { Watchdog } from './dist/node/watchdog.js';
    const watchdog = new Watchdog();
    watchdog.lastWords = ({ reason }) => (console.log(reason), 30);
    watchdog.watch(${deadline}, ${megabytes} * 2 ** 20);
    process.once('worker', () => { ${work} });
    setInterval(() => {}, 1000);`;
  return run(process.execPath, ['--input-type=module', '-e', program], { timeout: 170_000 });
}

test('ends a loop at the time limit', () => {
  expect(watched(100, 120, 'for (;;);')).toEqual({ status: 30, stdout: 'timeout\n', stderr: '' });
});

test('ends a loop past the memory limit', () => {
  const work =
    'const vector = new IntVector(); while (vector.length < 2 ** 25) vector.push(1); for (;;) vector.last();';
  expect(watched(undefined, 120, work)).toEqual({ status: 30, stdout: 'memory\n', stderr: '' });
});
