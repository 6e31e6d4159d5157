/** Checks a certificate by a refutation of its question that some SAT solver has logged. */
import { LratReader } from '../formats/lrat-reader.js';
import type { Reader } from '../formats/reader.js';
import { decoding } from '../formats/text.js';
import { invalid, type Judgement, VALID } from './judgement.js';
import type { LratChecker } from './lrat.js';

/** The checker must hold the clauses of the question, and no others. */
export function logReader(checker: LratChecker): Reader<Judgement> {
  let firstFault: string | undefined;
  const reader: LratReader = new LratReader(checker.clauseCount, {
    derive(literals, reasons) {
      const fault = firstFault ? undefined : checker.derive(literals, reasons);
      if (fault) firstFault = `step ${reader.label} of the log: ${fault}`;
    },
    delete: (clause) => checker.delete(clause),
  });
  return decoding({
    push: (chunk) => reader.push(chunk),
    finish() {
      reader.finish();
      if (firstFault) return invalid(firstFault);
      return checker.isRefuted ? VALID : invalid('the log never derives the empty clause');
    },
  });
}
