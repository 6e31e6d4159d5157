/** Seeded circuits in which both players' variables are defined or constrained under guards, as in model checking. */
import { parse } from '../../src/input/parse.js';

export function guardedCircuit(random, minVariables, maxVariables) {
  const count = random.between(minVariables, maxVariables);
  const lines = ['#QCIR-G14'];
  const blocks = [];
  for (let variable = 1; variable <= count; variable++) {
    if (variable === 1 || random.chance(3 / count)) blocks.push([]);
    blocks.at(-1).push(variable);
  }
  const first = random.below(2);
  const isUniversal = (index) => (first + index) % 2 === 1;
  blocks.forEach((block, index) => lines.push(`${isUniversal(index) ? 'forall' : 'exists'}(${block})`));

  const gates = [];
  const gate = (kind, ...operands) =>
    count + gates.push(`${count + gates.length + 1} = ${kind}(${operands})`);
  const signed = (edge) => (random.chance(0.5) ? edge : -edge);
  const term = (last, height) => {
    if (height === 0 || random.chance(0.2)) return signed(random.between(1, last));
    const kind = random.pick(['and', 'or', 'xor', 'xor', 'ite']);
    return gate(kind, ...Array.from({ length: kind === 'ite' ? 3 : 2 }, () => term(last, height - 1)));
  };
  // Now and then a definition reads its own variable or a later one, and must not be used.
  const constraint = (variable) => {
    const [own, last] = [signed(variable), random.chance(0.15) ? count : Math.max(1, variable - 1)];
    const [a, b] = [term(last, 2), term(last, 1)];
    return random.pick([
      () => gate('xor', own, a),
      () => gate('and', gate('or', own, a), gate('or', own, b), gate('or', -own, -a, -b)),
      () => gate('and', gate('or', own, gate('and', a, b)), gate('or', -own, gate('ite', a, -b, -a))),
      () => gate('and', gate('or', own, a), gate('or', -own, -a, b)),
      () => gate('or', own, a, b),
    ])();
  };
  let output = term(count, 3 + (count > 12));
  for (let index = blocks.length - 1; index >= 0; index--) {
    const guards = blocks[index].filter(() => random.chance(0.5)).map(constraint);
    const isGuard = isUniversal(index) !== random.chance(0.1);
    output = isGuard ? gate('or', -gate('and', ...guards), output) : gate('and', ...guards, output);
    if (random.chance(0.2)) output = gate(random.pick(['and', 'or', 'xor']), output, term(count, 2));
  }
  return parse(Buffer.from([...lines, `output(${output})`, ...gates].join('\n')));
}
