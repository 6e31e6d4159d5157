/** Beyersdorff, Blinkhorn and Hinde's equality formulas: the universal player wins only by copying every bit. */
import { integer } from '../work/options.js';
import { type Clause, defineGenerator, Draft } from './generator.js';

export const equality = defineGenerator({
  name: 'equality',
  summary: 'false; exponential for plain Q-resolution',
  parameters: { size: integer('size', 10, [1, 1_000_000], 'bits that the universal player must copy') },
  *generate({ size }, { meter }) {
    const draft = new Draft();
    const [bits, copies, differs] = [draft.exists(size), draft.forall(size), draft.exists(size)];
    function* clauses(): Generator<Clause> {
      for (let i = 0; i < size; i++) {
        yield [bits[i], copies[i], -differs[i]];
        yield [-bits[i], -copies[i], -differs[i]];
      }
      yield differs;
    }
    return { answer: false, formula: yield* draft.finish(clauses(), meter) };
  },
});
