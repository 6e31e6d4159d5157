import { expect, test } from 'vitest';
import { simplify } from '../../src/certificates/simplify.js';
import { Random } from '../../src/collections/random.js';
import { Circuit, valueOf } from '../../src/formula/circuit.js';
import { createPrefix } from '../../src/formula/prefix.js';
import { complete, Meter } from '../../src/work/task.js';

const PREFIX = createPrefix([1, 0, 1, 0].map((player) => ({ player, size: 4 })));
const OWN = [5, 6, 7, 8, 13, 14, 15, 16];

/** Random functions. The gates that read the later universals come first, so that their twins must not give way. */
function randomStrategy(random, gates) {
  const circuit = new Circuit(16);
  const functions = new Int32Array(17);
  for (const [inputs, outputs] of [
    [[1, 2, 3, 4, 9, 10, 11, 12], OWN.slice(4)],
    [[1, 2, 3, 4], OWN.slice(0, 4)],
  ]) {
    const edges = inputs.map((input) => 2 * input);
    const draw = () => random.pick(edges) ^ random.below(2);
    for (let i = 0; i < gates; i++)
      edges.push(
        random.chance(0.3)
          ? circuit.xor(draw(), draw())
          : circuit.andAll([draw(), draw(), random.pick([1, draw()])]),
      );
    for (const output of outputs) functions[output] = random.pick(edges.slice(-8));
  }
  return { player: 0, circuit, functions };
}

function tableOf({ circuit, functions }) {
  return Array.from({ length: 256 }, (_, bits) => {
    const values = circuit.evaluate(
      Array.from({ length: 17 }, (_, v) => (bits >> (v < 9 ? v - 1 : v - 5)) & 1),
    );
    return OWN.map((variable) => +valueOf(values, functions[variable])).join('');
  });
}

const sizeOf = ({ circuit, functions }) => circuit.cone(functions).slice(17).filter(Boolean).length;

test('the functions stay the same, read nothing later, and shrink', () => {
  let [before, after] = [0, 0];
  for (let seed = 0; seed < 150; seed++) {
    const random = new Random(seed);
    const strategy = randomStrategy(random, 50);
    const simpler = complete(simplify(PREFIX, strategy, random.pick([30_000, 1e7]), new Meter()));
    expect(tableOf(simpler), `seed ${seed}`).toEqual(tableOf(strategy));
    expect(simpler.circuit.cone(simpler.functions.slice(5, 9)).slice(5, 17), `seed ${seed}`).not.toContain(1);
    before += sizeOf(strategy);
    after += sizeOf(simpler);
  }
  expect(after).toBeLessThan(0.7 * before);
});

test.each([1000, 2_000_000])('a budget of %i ticks is kept', (budget) => {
  const meter = new Meter();
  complete(simplify(PREFIX, randomStrategy(new Random(1), 3000), budget, meter));
  expect(meter.ticks).toBeLessThan(1.2 * budget);
});
