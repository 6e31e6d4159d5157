/** Checks a first move. No short proof comes with it, so the rest of the game has to be solved. */
import { invalid, type Judgement, VALID } from '../../certificates/judgement.js';
import { outerPlayerWins } from '../../certificates/verdict.js';
import type { Witness } from '../../formats/witness-reader.js';
import { type Formula, nameOf, outerVariables, variablesByName } from '../../formula/formula.js';
import {
  type Literal,
  negate,
  negative,
  positive,
  type Variable,
  variableOf,
} from '../../formula/literal.js';
import { literalNamed, quoted } from '../../formula/named-literals.js';
import {
  blockSize,
  createPrefix,
  EXISTS,
  FORALL,
  opponent,
  type Player,
  winner,
} from '../../formula/prefix.js';
import { restrict } from '../../formula/restrict.js';
import { spelledOut } from '../../formula/values.js';
import type { Limits } from '../../work/drive.js';
import { OptionError } from '../../work/errors.js';
import { decide } from '../pipeline/decide.js';

const NO_MOVE = 'the answer is right, but no move was given (--answer-only asks for none)';

/** A move without an answer claims that its player wins. */
export function claimOf(formula: Formula, { truth }: Witness): boolean {
  return truth ?? formula.blocks.at(0)?.player !== FORALL;
}

export async function checkAnswer(formula: Formula, truth: boolean, limits: Limits): Promise<Judgement> {
  return (await decide(formula, {}, limits)).truth === truth ? VALID : invalid(`the formula is ${!truth}`);
}

export async function checkWitness(formula: Formula, witness: Witness, limits: Limits): Promise<Judgement> {
  const truth = claimOf(formula, witness);
  const move = readMove(formula, witness, winner(truth));
  if (typeof move === 'string') return invalid(move);
  const outer = outerPlayerWins(formula, truth) ? outerVariables(formula) : [];
  const leftOut = outer.filter((variable) => !move.has(positive(variable)) && !move.has(negative(variable)));
  let rest = move.size > 0 ? restrict(formula, move) : formula;
  if (leftOut.length > 0) rest = handOver(rest, outer.length);
  if ((await decide(rest, {}, limits)).truth === truth) return VALID;
  if (outer.length + move.size === 0) return invalid(`the formula is ${!truth}`);
  if (move.size === 0) {
    const answer = await checkAnswer(formula, truth, limits);
    return answer.valid ? invalid(NO_MOVE) : answer;
  }
  const proviso = `, for some value of what it leaves out (${leftOut.length} of ${outer.length} variables)`;
  return invalid(`the formula is ${!truth} after this move${leftOut.length > 0 ? proviso : ''}`);
}

/** The literals, or why they are no first move of the player. */
function readMove(formula: Formula, witness: Witness, player: Player): Set<Literal> | string {
  const variables = variablesByName(formula);
  const reply = firstReply(formula, opponent(player));
  const move = new Set<Literal>();
  let texts;
  try {
    texts = spelledOut(formula, witness.literals).map(String);
  } catch (error) {
    if (error instanceof OptionError) return error.message;
    throw error;
  }
  for (const text of texts) {
    const literal = literalNamed(variables, text);
    if (literal === undefined) return `the formula has no variable ${quoted(text)}`;
    const name = nameOf(formula, variableOf(literal));
    if (formula.player[variableOf(literal)] !== player) return `${name} belongs to the loser`;
    if (variableOf(literal) > reply) return `${name} is not in the outermost block`;
    if (move.has(negate(literal))) return `it sets ${name} both ways`;
    move.add(literal);
  }
  return move;
}

/** The player's first variable that is left in a reduced clause. DepQBF joins the blocks around idle ones. */
function firstReply(formula: Formula, player: Player): Variable {
  const { starts, literals } = formula;
  let first = Infinity;
  for (let clause = 0; clause < formula.clauseCount; clause++) {
    let earliest = Infinity;
    let lastExistential = 0;
    for (let i = starts[clause]; i < starts[clause + 1]; i++) {
      const variable = variableOf(literals[i]);
      if (formula.player[variable] === player) earliest = Math.min(earliest, variable);
      if (formula.player[variable] === EXISTS) lastExistential = Math.max(lastExistential, variable);
    }
    if (earliest <= lastExistential) first = Math.min(first, earliest);
  }
  return first;
}

/** Gives the first `count` variables to the other player: a move must win however it is completed. */
function handOver(formula: Formula, count: number): Formula {
  const runs = formula.blocks.map((block) => ({ player: block.player, size: blockSize(block) }));
  runs[0].size -= count;
  const prefix = createPrefix([{ player: opponent(runs[0].player), size: count }, ...runs]);
  return { ...formula, ...prefix, circuit: undefined };
}
