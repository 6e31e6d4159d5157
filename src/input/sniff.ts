import { compressionOf } from '../formats/compression.js';
import { InputError } from '../work/errors.js';

export const SNIFFED_BYTES = 1 << 16;

/** A line that only DIMACS has: a header, a quantifier block or a clause. */
const DIMACS_LINE = /^(p\s+\w|[aed]\s+-?\d|-?\d+(\s+-?\d|$))/;

/** Tells clause formats from circuit formats by the first bytes of the text. */
export function sniffFormat(head: Uint8Array): 'clauses' | 'circuit' {
  const compression = compressionOf(head);
  if (compression) throw new InputError(`the data is compressed with ${compression}: unpack it first`);
  const text = new TextDecoder().decode(head).trim();
  if (text === '' && head.length < SNIFFED_BYTES) throw new InputError('the file is empty');
  if (text.startsWith('version https://git-lfs.'))
    throw new InputError('a Git LFS pointer, not a formula', 1);
  const lines = text.split(/\s*[\r\n]\s*/);
  const first = lines.find((line) => !line.startsWith('c'));
  if (first) return DIMACS_LINE.test(first) ? 'clauses' : 'circuit';
  // Every line starts with a `c`: either comments, or an expression such as `c & d`.
  return head.length === SNIFFED_BYTES || /^c\s+\w/.test(text) ? 'clauses' : 'circuit';
}
