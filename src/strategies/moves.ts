/** Which moves still win after a history. Each answer follows one path in each of two diagrams. */
import { type Literal, negative, positive, TRUE, type Variable, variableOf } from '../formula/literal.js';
import { literalNamed, type NamedLiteral, quoted } from '../formula/named-literals.js';
import { InputError, OptionError } from '../work/errors.js';
import { after, type Board, type LiteralBase, playerName, type PlayerName, showLiteral } from './base.js';

export interface Moves {
  /** Who wins the formula. */
  readonly winner: PlayerName;
  /** The literal of the history that threw the win away, if one did. */
  readonly lostBy?: string;
  /** Missing once the win is lost or every variable is set. */
  readonly next?: { readonly variable: string; readonly player: PlayerName };
  /** The literals of the next variable after which the winner still wins. At the loser's turn these are both. */
  readonly moves: readonly string[];
}

/** The literals of the next variable that keep the win, false first. The history must have kept it. */
export function allowedAfter({ bdd, guards }: LiteralBase, history: readonly Literal[]): Literal[] {
  const variable = history.length + 1;
  const allowed = [negative(variable), positive(variable)].filter(
    (literal) => after(bdd, guards[literal], history) === TRUE,
  );
  if (allowed.length === 0) throw new InputError('the literal base is damaged: it leads to a dead end');
  return allowed;
}

export function movesAfter(base: LiteralBase, given: Iterable<NamedLiteral>): Moves {
  const history = readHistory(base, given);
  const winner = playerName(base.winner);
  const mistake = history.find((literal) => after(base.bdd, base.guards[literal], history) !== TRUE);
  if (mistake) return { winner, lostBy: showLiteral(base, mistake), moves: [] };
  if (history.length === base.variableCount) return { winner, moves: [] };
  const variable = history.length + 1;
  return {
    winner,
    next: { variable: base.names[variable], player: playerName(base.player[variable]) },
    moves: allowedAfter(base, history).map((literal) => showLiteral(base, literal)),
  };
}

/** A history sets the first variables of the prefix, in any order within a block. */
function readHistory(board: Board, given: Iterable<NamedLiteral>): Literal[] {
  const { names, depth } = board;
  const variables = new Map(names.slice(1).map((name, index) => [name, index + 1]));
  const illegal = (why: string): OptionError => new OptionError(`illegal history: ${why}`);
  const history = new Map<Variable, Literal>();
  let previous = 0;
  for (const text of given) {
    const literal = literalNamed(variables, text);
    if (literal === undefined) throw illegal(`there is no variable ${quoted(text)}`);
    const variable = variableOf(literal);
    if (history.has(variable)) throw illegal(`${names[variable]} is set twice`);
    if (depth[variable] < depth[previous])
      throw illegal(`${names[variable]} must be set before ${names[previous]}`);
    history.set(variable, literal);
    previous = variable;
  }
  return Array.from({ length: history.size }, (_, index) => {
    const literal = history.get(index + 1);
    if (literal === undefined) throw illegal(`it skips ${names[index + 1]}`);
    return literal;
  });
}
