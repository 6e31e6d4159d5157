/** Checks a first move. No short proof comes with it, so the rest of the game has to be solved. */
import { invalid, type Judgement, VALID } from '../certificates/judgement.js';
import { outerPlayerWins } from '../certificates/verdict.js';
import type { Witness } from '../formats/witness-reader.js';
import { type Formula, nameOf, outerVariables, variablesByName } from '../formula/formula.js';
import { type Literal, negate, variableOf } from '../formula/literal.js';
import { literalNamed, quoted } from '../formula/named-literals.js';
import { blockSize, createPrefix, FORALL, opponent } from '../formula/prefix.js';
import { restrict } from '../formula/restrict.js';
import type { Limits } from '../work/drive.js';
import { decide } from './solve.js';

/** A move without an answer claims that its player wins. */
export function claimOf(formula: Formula, { truth }: Witness): boolean {
  return truth ?? formula.blocks.at(0)?.player !== FORALL;
}

export async function checkWitness(formula: Formula, witness: Witness, limits: Limits): Promise<Judgement> {
  const truth = claimOf(formula, witness);
  if (!outerPlayerWins(formula, truth)) {
    if (witness.literals.length > 0)
      return invalid('it gives a first move, but its answer says that the first player loses');
    return (await decide(formula, {}, limits)).truth === truth ? VALID : invalid(`the formula is ${!truth}`);
  }
  const outerCount = outerVariables(formula).length;
  const variables = variablesByName(formula);
  const move = new Set<Literal>();
  for (const text of witness.literals) {
    const literal = literalNamed(variables, text);
    if (literal === undefined) return invalid(`the formula has no variable ${quoted(text)}`);
    const name = nameOf(formula, variableOf(literal));
    if (variableOf(literal) > outerCount) return invalid(`${name} is not in the outermost block`);
    if (move.has(negate(literal))) return invalid(`it sets ${name} both ways`);
    move.add(literal);
  }
  const leftOut = outerCount - move.size;
  const rest = restrict(formula, move);
  if ((await decide(leftOut > 0 ? handOver(rest, outerCount) : rest, {}, limits)).truth === truth)
    return VALID;
  const proviso =
    leftOut > 0 ? `, for some value of what it leaves out (${leftOut} of ${outerCount} variables)` : '';
  return invalid(`the formula is ${!truth} after this move${proviso}`);
}

/** Gives the first `count` variables to the other player: a move must win however it is completed. */
function handOver(formula: Formula, count: number): Formula {
  const runs = formula.blocks.map((block) => ({ player: block.player, size: blockSize(block) }));
  runs[0].size -= count;
  return { ...formula, ...createPrefix([{ player: opponent(runs[0].player), size: count }, ...runs]) };
}
