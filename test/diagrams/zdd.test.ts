import { expect, test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { Zdd } from '../../src/diagrams/zdd.js';
import { complete, Meter } from '../../src/work/task.js';

const listed = (zdd, edge) =>
  edge <= 1
    ? [[]].slice(0, edge)
    : [
        ...listed(zdd, zdd.low(edge)),
        ...listed(zdd, zdd.high(edge)).map((rest) => [...rest, zdd.labelOf(edge)]),
      ];
const texts = (clauses) => clauses.map((clause) => [...new Set(clause)].sort().join()).sort();

function minimal(clauses) {
  const proper = clauses.filter((clause) => !clause.some((literal) => clause.includes(literal ^ 1)));
  const within = (a, b) => a.every((literal) => b.includes(literal));
  return [...new Set(texts(proper.filter((a) => !proper.some((b) => within(b, a) && !within(a, b)))))];
}

test('union, product and assignment keep exactly the minimal clauses', () => {
  for (let seed = 0; seed < 300; seed++) {
    const random = new Random(seed);
    const zdd = new Zdd(1e5, new Meter());
    zdd.meter.pauseAt = 0;
    const variables = () => random.shuffle([1, 2, 3, 4, 5, 6]).slice(0, random.between(1, 4));
    const clause = () => variables().map((variable) => 2 * variable + random.below(2));
    const [left, right] = [0, 1].map(() => Array.from({ length: random.below(8) }, clause));
    const [a, b] = [left, right].map((clauses) => {
      const starts = Int32Array.from([0, ...clauses.map((_, i) => clauses.slice(0, i + 1).flat().length)]);
      const matrix = { clauseCount: clauses.length, starts, literals: Int32Array.from(clauses.flat()) };
      return complete(zdd.fromMatrix(matrix, (literal) => literal));
    });
    const result = (task) => texts(listed(zdd, complete(task)));
    expect(result(zdd.and(a, b))).toEqual(minimal([...left, ...right]));
    expect(result(zdd.or(a, b))).toEqual(minimal(left.flatMap((c) => right.map((d) => [...c, ...d]))));
    const [chosen] = clause();
    const open = left.filter((c) => !c.includes(chosen)).map((c) => c.filter((l) => l !== (chosen ^ 1)));
    expect(result(zdd.assign(a, chosen))).toEqual(minimal(open));
  }
});
