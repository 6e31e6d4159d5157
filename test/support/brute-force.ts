/** The tests' own evaluators. They share no logic with the product. */
import { clausesOf } from '../../src/formula/formula.js';

const holds = (values, literal) => values[literal >> 1] === 1 - (literal & 1);

/** The truth of a formula's clause form, with the given literals fixed. */
export function bruteForce(formula, fixed = []) {
  // Each clause is tested once its last variable has a value.
  const endingAt = Array.from({ length: formula.variableCount + 1 }, () => []);
  for (const clause of clausesOf(formula)) endingAt[Math.max(0, ...clause) >> 1].push([...clause]);
  const forced = new Map([...fixed].map((literal) => [literal >> 1, [1 - (literal & 1)]]));
  const values = [];
  const play = (last) => {
    if (!endingAt[last].every((clause) => clause.some((literal) => holds(values, literal)))) return false;
    if (last === formula.variableCount) return true;
    const wins = (value) => ((values[last + 1] = value), play(last + 1));
    const choices = forced.get(last + 1) ?? [0, 1];
    return formula.player[last + 1] === 0 ? choices.some(wins) : choices.every(wins);
  };
  return play(0);
}

/** Whether the move lies in the outermost block and wins however the rest of that block is set. */
export function isWinningMove(formula, move) {
  const { player, last } = formula.blocks[0];
  if (move.some((literal) => literal >> 1 > last || move.includes(literal ^ 1))) return false;
  const handedOver = formula.player.slice().fill(1 - player, 1, last + 1);
  return bruteForce({ ...formula, player: handedOver }, move) === (player === 0);
}

/** Whether every function reads only earlier opposing variables, and together they win every play. */
export function isWinningStrategy(formula, { player, circuit, functions }) {
  const variables = Array.from({ length: formula.variableCount }, (_, index) => index + 1);
  const own = variables.filter((variable) => formula.player[variable] === player);
  const opposing = variables.filter((variable) => formula.player[variable] !== player);
  for (const variable of own) {
    const reads = circuit.cone([functions[variable]]);
    if (variables.some((input) => reads[input] && (input > variable || own.includes(input)))) return false;
  }
  const clauses = [...clausesOf(formula)];
  for (let play = 0; play < 2 ** opposing.length; play++) {
    const values = new Uint8Array(formula.variableCount + 1);
    opposing.forEach((variable, index) => (values[variable] = (play >> index) & 1));
    const nodes = circuit.evaluate(values);
    for (const variable of own) values[variable] = holds(nodes, functions[variable]) ? 1 : 0;
    const satisfied = clauses.every((clause) => clause.some((literal) => holds(values, literal)));
    if (satisfied !== (player === 0)) return false;
  }
  return true;
}
