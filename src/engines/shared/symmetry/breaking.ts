/**
 * A symmetry turns a winning first move into another. So if the outermost player can win at all, it can win with
 * the move that comes first in the order of the dictionary, and no symmetry turns that one into an earlier one (Crawford, Ginsberg,
 * Luks and Roy, "Symmetry-Breaking Predicates for Search Problems", 1996; for both players, Kauers and Seidl, "Symmetries of
 * Quantified Boolean Formulas", 2018).
 */
import type { Circuit } from '../../../formula/circuit.js';
import { type Literal, negate, positive, TRUE, type Variable } from '../../../formula/literal.js';
import type { Block } from '../../../formula/prefix.js';
import type { Symmetry } from './finder.js';

/** Later variables rarely decide a comparison, so the condition lets them pass. */
const MOST_COMPARED = 100;

/** The edge that holds unless the symmetry turns the block's move into an earlier one. */
export function comesFirst(circuit: Circuit, { first, last }: Block, images: Symmetry): Literal {
  const compared: Variable[] = [];
  for (let variable = first; variable <= last && compared.length < MOST_COMPARED; variable++) {
    const image = images[variable];
    // The second of two that change places is only reached when they are equal.
    if (image > variable || images[image] !== variable) compared.push(variable);
  }
  let rest = TRUE;
  for (const variable of compared.reverse()) {
    const [isFalse, imageIsTrue] = [negate(positive(variable)), positive(images[variable])];
    rest = circuit.and(circuit.or(isFalse, imageIsTrue), circuit.or(circuit.and(isFalse, imageIsTrue), rest));
  }
  return rest;
}
