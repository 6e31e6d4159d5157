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

/** The universal player opens. One move makes the formula true at once, and the other leaves `hardText`. */
export function hardWithEasyParts(variables = 1500) {
  const [header, ...lines] = hardText(variables).trim().split('\n');
  const clauses = lines.filter((line) => !/^[ec]/.test(line));
  const block = Array.from({ length: variables }, (_, index) => index + 1).join(' ');
  const [choice, guard] = [variables + 1, variables + 2];
  return [
    header.replace(/\d+ \d+/, `${guard} ${clauses.length + 2}`),
    ...[`a ${choice} 0`, `e ${block} ${guard} 0`, `${choice} -${guard} 0`, `-${choice} ${guard} 0`],
    ...clauses.map((clause) => `${guard} ${clause}`),
    '',
  ].join('\n');
}
