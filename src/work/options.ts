/** Rows of the options table. An engine or pass declares its own, and reads them with `readOptions`. */
import type { Random } from '../collections/random.js';
import { OptionError } from './errors.js';

export type OptionValue = boolean | number | string;

/** What the user set, by key. */
export type Settings = Readonly<Record<string, OptionValue>>;

export interface Option<Value extends OptionValue = OptionValue> {
  readonly key: string;
  readonly default: Value;
  readonly help: string;
  /** The legal values, for people. */
  readonly range: string;
  /** The value that the text stands for, if it is legal. */
  parse(text: string): Value | undefined;
  /** A legal value for the fuzzer. */
  sample(random: Random): Value;
}

export type OptionGroup = Readonly<Record<string, Option>>;
export type OptionValues<Group extends OptionGroup> = { [Name in keyof Group]: Group[Name]['default'] };

const FLAG_WORDS = new Map([
  ...['true', 'on', 'yes', '1'].map((word) => [word, true] as const),
  ...['false', 'off', 'no', '0'].map((word) => [word, false] as const),
]);

export function flag(key: string, initial: boolean, help: string): Option<boolean> {
  return {
    key,
    default: initial,
    help,
    range: 'true|false',
    parse: (text) => FLAG_WORDS.get(text),
    sample: (random) => random.chance(0.5),
  };
}

export function integer(
  key: string,
  initial: number,
  [low, high]: [number, number],
  help: string,
): Option<number> {
  return {
    key,
    default: initial,
    help,
    range: `${low}..${high}`,
    parse: (text) => (/^\d+$/.test(text) && +text >= low && +text <= high ? +text : undefined),
    // Small values make rare events, such as clean-ups, happen on small formulas.
    sample: (random) => Math.min(high, low + random.below(2 ** random.between(1, 8))),
  };
}

export function choice<const Word extends string>(
  key: string,
  initial: NoInfer<Word>,
  words: readonly Word[],
  help: string,
): Option<Word> {
  return {
    key,
    default: initial,
    help,
    range: words.join('|'),
    parse: (text) => words.find((word) => word === text),
    sample: (random) => random.pick(words),
  };
}

export function parseOption<Value extends OptionValue>(option: Option<Value>, given: OptionValue): Value {
  const value = option.parse(String(given));
  if (value === undefined) throw new OptionError(`${option.key} takes ${option.range}, not '${given}'`);
  return value;
}

export function readOptions<Group extends OptionGroup>(
  group: Group,
  settings: Settings,
): OptionValues<Group> {
  const entries = Object.entries(group).map(([name, option]) => [
    name,
    Object.hasOwn(settings, option.key) ? parseOption(option, settings[option.key]) : option.default,
  ]);
  return Object.fromEntries(entries) as OptionValues<Group>;
}
