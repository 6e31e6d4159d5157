/** Seeded non-prenex formulas with shadowed names and shared gates, and their direct evaluation. */
import { and, exists, forall, iff, implies, ite, not, or, xor } from '../../src/formula/expression.js';

export const NAMES = ['a', 'b', 'x', 'x_2'];

/** With `prenex`, the quantifiers come only in front. */
export function randomExpression(
  random,
  { size = random.between(1, 12), names = NAMES, prenex = false } = {},
) {
  const pool = [...names];
  const operand = () => {
    if (random.chance(0.02)) return random.chance(0.5);
    const chosen = random.chance(0.5) ? random.pick(pool.slice(-2)) : random.pick(pool);
    return random.chance(0.3) ? not(chosen) : chosen;
  };
  const some = (make) => Array.from({ length: random.chance(0.05) ? 0 : random.between(1, 3) }, make);
  const name = () => random.pick(names);
  const connectives = [
    () => and(some(operand)),
    () => or(some(operand)),
    () => random.pick([xor, iff, implies])(operand(), operand()),
    () => xor(operand(), operand()),
    () => ite(operand(), operand(), operand()),
  ];
  const quantifiers = [
    () => random.pick([exists, forall])(some(name), operand()),
    () => random.pick([exists, forall])(name(), operand()),
    (x = name(), y = name()) => exists([x, y], and(iff(x, operand()), xor(operand(), y), operand())),
    (x = name()) => forall(x, implies(iff(operand(), x), operand())),
  ];
  for (let i = 0; i < size; i++)
    pool.push(random.pick(!prenex && random.chance(0.4) ? quantifiers : connectives)());
  return names.reduce(
    (body, variable) => (random.chance(0.2) ? body : (random.chance(0.5) ? exists : forall)(variable, body)),
    pool.at(-1),
  );
}

export function evaluate(expression, values) {
  if (typeof expression === 'boolean') return expression;
  if (typeof expression === 'string') return values[expression];
  const { operator, operands, variables } = expression;
  if (variables) {
    const [first, ...rest] = variables;
    if (first === undefined) return evaluate(operands[0], values);
    const holds = (value) => evaluate({ ...expression, variables: rest }, { ...values, [first]: value });
    return operator === 'exists' ? [false, true].some(holds) : [false, true].every(holds);
  }
  const holds = (operand) => evaluate(operand, values);
  if (operator === 'not') return !holds(operands[0]);
  if (operator === 'xor') return holds(operands[0]) !== holds(operands[1]);
  if (operator === 'ite') return holds(operands[holds(operands[0]) ? 1 : 2]);
  return operator === 'and' ? operands.every(holds) : operands.some(holds);
}

export function truthOf(expression, names = NAMES) {
  return evaluate(exists(names, expression), {});
}

/** The truth of a formula's circuit form, by trying all values. Fixed values cut the branches that they settle. */
export function circuitTruth({ circuit: { gates, output }, player }) {
  const values = new Int8Array(gates.nodeCount);
  const valueOf = (edge) => (edge & 1 ? -values[edge >> 1] : values[edge >> 1]);
  const operands = Array.from(values, (_, node) => [...gates.operandsOf(node)]);
  values[0] = -1;
  const play = (variable) => {
    for (let node = gates.inputCount + 1; node < values.length; node++) {
      values[node] = operands[node].reduce((least, edge) => Math.min(least, valueOf(edge)), 1);
    }
    if (valueOf(output) !== 0) return valueOf(output) > 0;
    const wins = (value) => ((values[variable] = value), play(variable + 1));
    const truth = player[variable] === 0 ? [-1, 1].some(wins) : [-1, 1].every(wins);
    values[variable] = 0;
    return truth;
  };
  return play(1);
}
