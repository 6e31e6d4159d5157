/** Which moves still win after a history. */
import { sizeOf, type Value, type Values } from '../formula/domain.js';
import { type Literal, type Variable, variableOf } from '../formula/literal.js';
import { literalNamed, type NamedLiteral, quoted } from '../formula/named-literals.js';
import { spelledOut, type UserVariable, userVariablesOf } from '../formula/values.js';
import { OptionError } from '../work/errors.js';
import {
  type Board,
  type LiteralBase,
  playerName,
  type PlayerName,
  valueIn,
  variableAfter,
  wordOf,
} from './base.js';
import { compiledGuide, type Guide } from './guide.js';

/** As many as an enumeration can have. */
const MOST_LISTED = 2 ** 12;

export interface Moves {
  /** Who wins the formula. */
  readonly winner: PlayerName;
  /** The move of the history that threw the win away, if one did. */
  readonly lostBy?: string;
  /** Missing once the win is lost or every variable is set. */
  readonly next?: { readonly variable: string; readonly player: PlayerName };
  /** The moves of the next variable after which the winner still wins, such as `-x` or `take=2`. At the loser's turn, all. */
  readonly moves: readonly string[];
  /** The same moves by name, for `valueOf`, where the game has integers or enumerations. */
  readonly values?: readonly Values[];
  /** Present if there are more than the 4096 moves that are listed. */
  readonly truncated?: true;
}

export function movesAfter(base: LiteralBase, given: Iterable<NamedLiteral>): Moves {
  return guidedMoves(compiledGuide(base), given);
}

export function guidedMoves(guide: Guide, given: Iterable<NamedLiteral>): Moves {
  const { board } = guide;
  const history = readHistory(board, given);
  const winner = playerName(guide.winner);
  const none = { moves: [], ...(board.domains && { values: [] }) };
  const mistake = guide.mistakeIn(history);
  if (mistake) return { winner, lostBy: wordAt(board, history, variableOf(mistake)), ...none };
  if (history.length === board.variableCount) return { winner, ...none };
  const variable = variableAfter(board, history.length);
  const player = board.player[history.length + 1];
  const found = player === guide.winner ? winningValues(guide, history, variable) : firstValues(variable);
  const listed = found.slice(0, MOST_LISTED);
  return {
    winner,
    next: { variable: variable.name, player: playerName(player) },
    moves: listed.map((value) => wordOf(variable.name, value)),
    ...(board.domains && { values: listed.map((value) => ({ [variable.name]: value })) }),
    ...(found.length > MOST_LISTED && { truncated: true }),
  };
}

/** The move that sets this bit, or the bit alone if the history ends inside its variable. */
function wordAt(board: Board, history: readonly Literal[], bit: Variable): string {
  const [whole] = userVariablesOf(board, [bit]);
  const variable = whole.bits.at(-1)! <= history.length ? whole : { name: board.names[bit], bits: [bit] };
  return wordOf(variable.name, valueIn(variable, history));
}

function firstValues({ domain }: UserVariable): Value[] {
  if (!domain) return [false, true];
  if ('labels' in domain) return [...domain.labels];
  return Array.from({ length: Math.min(sizeOf(domain), MOST_LISTED + 1) }, (_, index) => domain.low + index);
}

/** In the order of the domain. No choice of a bit is a dead end, so the work follows the number of values found. */
function winningValues(guide: Guide, start: readonly Literal[], variable: UserVariable): Value[] {
  const history = [...start];
  const found = new Set<Value>();
  const pending = guide.allowedAfter(history).reverse();
  while (pending.length > 0 && found.size <= MOST_LISTED) {
    const literal = pending.pop()!;
    history.length = variableOf(literal) - 1;
    history.push(literal);
    if (history.length === variable.bits.at(-1)) found.add(valueIn(variable, history));
    else pending.push(...guide.allowedAfter(history).reverse());
  }
  const { domain } = variable;
  if (domain && 'labels' in domain) return domain.labels.filter((label) => found.has(label));
  return [...found].sort((a, b) => Number(a) - Number(b));
}

/** A history sets the first variables of the prefix, in any order within a block. */
function readHistory(board: Board, given: Iterable<NamedLiteral>): Literal[] {
  const { names, depth } = board;
  const nameOf = (bit: Variable): string => userVariablesOf(board, [bit])[0].name;
  const variables = new Map(names.slice(1).map((name, index) => [name, index + 1]));
  const illegal = (why: string): OptionError => new OptionError(`illegal history: ${why}`);
  const history = new Map<Variable, Literal>();
  let previous = 0;
  for (const text of spelledOut(board, given)) {
    const literal = literalNamed(variables, text);
    if (literal === undefined) throw illegal(`there is no variable ${quoted(text)}`);
    const variable = variableOf(literal);
    if (history.has(variable)) throw illegal(`${nameOf(variable)} is set twice`);
    if (depth[variable] < depth[previous])
      throw illegal(`${nameOf(variable)} must be set before ${nameOf(previous)}`);
    history.set(variable, literal);
    previous = variable;
  }
  return Array.from({ length: history.size }, (_, index) => {
    const literal = history.get(index + 1);
    if (literal === undefined) throw illegal(`it skips ${nameOf(index + 1)}`);
    return literal;
  });
}
