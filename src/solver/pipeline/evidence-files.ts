/** The evidence of a decision as the content of a file. */
import { derivationLines } from '../../certificates/derivation-format.js';
import type { Verdict } from '../../certificates/verdict.js';
import { proofLines } from '../../certificates/write.js';
import type { Formula } from '../../formula/formula.js';

export { certificateContent } from '../../certificates/write.js';

/** QRP, or from the gates engine a derivation in its own calculus. */
export function proofContent(formula: Formula, { proof, derivation }: Verdict): Iterable<string> {
  return derivation ? derivationLines(formula, derivation) : proofLines(formula, proof!);
}
