import { expect, test } from 'vitest';
import { challengeFor } from '../../src/certificates/challenge.js';
import { answer, checkStrategy } from '../../src/certificates/check-strategy.js';
import { Copies } from '../../src/certificates/copies.js';
import { adviceFor } from '../../src/certificates/lemmas.js';
import { questionOf } from '../../src/certificates/question.js';
import { Random } from '../../src/collections/random.js';
import { buildDecisionList } from '../../src/engines/shared/circuits/decision-list.js';
import { Circuit, valueOf } from '../../src/formula/circuit.js';
import { createPrefix } from '../../src/formula/prefix.js';
import { Substitution } from '../../src/formula/substitution.js';
import { recoverCircuit } from '../../src/structure/recover-circuit.js';
import { clausify } from '../../src/transform/clausify.js';
import { complete, Meter, within } from '../../src/work/task.js';

/** A scrambler of `width` inputs, keyed by the three after them. The first key bit flips its output. */
function keyed(random, width, rounds) {
  const gates = new Circuit(width + 3);
  const key = (index) => 2 * (width + 1 + index);
  let word = Array.from({ length: width }, (_, index) => 2 * (index + 1));
  for (let round = 0; round < rounds; round++) {
    const draw = () => random.pick(word) ^ random.below(2);
    word = word.map((bit) =>
      gates.xor(bit, gates.ite(key(random.between(1, 2)), gates.and(draw(), draw()), draw())),
    );
  }
  return { gates, output: word.reduce((all, bit) => gates.xor(all, bit), key(0)) };
}

/** The player has the key, and tries one after another on copies of the matrix. */
function keyGame(random, player, width, rounds, keys) {
  const { gates, output } = keyed(random, width, rounds);
  const meter = new Meter();
  const { variableCount, ...matrix } = complete(clausify(gates, output, 'tseitin', meter));
  const runs = [
    [1 - player, width],
    [player, 3],
    [0, variableCount - width - 3],
  ];
  const formula = {
    ...createPrefix(runs.map(([owner, size]) => ({ player: owner, size }))),
    ...matrix,
    numbers: new Int32Array(variableCount + 1).map((_, variable) => variable),
    declared: { variables: variableCount, clauses: matrix.clauseCount },
  };
  const game = player === 0 ? { ...formula, circuit: { gates, output, outerCount: width } } : formula;
  const seen = complete(recoverCircuit(game, meter));
  const circuit = new Circuit(variableCount);
  const cases = keys.map((key) => {
    const move = [key & 1, (key >> 1) & 1, key >> 2];
    const copy = new Substitution(seen.gates, circuit, (input) => move[input - width - 1] ?? 2 * input);
    return { condition: copy.apply(seen.output) ^ player, move };
  });
  const functions = new Int32Array(variableCount + 1);
  complete(buildDecisionList(circuit, { first: width + 1, last: width + 3 }, cases, functions, meter));
  const winsAgainst = (bits) => {
    const inputs = Array.from({ length: variableCount + 1 }, (_, input) => (bits >> input) & 1);
    const values = circuit.evaluate(inputs);
    for (let key = width + 1; key <= width + 3; key++) inputs[key] = +valueOf(values, functions[key]);
    return valueOf(gates.evaluate(inputs), output) === (player === 0);
  };
  return { formula: game, strategy: { player, circuit, functions }, winsAgainst };
}

test.each([0, 1])('a list of copies is checked with little work, for player %i', (player) => {
  const { formula, strategy } = keyGame(new Random(1), player, 24, 5, [0, 2, 4, 6, 3, 5, 1, 7]);
  const meter = new Meter();
  expect(complete(within(checkStrategy(formula, strategy, meter), meter, 40_000_000))).toEqual({
    valid: true,
  });
});

test('advice never changes the judgement', () => {
  const judgements = new Set();
  for (let seed = 0; seed < 40; seed++) {
    const random = new Random(seed);
    const { formula, strategy, winsAgainst } = keyGame(
      random,
      1,
      4,
      2,
      random.shuffle([0, 1, 2, 3, 4, 5]).slice(0, random.between(1, 4)),
    );
    const meter = new Meter();
    const challenge = complete(challengeFor(formula, strategy, meter));
    const valid = Array.from({ length: 32 }, (_, bits) => bits).every(winsAgainst);
    const advice = complete(adviceFor(formula, challenge, meter));
    if (seed % 2) random.shuffle(advice.twins.subarray(1));
    expect(complete(answer(formula, questionOf({ ...challenge, advice }), meter)).valid, `seed ${seed}`).toBe(
      valid,
    );
    judgements.add(valid);
  }
  expect(judgements.size).toBe(2);
});

test('a gate is paired with what it becomes under the given values', () => {
  const { gates, output } = keyed(new Random(2), 6, 2);
  const key = [14, 17, 18];
  const copy = new Substitution(gates, gates, (input) =>
    input <= 6 ? 2 * input : 1 - (key[input - 7] & 1),
  ).apply(output);
  const copies = complete(new Copies(gates, gates.cone([output, copy]), new Meter()).prepared());
  const pairs = complete(copies.where(key));
  expect(pairs.slice(-2)).toEqual([output & ~1, copy ^ (output & 1)]);
  for (let bits = 0; bits < 128; bits += 2) {
    const values = gates.evaluate([...Array.from({ length: 7 }, (_, input) => (bits >> input) & 1), 1, 0, 1]);
    for (let i = 0; i < pairs.length; i += 2)
      expect(valueOf(values, pairs[i])).toBe(valueOf(values, pairs[i + 1]));
  }
});
