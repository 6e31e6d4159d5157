/** Reads what a solver prints: its answer, and the winning first move. */
import { InputError, pastLimit } from '../work/errors.js';

export interface Witness {
  /** The answer, where the text gives one. */
  readonly truth?: boolean;
  /** Literals as the user writes them. */
  readonly literals: readonly string[];
}

/** Both keep the lists that are made of the text below the size at which V8 aborts. */
const MAX_WORDS = 2 ** 24;
const MAX_JSON_CHARACTERS = 2 ** 26;

const ANSWERS: readonly (readonly [RegExp, boolean | undefined])[] = [
  [/^(s (cnf|qcir) 1\b.*|([rs] )?sat(isfiable)?)$/i, true],
  [/^(s (cnf|qcir) 0\b.*|([rs] )?unsat(isfiable)?)$/i, false],
  [/^(s (cnf|qcir) -1\b.*|([rs] )?(unknown|undef))$/i, undefined],
];

/** Takes `V` lines of one literal or many, bare lines of literals, and the object of `qbf solve --json`. */
export function readWitness(text: string): Witness {
  if (text.trimStart().startsWith('{')) return fromJson(text);
  let truth: boolean | undefined;
  let sawMove = false;
  const literals: string[] = [];
  let line = 0;
  for (const [raw] of text.matchAll(/[^\r\n]*(?:\r\n?|\n|$)/g)) {
    line++;
    const words = raw.trim().split(/\s+/, MAX_WORDS + 1);
    if (words[0] === '' || words[0] === 'c') continue;
    // The cost of a move, from an optimising solver.
    if (words.length === 2 && words[0] === 'o' && /^-?\d+$/.test(words[1])) continue;
    if (literals.length + words.length > MAX_WORDS) throw pastLimit(MAX_WORDS, 'literals', line);
    const joined = words.join(' ');
    const answer = ANSWERS.find(([pattern]) => pattern.test(joined));
    if (answer) {
      if (answer[1] === undefined) throw new InputError('the solver gave no answer', line);
      if (truth === !answer[1]) throw new InputError('the answers contradict each other', line);
      truth = answer[1];
      continue;
    }
    if (words[0] === 'V' || words[0] === 'v') words.shift();
    else if (words[0] === 'p' || !(words.at(-1) === '0' || words.every((word) => /^-?\d+$/.test(word)))) {
      throw new InputError('expected a witness, an AIGER certificate or a QRP proof', line);
    }
    // The value of an integer or an enumeration.
    if (words.length === 3 && words[1] === '=') words.splice(0, 3, words.join(''));
    if (words.at(-1) === '0') words.pop();
    for (const word of words) literals.push(word);
    sawMove = true;
  }
  if (truth === undefined && !sawMove) throw new InputError('the file holds no evidence');
  return { truth, literals };
}

function fromJson(text: string): Witness {
  if (text.length > MAX_JSON_CHARACTERS) throw pastLimit(MAX_JSON_CHARACTERS, 'characters of JSON');
  let result: { answer?: unknown; witness?: unknown };
  try {
    result = JSON.parse(text);
  } catch {
    throw new InputError('the JSON is damaged');
  }
  if (result.answer !== 'true' && result.answer !== 'false')
    throw new InputError('the solver gave no answer');
  const witness = result.witness ?? [];
  if (
    !Array.isArray(witness) ||
    !witness.every((item) => typeof item === 'string' || typeof item === 'number')
  ) {
    throw new InputError('the witness is not a list of literals');
  }
  return { truth: result.answer === 'true', literals: witness.map(String) };
}
