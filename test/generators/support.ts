import { FormulaBuilder } from '../../src/formula/builder.js';
import { generateInstance } from '../../src/generators/generate.js';
import { range } from '../../src/generators/generator.js';
import { SatSolver } from '../../src/sat/solver.js';
import { complete, Meter } from '../../src/work/task.js';
import { sliced } from '../structure/support.js';

export function generated(family, parameters = {}, options = {}) {
  return sliced((meter) => generateInstance(family, { parameters, ...options }, meter), 1000);
}

/** Brute force up to the last universal, and a SAT solver beyond: reductions have large innermost blocks. */
export function truthOf(formula) {
  const solver = new SatSolver(new Meter());
  for (let clause = 0; clause < formula.clauseCount; clause++) {
    solver.addClause(formula.literals.subarray(formula.starts[clause], formula.starts[clause + 1]));
  }
  const lastUniversal = formula.player.lastIndexOf(1);
  const play = (played) => {
    const next = played.length + 1;
    if (next > lastUniversal) return complete(solver.solve(played));
    return [2 * next, 2 * next + 1][formula.player[next] ? 'every' : 'some']((literal) =>
      play([...played, literal]),
    );
  };
  return play([]);
}

/** `lengths` are the most literals that each clause may have. */
export function tinyFormula(random, variableCount, lengths, universalShare = 0.4) {
  const builder = new FormulaBuilder();
  for (const number of range(variableCount, 1)) builder.quantify(+random.chance(universalShare), [number]);
  for (const length of lengths) {
    builder.addClause(range(length).map(() => random.between(1, variableCount) * random.pick([1, -1])));
  }
  return builder.build();
}
