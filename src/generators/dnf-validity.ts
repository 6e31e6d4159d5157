/**
 * Three encodings of DNF validity with few existentials (Grigorjew and Lampis, "d-QBF with Few Existential
 * Variables Revisited"). In each, the existential player selects a term, and must then show it true.
 */
import { FORALL } from '../formula/prefix.js';
import { InputError } from '../work/errors.js';
import { choice, integer } from '../work/options.js';
import {
  bitsFor,
  checkSize,
  type Clause,
  defineGenerator,
  differsFrom,
  Draft,
  range,
  signedClauses,
  splitClause,
} from './generator.js';

type Term = readonly number[];

/** Each of `slots` holds a term, with repeats if need be, whose literals are true unless the slot has an excuse. */
function* guarded(
  terms: readonly Term[],
  slots: number,
  excuses: (slot: number) => number[],
): Generator<Clause> {
  checkSize(slots * (1 + excuses(0).length));
  for (let slot = 0; slot < slots; slot++) {
    for (const literal of terms[slot % terms.length]) yield [literal, ...excuses(slot)];
  }
}

function selectInBinary(terms: readonly Term[], draft: Draft): Generator<Clause> {
  const selector = draft.exists(bitsFor(terms.length));
  return guarded(terms, 2 ** selector.length, (slot) => differsFrom(selector, slot));
}

/** A slot is selected by one true bit in each of `length - 1` rows. */
function* selectByRows(terms: readonly Term[], length: number, draft: Draft): Generator<Clause> {
  let side = 1;
  while (side ** (length - 1) < terms.length) side++;
  const rows = range(length - 1).map(() => draft.exists(side));
  const excuses = (slot: number): number[] =>
    rows.map((row, digit) => -row[Math.floor(slot / side ** digit) % side]);
  yield* guarded(terms, side ** rows.length, excuses);
  for (const row of rows) yield* splitClause(row, length, draft);
}

/**
 * The universal player spells out the two halves of a binary selector in unary. What is left is a smaller DNF,
 * which says that the escape is not used, or that the spelling is wrong.
 */
function* selectThroughOpponent(terms: readonly Term[], rounds: number, draft: Draft): Generator<Clause> {
  for (let round = 0; round < rounds; round++) {
    const halfBits = Math.ceil(bitsFor(terms.length) / 2);
    const side = 2 ** halfBits;
    const halves = [draft.exists(halfBits), draft.exists(halfBits)];
    const rows = [draft.forall(side), draft.forall(side)];
    const [escape] = draft.exists(1);
    yield* guarded(terms, side * side, (slot) => [-rows[0][slot >> halfBits], -rows[1][slot % side], escape]);
    const misspellings = rows.flatMap((row, half) =>
      row.flatMap((bit, value) => differsFrom(halves[half], value).map((literal) => [bit, literal])),
    );
    terms = [[-escape], ...misspellings];
  }
  yield* selectByRows(terms, 4, draft);
}

export const dnfValidity = defineGenerator({
  name: 'few-exists',
  summary: 'true if the input CNF is unsatisfiable; few existentials',
  input: { kind: 'formula', help: 'a CNF, whose negation is the DNF' },
  parameters: {
    mode: choice('mode', 'log', ['log', 'arity4', 'two-block'], 'the encoding'),
    length: integer('clause-length', 3, [3, 16], 'two-block: the longest clause'),
    rounds: integer('rounds', 1, [1, 8], 'arity4: rounds of shrinking the DNF'),
  },
  *generate({ mode, length, rounds }, { meter, formula }) {
    const cnf = formula!;
    if (cnf.blocks.some(({ player }) => player === FORALL))
      throw new InputError('the CNF must have no universals');
    checkSize(cnf.literals.length);
    const draft = new Draft();
    draft.forall(cnf.variableCount);
    const terms: Term[] = [];
    for (const clause of signedClauses(cnf)) {
      terms.push(clause.map((literal) => -literal));
      if (meter.spend(30 + 5 * clause.length)) yield;
    }
    const encodings = {
      log: () => selectInBinary(terms, draft),
      arity4: () => selectThroughOpponent(terms, rounds, draft),
      'two-block': () => selectByRows(terms, length, draft),
    };
    const clauses = terms.length === 0 ? [[]] : encodings[mode]();
    return { answer: 'the opposite of that of the input', formula: yield* draft.finish(clauses, meter) };
  },
});
