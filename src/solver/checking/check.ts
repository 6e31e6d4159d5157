/** Checks evidence of any kind against a formula. */
import { challengeFor, findIllegalRead } from '../../certificates/challenge.js';
import { checkDerivation } from '../../certificates/check-derivation.js';
import { checkProof } from '../../certificates/check-proof.js';
import { checkStrategy } from '../../certificates/check-strategy.js';
import { DerivationReader } from '../../certificates/derivation-format.js';
import { invalid, type Judgement, Mismatch } from '../../certificates/judgement.js';
import { type Question, questionOf } from '../../certificates/question.js';
import { type Evidence, evidenceReader, proofFrom, readStrategy } from '../../certificates/read.js';
import { readWhole } from '../../formats/collecting.js';
import type { Formula } from '../../formula/formula.js';
import { EXISTS } from '../../formula/prefix.js';
import { formulaOf } from '../../input/parse.js';
import { deadlineIn, drive, type Limits } from '../../work/drive.js';
import { OptionError } from '../../work/errors.js';
import { Meter, type Task } from '../../work/task.js';

export type CheckResult = Judgement & {
  readonly kind: Evidence['kind'];
  /** What the evidence claims of the formula, where that could be told. */
  readonly answer?: 'true' | 'false';
};

export interface CheckOptions {
  /** Accept a proof only if it is in weak Q-resolution. */
  readonly weak?: boolean;
  /** Of a solver's output, check the answer and leave the move aside. */
  readonly answerOnly?: boolean;
  /** Check a certificate by one SAT call, whatever its comments suggest. */
  readonly ignoreHints?: boolean;
  /** Seconds. */
  readonly timeout?: number;
  readonly signal?: AbortSignal;
}

type Demands = Pick<CheckOptions, 'weak' | 'answerOnly' | 'ignoreHints'>;

/**
 * Checks a witness, an AIGER certificate or a QRP proof, told apart by their content.
 * Throws `InputError` if either argument is malformed, and `Stopped` at a limit.
 */
export async function check(
  source: string | Uint8Array | Formula,
  evidence: string | Uint8Array,
  { timeout, signal, ...demands }: CheckOptions = {},
): Promise<CheckResult> {
  const limits = { deadline: deadlineIn(timeout), signal };
  const formula = await formulaOf(source, {}, limits);
  return checkEvidence(formula, readWhole(evidenceReader(), evidence), demands, limits);
}

export async function checkEvidence(
  formula: Formula,
  evidence: Evidence,
  demands: Demands,
  limits: Limits,
): Promise<CheckResult> {
  const { kind } = evidence;
  if (demands.weak && kind !== 'proof')
    throw new OptionError(`only a proof can be weak, and this is a ${kind}`);
  try {
    const [truth, judgement] = await judge(formula, evidence, demands, limits);
    return { ...judgement, kind, answer: `${truth}` };
  } catch (error) {
    if (error instanceof Mismatch) return { ...invalid(error.message), kind };
    throw error;
  }
}

async function judge(
  formula: Formula,
  evidence: Evidence,
  { weak, answerOnly, ignoreHints }: Demands,
  limits: Limits,
): Promise<[truth: boolean, judgement: Judgement]> {
  const meter = new Meter();
  const run = <Result>(task: Task<Result>): Promise<Result> => drive(task, meter, limits);
  switch (evidence.kind) {
    case 'certificate': {
      const strategy = await run(readStrategy(formula, evidence.bytes, meter, { withHints: !ignoreHints }));
      return [strategy.player === EXISTS, await run(checkStrategy(formula, strategy, meter))];
    }
    case 'proof': {
      const proof = await run(proofFrom(formula, evidence.trace, meter));
      return [
        proof.truth,
        await run(checkProof(formula, proof, meter, { weak, labels: evidence.trace.labels })),
      ];
    }
    case 'derivation': {
      const derivation = readWhole(new DerivationReader(formula), evidence.bytes);
      return [derivation.truth, await run(checkDerivation(formula, derivation, meter))];
    }
    case 'witness': {
      // Only this kind needs the solver.
      const { checkAnswer, checkWitness, claimOf } = await import('./witness.js');
      const truth = claimOf(formula, evidence.witness);
      if (answerOnly) return [truth, await checkAnswer(formula, truth, limits)];
      return [truth, await checkWitness(formula, evidence.witness, limits)];
    }
  }
}

/** The question that is left of a certificate for a SAT solver. Throws `Mismatch` if it fails before that. */
export function* questionAbout(formula: Formula, evidence: Evidence, meter: Meter): Task<Question> {
  if (evidence.kind !== 'certificate') {
    throw new OptionError(
      `only a certificate comes down to one SAT question, and this is a ${evidence.kind}`,
    );
  }
  const strategy = yield* readStrategy(formula, evidence.bytes, meter);
  const fault = yield* findIllegalRead(formula, strategy, meter);
  if (fault) throw new Mismatch(fault);
  return questionOf(yield* challengeFor(formula, strategy, meter));
}
