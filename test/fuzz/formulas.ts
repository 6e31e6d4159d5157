/** The campaign's formulas: random clauses and gates, circuits, games, and the generated families in disguise. */
import { parse } from '../../src/input/parse.js';
import { generate } from '../../src/solver/library/generate.js';
import { boardGame } from '../support/board-games.js';
import { disguised, randomDisguises } from '../support/disguises.js';
import { gateRichFormula } from '../support/gate-rich-formulas.js';
import { guardedCircuit } from '../support/guarded-circuits.js';
import { randomFormula } from '../support/random-formulas.js';
import { withoutSomeClauses } from '../support/trials.js';

const FAMILIES = {
  equality: (random) => ({ size: random.between(2, 9) }),
  parity: (random) => ({ size: random.between(2, 9) }),
  kbkf: (random) => ({ size: random.between(2, 8) }),
  chain: (random) => ({ length: random.between(2, 8) }),
  adder: (random) => ({ bits: random.between(1, 4), faulty: random.chance(0.5) }),
  machine: (random) => ({ steps: random.between(1, 20), first: random.pick(['forall', 'exists']) }),
  pigeonhole: (random) => ({ holes: random.between(2, 5), pigeons: random.between(2, 6) }),
  backdoor: (random) => ({
    size: random.between(0, 5),
    class: random.pick(['horn', '2cnf']),
    variables: random.between(20, 200),
    blocks: random.between(2, 8),
    answer: random.chance(0.5),
  }),
};

/** Most families are false by a hair, so dropping a clause or two gives true formulas of the same structure. */
async function member(random) {
  const family = random.pick(Object.keys(FAMILIES));
  const { text } = await generate(family, { parameters: FAMILIES[family](random), seed: random.below(1e6) });
  return withoutSomeClauses(parse(text), random, random.below(3));
}

export const SOURCES = {
  random: randomFormula,
  circuit: (random, least, most) => guardedCircuit(random, Math.ceil(least / 3), Math.ceil(most / 6) + 4),
  game: (random) => boardGame(random, random.between(2, 4), random.between(2, 4)),
  family: member,
  gates: (random) => gateRichFormula(random, 12),
};

export async function drawFormula(random, least, most, source = undefined) {
  source ??= random.chance(0.5) ? 'random' : random.pick(Object.keys(SOURCES));
  const formula = await SOURCES[source](random, least, most);
  return random.chance(0.4) ? disguised(formula, randomDisguises(random), random) : formula;
}
