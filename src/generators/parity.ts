/** Beyersdorff, Chew and Janota's parity formulas: the universal player wins only by playing the bits' parity. */
import { integer } from '../work/options.js';
import { type Clause, defineGenerator, Draft, xorClauses } from './generator.js';

export const parity = defineGenerator({
  name: 'parity',
  summary: 'false; exponential for plain Q-resolution, easy for expansion',
  parameters: { size: integer('size', 10, [2, 1_000_000], 'bits whose parity is asked for') },
  *generate({ size }, { meter }) {
    const draft = new Draft();
    const bits = draft.exists(size);
    const [guess] = draft.forall(1);
    const sums = [bits[0], ...draft.exists(size - 1)];
    function* clauses(): Generator<Clause> {
      for (let i = 1; i < size; i++) yield* xorClauses(sums[i], sums[i - 1], bits[i]);
      yield [guess, sums[size - 1]];
      yield [-guess, -sums[size - 1]];
    }
    return { answer: false, formula: yield* draft.finish(clauses(), meter) };
  },
});
