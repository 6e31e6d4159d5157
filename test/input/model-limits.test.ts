import { expect, test } from 'vitest';
import { solve } from '../../src/portable.js';

test('a limit ends the unrolling of a short model, which would else run into the limit on steps', async () => {
  expect(await solve('all i, j, k in 1..1000: i + j + k > 0', { timeout: 0 })).toMatchObject({
    reason: 'timeout',
  });
});
