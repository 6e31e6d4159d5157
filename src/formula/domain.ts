/** The values that a variable may take, and how its bits spell them. */
import { described } from '../work/arguments.js';
import { InputError, pastLimit } from '../work/errors.js';

export const MAX_LABELS = 2 ** 12;

/** The integers `low .. high`, or the labels of an enumeration. A Boolean variable has no domain. */
export type Domain = { readonly low: number; readonly high: number } | { readonly labels: readonly string[] };

export type Value = boolean | number | string;

/** By the name of a variable, such as `move` or `cell[1][2]`. */
export type Values = Record<string, Value>;

export function integerDomain(name: string, low: number, high: number): Domain {
  if (![low, high].every(Number.isInteger))
    throw new InputError(
      `the bounds of ${name} are whole numbers, not ${described(low)} and ${described(high)}`,
    );
  if (![low, high, high - low + 1].every(Number.isSafeInteger))
    throw new InputError(`the range of ${name} reaches past 2^53, which is the limit`);
  if (low > high) throw new InputError(`${name} has no value: its range ${low}..${high} is empty`);
  return { low, high };
}

export function labelDomain(name: string, labels: readonly string[]): Domain {
  if (labels.length === 0) throw new InputError(`${name} has no value: it needs a label`);
  if (labels.length > MAX_LABELS) throw pastLimit(MAX_LABELS, 'labels in one enumeration');
  const seen = new Set<string>();
  for (const label of labels) {
    if (typeof label !== 'string' || !/^[^=\s\p{C}]+$/u.test(label))
      throw new InputError(`${described(label)} cannot be a label of ${name}: a label is one word`);
    if (seen.has(label)) throw new InputError(`${name} has the label ${label} twice`);
    seen.add(label);
  }
  return { labels };
}

export function sizeOf(domain: Domain): number {
  return 'labels' in domain ? domain.labels.length : domain.high - domain.low + 1;
}

/** The bits, lowest first, spell the position of the value in the domain. Even a lone value has one. */
export function bitNames(name: string, domain: Domain): string[] {
  return Array.from((sizeOf(domain) - 1).toString(2), (_, place) => `${name}.${place}`);
}

/** Bits past the end count as the last value. A winner plays them only where the variable no longer matters. */
export function valueOfBits(domain: Domain, bits: readonly boolean[]): number | string {
  const spelled = bits.reduceRight((sum, bit) => 2 * sum + Number(bit), 0);
  const position = Math.min(spelled, sizeOf(domain) - 1);
  return 'labels' in domain ? domain.labels[position] : domain.low + position;
}

/** Nothing is returned for a value outside the domain. An integer may come as text. */
export function bitsOfValue(domain: Domain, value: Value): boolean[] | undefined {
  const text = String(value);
  const position =
    'labels' in domain ? domain.labels.indexOf(text) : /^-?\d+$/.test(text) ? +text - domain.low : -1;
  if (position < 0 || position >= sizeOf(domain)) return undefined;
  return bitNames('', domain).map((_, place) => Math.floor(position / 2 ** place) % 2 === 1);
}

/** As the infix language writes it: `1..4` or `{red, green}`. */
export function showDomain(domain: Domain | undefined): string {
  if (!domain) return '{false, true}';
  return 'labels' in domain ? `{${domain.labels.join(', ')}}` : `${domain.low}..${domain.high}`;
}
