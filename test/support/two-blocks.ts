/** Seeded forall-exists formulas, about as many true as false. */
import { FormulaBuilder } from '../../src/formula/builder.js';
import { clausesOf } from '../../src/formula/formula.js';
import { randomFormula } from './random-formulas.js';

/** A random formula with its universal variables moved to the front, which keeps its gates. */
export function randomTwoBlocks(random, minVariables = 1, maxVariables = 12) {
  const formula = randomFormula(random, minVariables, maxVariables);
  const variables = Array.from({ length: formula.variableCount }, (_, index) => index + 1);
  const builder = new FormulaBuilder();
  for (const player of [1, 0])
    builder.quantify(
      player,
      variables.filter((variable) => formula.player[variable] === player),
    );
  for (const clause of clausesOf(formula))
    builder.addClause(Array.from(clause, (literal) => (literal & 1 ? -1 : 1) * (literal >> 1)));
  return builder.build();
}

/** Clauses of three existential and up to two universal literals, dense enough to need learning. */
export function denseTwoBlocks(random, universals, existentials) {
  const builder = new FormulaBuilder();
  const range = (first, length) => Array.from({ length }, (_, index) => first + index);
  const blocks = [range(universals + 1, existentials), range(1, universals)];
  const draw = (player, length) =>
    Array.from({ length }, () => random.pick([1, -1]) * random.pick(blocks[player]));
  for (const player of [1, 0]) builder.quantify(player, blocks[player]);
  for (let left = Math.round(existentials * (6 + 4 * random.fraction())); left > 0; left--)
    builder.addClause([...draw(0, 3), ...draw(1, random.between(1, 2))]);
  return builder.build();
}
