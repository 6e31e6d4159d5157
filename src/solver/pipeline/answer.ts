/** From the user's options to the answer as they see it, with its evidence checked where they ask for that. */
import type { Judgement } from '../../certificates/judgement.js';
import { firstMove } from '../../certificates/strategy.js';
import { outerPlayerWins } from '../../certificates/verdict.js';
import { SEARCH_OPTIONS } from '../../engines/core/search/options.js';
import type { Values } from '../../formula/domain.js';
import { type Formula, outerVariables, signedNumber } from '../../formula/formula.js';
import { type Literal, literalOf, positive } from '../../formula/literal.js';
import { EXISTS, prefixShape } from '../../formula/prefix.js';
import { valuesOf, wordsOf } from '../../formula/values.js';
import type { Goal, Stats } from '../../work/context.js';
import { drive, type Limits } from '../../work/drive.js';
import { OptionError, type Stopped, type StopReason, VerificationError } from '../../work/errors.js';
import { parseOption } from '../../work/options.js';
import { Meter } from '../../work/task.js';
import type { Decision } from './lane.js';
import { createRequest, type Request } from './request.js';
import { decide, type Host } from './decide.js';

/** How to solve, and what must come with the answer. */
export interface Wishes {
  /** `auto` by default. */
  readonly engine?: string;
  readonly threads?: number;
  readonly seed?: number;
  readonly preprocess?: boolean;
  /** Preprocess with just these passes. */
  readonly passes?: readonly string[];
  /** Rows of the options table. */
  readonly set?: Readonly<Record<string, boolean | number | string>>;
  readonly witness?: boolean;
  readonly certificate?: boolean;
  readonly proof?: boolean;
  /** Keep the proof free of long-distance steps, for checkers such as QRPcheck. It may be far longer. */
  readonly plainResolution?: boolean;
  /** Check the evidence before the answer is given. With no other evidence asked for, a certificate is made. */
  readonly verify?: boolean;
}

/** Signed numbers, or where the formula has names, strings such as `-x` and `move=4`. */
export type Witness = (number | string)[];

/** What `qbf solve --json` prints. */
export interface Answer {
  answer: 'true' | 'false' | 'unknown';
  /** The answer as a boolean, and absent if it is unknown. Test this one: the string `'false'` is truthy. */
  truth?: boolean;
  /** Why the answer is unknown, as a word and as a sentence. */
  reason?: StopReason;
  message?: string;
  seconds: number;
  /** The engine that answered, or `preprocess`. */
  engine?: string;
  /** The winning first move, if it was asked for and the player of the outermost block wins. */
  witness?: Witness;
  /** The same move by name, where the formula has names. */
  values?: Values;
  verified?: true;
  stats: Stats;
  /** Present once the formula has been read. */
  formula?: { variables: number; clauses: number; blocks: number; prefix: string };
}

/** The runs that the wishes need: a proof and a certificate come from one each. Throws `OptionError`. */
export function requestsFor(wishes: Wishes): Request[] {
  const goals: Goal[] = [];
  // A proof does not vouch for a witness, but a certificate holds one.
  if (wishes.certificate || (wishes.verify && (wishes.witness || !wishes.proof))) goals.push('strategy');
  if (wishes.proof) goals.push('proof');
  if (goals.length === 0) goals.push(wishes.witness ? 'move' : 'truth');
  const proofSettings = wishes.plainResolution ? plainSettings(wishes) : wishes.set;
  return goals.map((goal) =>
    createRequest({ ...wishes, goal, settings: goal === 'proof' ? proofSettings : wishes.set }),
  );
}

function plainSettings({ proof, engine, set }: Wishes): Wishes['set'] {
  if (!proof) throw new OptionError('plain resolution is a kind of proof: ask for a proof too');
  if (engine === 'gates')
    throw new OptionError('engine gates has a calculus of its own, and no plain resolution');
  const { longDistance } = SEARCH_OPTIONS;
  if (set?.[longDistance.key] !== undefined && parseOption(longDistance, set[longDistance.key]))
    throw new OptionError(`plain resolution cannot be combined with ${longDistance.key}`);
  return { ...set, [longDistance.key]: false };
}

/** Throws `Stopped` if there is no answer. */
export async function fulfil(
  formula: Formula,
  wishes: Wishes,
  limits: Limits,
  host: Host,
): Promise<Decision> {
  const [request, second] = requestsFor(wishes);
  const run = async (one: Request): Promise<Decision> => {
    if (one.goal !== 'proof' || !wishes.plainResolution) return decide(formula, one, limits, host);
    return (await import('./plain-resolution.js')).decidePlainly(formula, one, limits, host);
  };
  let decision = await run(request);
  if (second) {
    const { truth, proof, derivation } = await run(second);
    if (truth !== decision.truth) throw new Error('the proof and the certificate contradict each other');
    decision = { ...decision, proof, derivation };
  }
  if (wishes.certificate && decision.strategy) {
    const { budgetAfter, simplify } = await import('../../certificates/simplify.js');
    const meter = new Meter();
    const task = simplify(formula, decision.strategy, budgetAfter(host.stats ?? {}), meter);
    decision = { ...decision, strategy: await drive(task, meter, limits) };
  }
  if (wishes.verify) await verify(formula, decision, limits);
  return decision;
}

async function verify(
  formula: Formula,
  { truth, strategy, proof, derivation }: Decision,
  limits: Limits,
): Promise<void> {
  const meter = new Meter();
  const demand = (judgement: Judgement, claim: boolean): void => {
    if (!judgement.valid) throw new VerificationError(`the evidence is invalid: ${judgement.reason}`);
    if (claim !== truth) throw new VerificationError('the evidence is for the other answer');
  };
  if (!strategy && !proof && !derivation) throw new VerificationError('the engine gave no evidence');
  if (strategy) {
    const { checkStrategy } = await import('../../certificates/check-strategy.js');
    demand(await drive(checkStrategy(formula, strategy, meter), meter, limits), strategy.player === EXISTS);
  }
  if (proof) {
    const { checkProof } = await import('../../certificates/check-proof.js');
    demand(await drive(checkProof(formula, proof, meter), meter, limits), proof.truth);
  }
  if (derivation) {
    const { checkDerivation } = await import('../../certificates/check-derivation.js');
    demand(await drive(checkDerivation(formula, derivation, meter), meter, limits), derivation.truth);
  }
}

/** A literal for each variable that a witness names. What the move leaves open is false. */
export function wholeMove(formula: Formula, move: readonly Literal[]): Literal[] {
  const played = new Set(move);
  return outerVariables(formula).map((variable) => literalOf(variable, played.has(positive(variable))));
}

export function witnessOf(formula: Formula, move: readonly Literal[]): Witness {
  const whole = wholeMove(formula, move);
  return formula.names ? wordsOf(formula, whole) : whole.map((literal) => signedNumber(formula, literal));
}

export function answerOf(
  formula: Formula,
  decision: Decision,
  wishes: Wishes,
  stats: Stats,
  seconds: number,
): Answer {
  const { truth, engine, strategy } = decision;
  const answer: Answer = { answer: `${truth}`, truth, seconds, engine, stats, formula: sizesOf(formula) };
  if (wishes.witness && outerPlayerWins(formula, truth)) {
    const move = strategy ? firstMove(formula, strategy) : decision.move;
    if (!move) throw new Error(`${engine} gave no move`);
    answer.witness = witnessOf(formula, move);
    if (formula.names) answer.values = valuesOf(formula, wholeMove(formula, move));
  }
  if (wishes.verify) answer.verified = true;
  return answer;
}

export function noAnswer(formula: Formula | undefined, stop: Stopped, stats: Stats, seconds: number): Answer {
  const { reason, message } = stop;
  return { answer: 'unknown', reason, message, seconds, stats, formula: formula && sizesOf(formula) };
}

function sizesOf(formula: Formula): Answer['formula'] {
  return { ...formula.declared, blocks: formula.blocks.length, prefix: prefixShape(formula) };
}
