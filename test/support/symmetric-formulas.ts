import { FormulaBuilder } from '../../src/formula/builder.js';

/**
 * Clauses that a permutation of the variables turns into each other. Now and then the symmetry is only apparent: a
 * clause is missing, or the permutation crosses blocks.
 */
export function symmetricFormula(random, blockCount, variableCount) {
  const size = Math.floor(variableCount / blockCount);
  const blocks = Array.from({ length: blockCount }, (_, depth) =>
    Array.from({ length: size }, (_, index) => 1 + depth * size + index),
  );
  const builder = new FormulaBuilder();
  const outermost = random.below(2);
  for (const [depth, block] of blocks.entries())
    builder[(depth + outermost) % 2 === 0 ? 'exists' : 'forall'](...block);

  const images = [];
  const cycleLength = random.between(2, 3);
  for (const group of random.chance(0.15) ? [blocks.flat()] : blocks) {
    const order = [...group];
    random.shuffle(order);
    for (let at = 0; at < order.length; at += cycleLength) {
      const cycle = order.slice(at, at + cycleLength);
      cycle.forEach((variable, index) => (images[variable] = cycle[(index + 1) % cycle.length]));
    }
  }
  const existentials = blocks.filter((_, depth) => (depth + outermost) % 2 === 0).flat();
  const literalAmong = (variables) => random.pick(variables) * random.pick([1, -1]);
  for (let left = random.between(2, size * blockCount); left > 0; left--) {
    let clause = [existentials, existentials, blocks.flat(), blocks.flat()].map(literalAmong);
    const copies = random.chance(0.03) ? 1 : 6;
    for (let copy = 0; copy < copies; copy++) {
      builder.addClause(clause);
      clause = clause.map((literal) => Math.sign(literal) * images[Math.abs(literal)]);
    }
  }
  return builder.build();
}
