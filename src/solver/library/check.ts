/** The library's `check`, which also takes evidence in the forms that `solve` returns it. */
import { described } from '../../work/arguments.js';
import { InputError } from '../../work/errors.js';
import { LIMIT_OPTIONS, optionsOf, type OptionTable } from '../../work/option-bag.js';
import type { Witness } from '../pipeline/answer.js';
import { check as checkText, type CheckOptions, type CheckResult } from '../checking/check.js';
import { bytesOf, type FormulaSource, sourceOf } from '../../input/given.js';
import type { SolveResult } from './solve.js';

const OPTIONS: OptionTable<CheckOptions> = {
  ...LIMIT_OPTIONS,
  weak: 'boolean',
  answerOnly: 'boolean',
  ignoreHints: 'boolean',
};

/**
 * Checks a witness, an AIGER certificate or a QRP proof, told apart by their content. Of a whole result it checks
 * the strongest evidence. Throws `InputError` if either argument is malformed, and `Stopped` at a limit.
 */
export async function check(
  source: FormulaSource,
  evidence: string | Uint8Array | Witness | SolveResult,
  ...options: [options?: CheckOptions]
): Promise<CheckResult> {
  return checkText(sourceOf(source), textOf(evidence), optionsOf('check', options, OPTIONS));
}

function textOf(evidence: unknown): string | Uint8Array {
  if (typeof evidence === 'string') return evidence;
  if (Array.isArray(evidence)) return `V ${evidence.join(' ')} 0\n`;
  const bytes = bytesOf(evidence);
  if (bytes) return bytes;
  const { answer, witness, certificate, proof } = (evidence ?? {}) as SolveResult;
  if (answer) return certificate ?? proof ?? JSON.stringify({ answer, witness });
  const hint = evidence === undefined ? ': ask solve for a witness, a certificate or a proof' : '';
  throw new InputError(`expected evidence, not ${described(evidence)}${hint}`);
}
