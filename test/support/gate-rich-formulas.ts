/** Tiny formulas that are mostly gates, and whose blocks tend to drop out, so that their neighbours join. */
import { FormulaBuilder } from '../../src/formula/builder.js';

const GATES = [
  (out, a) => [
    [out, -a],
    [-out, a],
  ],
  (out, a, b) => [
    [-out, a],
    [-out, b],
    [out, -a, -b],
  ],
  (out, a, b) => [
    [-out, a, b],
    [-out, -a, -b],
    [out, -a, b],
    [out, a, -b],
  ],
  (out, a, b, c) => [
    [-out, -a, b],
    [-out, a, c],
    [out, -a, -b],
    [out, a, -c],
  ],
];

export function gateRichFormula(random, most = 10) {
  const builder = new FormulaBuilder();
  const count = random.between(4, most);
  const live = [];
  const existentials = [];
  /** Variables of a block that drops out: they occur in no clause, or in one sign only. */
  const fading = [];
  for (let next = 1, player = random.chance(0.3) ? 1 : 0; next <= count; player ^= 1) {
    const dropsOut = next > 1 && random.chance(player === 1 ? 0.6 : 0.15);
    const size = Math.min(count - next + 1, dropsOut ? 1 : random.between(1, 3));
    const block = Array.from({ length: size }, () => next++);
    builder.quantify(player, block);
    (dropsOut ? fading : live).push(...block);
    if (player === 0 && !dropsOut) existentials.push(...block);
  }
  const signed = (variable) => variable * random.pick([1, -1]);
  for (const output of existentials) {
    // A gate may read later variables too: once the block between has gone, they are its neighbours.
    const readsAny = random.chance(0.5);
    const inputs = random.shuffle(live.filter((other) => (readsAny ? other !== output : other < output)));
    const gate = random.pick(GATES);
    if (inputs.length < gate.length - 1 || random.chance(0.35)) continue;
    for (const clause of gate(signed(output), ...inputs.map(signed))) builder.addClause(clause);
  }
  const some = (size) => Array.from({ length: size }, () => signed(random.pick(live)));
  for (let left = random.below(3); left > 0; left--) builder.addClause(some(random.between(2, 3)));
  for (const variable of fading) if (random.chance(0.4)) builder.addClause([variable, ...some(2)]);
  return builder.build();
}
