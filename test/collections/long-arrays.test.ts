/** What grows large is copied, sorted and indexed in steps that a limit can stop. */
import { expect, test } from 'vitest';
import { copyInto } from '../../src/collections/copy.js';
import { NameIndex } from '../../src/collections/name-index.js';
import { Random } from '../../src/collections/random.js';
import { sortRange } from '../../src/collections/sort.js';

const LENGTH = 600_001;
const isSame = (a, b) => a.every((value, index) => value === b[index]);

test('copyInto does what set does', () => {
  const source = new Int32Array(LENGTH).map((_, index) => index + 1);
  const [target, expected] = [new Int32Array(LENGTH + 9), new Int32Array(LENGTH + 9)];
  copyInto(target, source, 5);
  expected.set(source, 5);
  expect(isSame(target, expected)).toBe(true);
});

test.each([0, 30, 31])('sortRange sorts random numbers shifted by %i bits', (shift) => {
  const random = new Random(shift);
  const data = new Int32Array(LENGTH).map(() => random.bits() >> shift);
  const expected = data.slice();
  expected.subarray(3, -3).sort();
  sortRange(data, 3, LENGTH - 3);
  expect(isSame(data, expected)).toBe(true);
});

test('NameIndex tells apart so many names that some hashes are equal', () => {
  const random = new Random(1);
  const names = [undefined];
  const index = new NameIndex((index) => names[index]);
  while (names.length < 300_000) index.add(names.push(random.bits().toString(36)) - 1);
  expect(names.every((name, at) => at === 0 || index.find(name) === at)).toBe(true);
  expect(index.find('not there')).toBe(0);
});
