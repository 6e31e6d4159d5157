/** The format that the name of an output file asks for. */
import { extname } from 'node:path';
import type { Target } from '../transform/convert.js';
import { OptionError } from '../work/errors.js';

/** A file of such a name must not get another format unasked. */
const KNOWN =
  /^(qdimacs|qcir|infix|dimacs|asp|chr|smt2?|smtlib2?|q?a[ai]g|q?aiger|(lim)?boole|dqdimacs|tptp|blif|bench|btor2?|smv|v|opb|wcnf|qpro|qrp|dot|json|xml|pl)$/;
const PLAIN = ['', 'cnf', 'qcnf', 'txt', 'out', 'tmp'];

/** `usual` is for a name that says nothing; without it, the caller chooses. */
export function targetOf<Offered extends Target, Usual extends Offered | undefined>(
  output: string,
  offered: readonly Offered[],
  usual: Usual,
): Offered | Usual {
  const extension = extname(output).slice(1).toLowerCase();
  const named = extension === 'lp' ? 'asp' : extension;
  const target = offered.find((name) => name === named);
  if (target) return target;
  const choice = `--to takes ${offered.join(', ')}`;
  if (KNOWN.test(named)) throw new OptionError(`cannot write the format of .${extension} files: ${choice}`);
  if (usual && !PLAIN.includes(named))
    process.stderr.write(
      `${output}: warning: .${extension} names no format, so this is ${usual}; ${choice}\n`,
    );
  return usual;
}
