import { expect, test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { toQdimacs } from '../../src/formats/qdimacs-writer.js';
import { generated, tinyFormula } from '../generators/support.js';
import { trap } from '../structure/support.js';
import { bruteForce } from '../support/brute-force.js';
import { depqbf } from '../support/depqbf.js';

test('DepQBF finds that treewidth compression flips the answer, also where the decomposition branches', () => {
  const inputs = Array.from({ length: 60 }, (_, seed) =>
    tinyFormula(new Random(seed), 4, [2, 2, seed % 9 ? 2 : 4], 0.3),
  );
  const seen = new Set();
  for (const input of [trap('twcompress-trap-input.true'), ...inputs]) {
    const { formula, decomposition } = generated('compress-treewidth', {}, { formula: input });
    expect(depqbf(formula, 20), toQdimacs(input)).toBe(!bruteForce(input));
    seen.add(`${bruteForce(input)} ${new Set(decomposition.parents).size < decomposition.parents.length}`);
  }
  expect(seen.size).toBe(4);
});
