import { valueOf } from '../../src/formula/circuit.js';
import { clausesOf, ownCount } from '../../src/formula/formula.js';

/** The existential player's winning strategies, counted over the whole game tree. */
export function bruteCount(formula, history = []) {
  const variable = history.length + 1;
  if (variable <= ownCount(formula)) {
    const [a, b] = [0, 1].map((sign) => bruteCount(formula, [...history, 2 * variable + sign]));
    return formula.player[variable] === 0 ? a + b : a * b;
  }
  const { gates, output } = formula.circuit ?? {};
  if (gates)
    return BigInt(valueOf(gates.evaluate([0, ...history.map((literal) => 1 - (literal & 1))]), output));
  return BigInt(
    [...clausesOf(formula)].every((clause) => clause.some((literal) => history.includes(literal))),
  );
}

/** A small random circuit in QCIR. */
export function randomQcir(random, inputCount) {
  const names = Array.from({ length: inputCount }, (_, index) => `x${index}`);
  const prefix = names.map((name) => `${random.chance(0.6) ? 'exists' : 'forall'}(${name})`);
  const gates = Array.from({ length: random.between(1, 7) }, (_, index) => {
    const [type, arity] = random.pick([
      ['and', 2],
      ['or', 2],
      ['or', 3],
      ['xor', 2],
      ['ite', 3],
    ]);
    const operands = Array.from(
      { length: arity },
      () => random.pick(['', '-']) + random.pick(names.slice(-6)),
    );
    return `${names[names.push(`g${index}`) - 1]} = ${type}(${operands.join(', ')})`;
  });
  return ['#QCIR-G14', ...prefix, `output(${names.at(-1)})`, ...gates].join('\n');
}
