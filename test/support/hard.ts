import { toQdimacs } from '../../src/formats/qdimacs-writer.js';
import { Random } from '../../src/collections/random.js';
import { FormulaBuilder } from '../../src/formula/builder.js';

/** A random 3-CNF formula past the threshold. At the default size no engine ends, so only a limit can. */
export function hardText(variables = 1500) {
  const random = new Random(1);
  const builder = new FormulaBuilder();
  const literal = () => random.between(1, variables) * random.pick([1, -1]);
  for (let clause = 0; clause < 4.6 * variables; clause++) builder.clause(literal(), literal(), literal());
  return toQdimacs(builder.build());
}
