import { InputError } from '../../work/errors.js';
import type { Task } from '../../work/task.js';

const MAX_DEPTH = 2 ** 16;

/** A function that calls its like by `yield`, so that deep nesting takes heap and no stack. */
export type Descent<Item, Result = Item> = Generator<Descent<Item>, Result, Item>;

/** An `InputError` that has no place yet is thrown into the calls that wait, so that one of them can give it one. */
export function* descend<Item>(root: Descent<Item>, isDue = (): boolean => false): Task<Item> {
  const calls = [root];
  let result: Item | undefined;
  let failure: InputError | undefined;
  while (calls.length > 0) {
    if (isDue()) yield;
    try {
      const call = calls[calls.length - 1];
      const { done, value } = failure ? call.throw(failure) : call.next(result as Item);
      if (done) [result] = [value, calls.pop()];
      else if (calls.length < MAX_DEPTH) calls.push(value);
      else failure = new InputError(`nesting or recursion more than ${MAX_DEPTH} deep, which is the limit`);
    } catch (error) {
      calls.pop();
      if (!(error instanceof InputError) || error.line !== undefined || calls.length === 0) throw error;
      failure = error;
    }
  }
  return result as Item;
}

/** To be thrown in place of an error that an encoding has raised, which knows of no text. */
export function placed(error: unknown, { line, column }: { line: number; column: number }): unknown {
  return error instanceof InputError && error.line === undefined
    ? new InputError(error.message, line, column)
    : error;
}
