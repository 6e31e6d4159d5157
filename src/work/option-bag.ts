/** Checks the object of options that a library function takes last. */
import { described, isList, type OnWarning, warn, warnOfExtra } from './arguments.js';
import { OptionError } from './errors.js';
import { nearest } from './nearest.js';

/** A list of words allows just those. `any` leaves the value to the code that reads it. */
export type OptionKind =
  'boolean' | 'number' | 'function' | 'signal' | 'list' | 'record' | 'any' | readonly string[];
export type OptionTable<Options> = { readonly [Key in keyof Options]-?: OptionKind };

export const LIMIT_OPTIONS = { timeout: 'number', signal: 'signal' } as const;

/**
 * The options as they are plainly meant. `given` holds the caller's arguments from the options on.
 * An unknown key only warns: a program may well keep its own settings in the same object.
 */
export function optionsOf<Options extends object>(
  caller: string,
  [options, ...extra]: readonly [Options?, ...unknown[]],
  table: OptionTable<NoInfer<Options>>,
): Options {
  const isCallback = typeof options === 'number' && isList(extra[0]);
  if (!isCallback) warnOfExtra(caller, extra);
  if (options === undefined || options === null || isCallback) return {} as Options;
  if (isSignal(options) && 'signal' in table) return { signal: options } as Options;
  if (typeof options !== 'object' || Array.isArray(options)) {
    warn(`${caller} ignores ${described(options)}: its options come in an object`);
    return {} as Options;
  }
  const given = recordOf(options) as Record<string, unknown> & { onWarning?: OnWarning };
  const keys = Object.keys(table);
  for (const key of Object.keys(given)) {
    if (keys.includes(key) || given[key] === undefined) continue;
    const meant = nearest(key, keys);
    const hint = meant ? `did you mean '${meant}'?` : `it takes ${keys.join(', ')}`;
    warn(`${caller} has no option ${described(key)}: ${hint}`, given.onWarning);
  }
  const read: Record<string, unknown> = {};
  for (const [key, kind] of Object.entries<OptionKind>(table)) {
    const value = given[key];
    if (value === undefined || value === null) continue;
    const complaint = (wanted: string): string =>
      `the option ${key} of ${caller} takes ${wanted}, not ${described(value)}`;
    read[key] = valueOf(value, kind, complaint, given.onWarning);
  }
  return read as Options;
}

function valueOf(
  value: unknown,
  kind: OptionKind,
  complaint: (wanted: string) => string,
  onWarning?: OnWarning,
): unknown {
  const doubt = (wanted: string): void => warn(complaint(wanted), onWarning);
  switch (kind) {
    case 'boolean':
      if (value === 'true' || value === 'false') return value === 'true';
      if (typeof value !== 'boolean' && value !== 0 && value !== 1) doubt('true or false');
      return value;
    case 'number': {
      const number = typeof value === 'string' && value.trim() !== '' ? Number(value) : value;
      if (typeof number === 'number' && !Number.isNaN(number)) return number;
      doubt('a number');
      return value;
    }
    case 'function':
      if (typeof value === 'function') return value;
      if (value !== false) doubt('a function');
      return undefined;
    case 'signal':
      if (value instanceof AbortController) return value.signal;
      if (!isSignal(value)) doubt('an AbortSignal');
      return value;
    case 'list':
      if (isList(value)) return Array.from(value);
      if (typeof value === 'string') return value.split(/[\s,]+/).filter(Boolean);
      if (typeof value === 'number') return [value];
      throw new OptionError(complaint('a list'));
    case 'record':
      if (typeof value === 'object' && !Array.isArray(value)) return recordOf(value!);
      doubt('an object');
      return value;
    case 'any':
      return value;
    default:
      if (!kind.includes(value as string)) doubt(kind.join('|'));
      return value;
  }
}

/** A `Map` has no properties of its own, and would pass for an empty object. */
export function recordOf<Given extends object>(given: Given): Given {
  return given instanceof Map ? Object.fromEntries(given) : given;
}

function isSignal(value: unknown): boolean {
  return typeof value === 'object' && value !== null && 'aborted' in value;
}
