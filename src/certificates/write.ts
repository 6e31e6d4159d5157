/** Evidence as the content of a file: strategies in AIGER, proofs in QRP. */
import { aigerContent, type AigerForm } from '../formats/aiger-writer.js';
import { type Formula, nameOf, ownCount, signedNumber } from '../formula/formula.js';
import { FALSE, TRUE } from '../formula/literal.js';
import { EXISTS } from '../formula/prefix.js';
import { complete, Meter } from '../work/task.js';
import { hintLines } from './hints/format.js';
import type { Proof } from './proof.js';
import type { Strategy } from './strategy.js';
import { vanishedFunctions } from './vanished-functions.js';

/** The name of a certificate's last output, which is 1 for Skolem functions and 0 for Herbrand functions. */
export const RESULT_OUTPUT = 'result';

/**
 * An input for each of the loser's variables and an output for each of the winner's, in prefix order.
 * Those that prenexing took out of the prefix come last.
 */
export function* certificateContent(
  formula: Formula,
  { player, circuit, functions, hints }: Strategy,
  form: AigerForm,
): Generator<string | Uint8Array> {
  const inputs = [];
  const outputs = [];
  for (let variable = 1; variable <= ownCount(formula); variable++) {
    const name = nameOf(formula, variable);
    if (formula.player[variable] === player) outputs.push({ name, edge: functions[variable] });
    else inputs.push({ name, variable });
  }
  const added = complete(vanishedFunctions(formula, { player, circuit, functions }, new Meter()));
  for (const output of added.outputs) outputs.push(output);
  outputs.push({ name: RESULT_OUTPUT, edge: player === EXISTS ? TRUE : FALSE });
  yield* aigerContent(added.circuit, { inputs, outputs }, form);
  if (!hints) return;
  yield 'c';
  yield* hintLines(hints);
}

/** The proof in QRP. It speaks of the clause form, also where the input was a circuit. */
export function* proofLines(
  formula: Formula,
  { truth, starts, literals, parents }: Proof,
): Generator<string> {
  yield `p qrp ${formula.numbers.reduce((a, b) => Math.max(a, b), 0)} ${formula.clauseCount}`;
  for (const { player, first, last } of formula.blocks) {
    yield `${'ea'[player]} ${formula.numbers.subarray(first, last + 1).join(' ')} 0`;
  }
  for (let step = 1; step < starts.length; step++) {
    let line = `${step} `;
    for (let i = starts[step - 1]; i < starts[step]; i++) line += `${signedNumber(formula, literals[i])} `;
    line += '0 ';
    for (let i = 2 * step - 2; i < 2 * step; i++) if (parents[i] !== 0) line += `${parents[i]} `;
    yield `${line}0`;
  }
  yield `r ${truth ? 'SAT' : 'UNSAT'}`;
}
