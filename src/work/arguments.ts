/**
 * What the library makes of arguments that its types forbid, since JavaScript lets them through. A slip with one
 * plain meaning is given that meaning. One that a working program may hold gets a warning, and any other an error.
 */
import { InputError } from './errors.js';

export type OnWarning = (warning: { readonly message: string }) => void;

const MOST_REMEMBERED = 1000;
const emitted = new Set<string>();

/** Without a listener, each message goes once to the platform's own channel for warnings. */
export function warn(message: string, onWarning?: OnWarning): void {
  if (typeof onWarning === 'function') return onWarning({ message });
  if (emitted.has(message) || emitted.size === MOST_REMEMBERED) return;
  emitted.add(message);
  if (typeof globalThis.process?.emitWarning === 'function') process.emitWarning(message, 'QbfWarning');
  else globalThis.console.warn(`qbf: ${message}`);
}

/** Any value, in a few words for a message. */
export function described(value: unknown): string {
  if (typeof value === 'string') return `'${value.slice(0, 60).replace(/\p{C}/gu, '?')}'`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (value instanceof Promise) return 'a promise (await it)';
  return Array.isArray(value) ? 'an array' : 'an object';
}

export function isList(value: unknown): value is Iterable<unknown> {
  return typeof value === 'object' && value !== null && Symbol.iterator in value;
}

/** The arguments less the index and the collection that `map`, `reduce` and `forEach` pass to a callback. */
export function ownArguments<Item>(given: readonly Item[]): readonly Item[] {
  const [item, key, collection] = given.slice(-3) as unknown[];
  const isCallback =
    given.length >= 3 &&
    (collection instanceof Set || collection instanceof Map
      ? collection.has(key)
      : typeof key === 'number' && isList(collection) && Object.is(Reflect.get(collection, key), item));
  return isCallback ? given.slice(0, -2) : given;
}

/** The items of a call that takes them one by one or in a list. Two lists could be meant as one or as two. */
export function listOf<Item>(caller: string, given: readonly (Item | Iterable<Item>)[]): Item[] {
  const own = ownArguments(given);
  if (!own.some(isList)) return own as Item[];
  if (own.filter(isList).length > 1) throw new InputError(`${caller} takes one list: call it once for each`);
  return own.flatMap((item) => (isList(item) ? Array.from(item as Iterable<Item>) : [item as Item]));
}

export function warnOfExtra(caller: string, extra: readonly unknown[], hint = ''): void {
  const first = extra.find((item) => item !== undefined);
  if (first !== undefined) warn(`${caller} ignores an extra argument, ${described(first)}${hint}`);
}
