/** What `--minimize` and `--maximize` weigh: from the user's terms to positive penalties on literals. */
import { type Formula, outerVariables, variablesByName } from '../../formula/formula.js';
import { isNegative, type Literal, literalOf, type Variable, variableOf } from '../../formula/literal.js';
import { literalNamed, type NamedLiteral, quoted } from '../../formula/named-literals.js';
import { variableNamed } from '../../formula/values.js';
import { described, isList } from '../../work/arguments.js';
import { OptionError } from '../../work/errors.js';

/** Text such as `1 -2 3*x`, or a list of literals and of pairs of a weight and a literal. */
export type Terms = string | Iterable<NamedLiteral | readonly [weight: number, literal: NamedLiteral]>;

export interface Penalty {
  readonly literal: Literal;
  readonly weight: number;
}

/** The less penalty a move has, the better it is. The user's cost is `offset + unit * penalty`. */
export interface Objective {
  /** At most one for each variable. */
  readonly penalties: readonly Penalty[];
  readonly offset: number;
  readonly unit: number;
}

type Term = readonly [weight: number, literal: string];

/** Sums and differences of such weights are exact. */
const MOST_WEIGHT = 2 ** 52;

/** Checks all that can be checked without the formula. */
export function readTerms(given: Terms): Term[] {
  if (typeof given !== 'string' && !isList(given))
    throw new OptionError(`the terms to weigh come as text or in a list, not as ${described(given)}`);
  const items = typeof given === 'string' ? wordsOf(given) : [...given];
  if (items.length === 0) throw new OptionError('there is no term to weigh');
  return items.map((item): Term => {
    const parts: readonly unknown[] = Array.isArray(item) ? item : String(item).split('*');
    const [weight, literal] = parts.length === 1 ? [1, parts[0]] : parts;
    if (parts.length > 2 || !/^[-+]?\d+$/.test(String(weight)) || !literal)
      throw new OptionError(
        `${quoted(String(item))} is no term: write LITERAL or WEIGHT*LITERAL, with a whole weight`,
      );
    return [Number(weight), String(literal).replace(/^[!~¬]/, '-')];
  });
}

function wordsOf(text: string): string[] {
  const plain = text
    .replace(/#.*/g, '')
    .split('*')
    .map((piece) => piece.trim())
    .join('*');
  const words = plain.match(/(?:\[[^[\]]*\]|[^\s,+]){1,5000}/g) ?? [];
  // Those who know DIMACS end a list with 0.
  return words.at(-1) === '0' ? words.slice(0, -1) : words;
}

export function objectiveOf(
  formula: Formula,
  terms: readonly Term[],
  sense: 'minimize' | 'maximize',
): Objective {
  const variables = variablesByName(formula);
  const outerCount = outerVariables(formula).length;
  /** By variable: what it adds to the cost by being true. */
  const gains = new Map<Variable, number>();
  let offset = 0;
  let total = 0;
  for (const [weight, name] of terms) {
    const { constant, factors } = linearForm(formula, variables, name);
    for (const [variable, factor] of factors) {
      if (variable > outerCount)
        throw new OptionError(
          `${quoted(name)} is not in the outermost block, so a first move does not set it`,
        );
      gains.set(variable, (gains.get(variable) ?? 0) + weight * factor);
      total += Math.abs(weight * factor);
    }
    offset += weight * constant;
    total += Math.abs(weight * constant);
  }
  if (total > MOST_WEIGHT) throw new OptionError('the weights add up to more than 2^52, which is the limit');

  const size = [...gains.values()].map(Math.abs).reduce(greatestDivisor) || 1;
  const unit = sense === 'minimize' ? size : -size;
  const penalties: Penalty[] = [];
  for (const [variable, gain] of gains) {
    if (gain / unit < 0) offset += gain;
    if (gain !== 0)
      penalties.push({ literal: literalOf(variable, gain / unit > 0), weight: Math.abs(gain / unit) });
  }
  return { penalties, offset, unit };
}

/** A literal's truth or an integer's value, as a constant plus a factor for each true variable. */
function linearForm(
  formula: Formula,
  variables: ReadonlyMap<string, Variable>,
  name: string,
): { constant: number; factors: [Variable, number][] } {
  const literal = literalNamed(variables, name);
  if (literal)
    return { constant: +isNegative(literal), factors: [[variableOf(literal), isNegative(literal) ? -1 : 1]] };
  const sign = name.startsWith('-') ? -1 : 1;
  const { domain, bits = [] } = variableNamed(formula, name.replace(/^-|=.*/g, '')) ?? {};
  if (!domain) throw new OptionError(`the formula has no variable ${quoted(name)}`);
  if ('labels' in domain || name.includes('='))
    throw new OptionError(
      `${quoted(name)} is no literal and no integer: weigh a variable that the formula defines from it`,
    );
  return { constant: sign * domain.low, factors: bits.map((bit, place) => [bit, sign * 2 ** place]) };
}

function greatestDivisor(a: number, b: number): number {
  while (b > 0) [a, b] = [b, a % b];
  return a;
}
