import { QdimacsReader } from '../formats/qdimacs-reader.js';
import type { ReadOptions } from '../formats/reader.js';
import { decoding, sniffing } from '../formats/text.js';
import type { Formula } from '../formula/formula.js';
import { InputError } from '../work/errors.js';
import { SNIFFED_BYTES, sniffFormat } from './sniff.js';

/** Reads a formula from text or its bytes. The format is told from the content. */
export function parse(source: string | Uint8Array, options: ReadOptions = {}): Formula {
  const reader = decoding(
    sniffing(SNIFFED_BYTES, (head) => {
      if (sniffFormat(head) !== 'clauses') throw new InputError('not a QDIMACS file', 1);
      return new QdimacsReader(options);
    }),
  );
  reader.push(typeof source === 'string' ? new TextEncoder().encode(source) : source);
  return reader.finish();
}
