import { InputError } from '../work/errors.js';

/** What a checker finds. */
export type Judgement =
  | { readonly valid: true }
  | {
      readonly valid: false;
      readonly reason: string;
      /** Moves of the opponent that beat a strategy, as the user writes literals. */
      readonly counterexample?: readonly string[];
    };

export const VALID: Judgement = { valid: true };

export function invalid(reason: string): Judgement {
  return { valid: false, reason };
}

/** Well-formed evidence that does not fit the formula. A check reports it as invalid, not as malformed. */
export class Mismatch extends InputError {}
