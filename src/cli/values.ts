/** Parsers for the values of command-line options. */
import { InvalidArgumentError } from 'commander';

const SECONDS: Readonly<Record<string, number>> = { '': 1, ms: 0.001, s: 1, m: 60, h: 3600 };
const MEGABYTES: Readonly<Record<string, number>> = { '': 1, m: 1, mb: 1, g: 1024, gb: 1024 };

function parseQuantity(text: string, units: Readonly<Record<string, number>>, examples: string): number {
  const [, amount, unit] = /^(\d+\.?\d*|\.\d+) ?([a-z]{0,2})$/.exec(text.toLowerCase()) ?? [];
  const value = Number(amount) * units[unit];
  if (!(value > 0)) throw new InvalidArgumentError(`Expected a positive amount such as ${examples}.`);
  return value;
}

export function parseSeconds(text: string): number {
  return parseQuantity(text, SECONDS, '10, 2.5, 500ms, 5m or 1h');
}

export function parseMegabytes(text: string): number {
  return parseQuantity(text, MEGABYTES, '2048 (MB) or 2G');
}

/** A parser of whole numbers in `[least, most]`. */
export function wholeNumber(least: number, most = 2 ** 31 - 1): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && +text >= least && +text <= most) return +text;
    throw new InvalidArgumentError(`Expected a whole number from ${least} to ${most}.`);
  };
}

export function parseList(text: string): string[] {
  return text.split(',').map((item) => item.trim());
}

/** Adds one `key=value` to those given before. */
export function collectSetting(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const split = text.indexOf('=');
  if (split < 1) throw new InvalidArgumentError('Expected key=value.');
  return { ...earlier, [text.slice(0, split)]: text.slice(split + 1) };
}

export function collect(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}
