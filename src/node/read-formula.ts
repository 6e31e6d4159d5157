import { QdimacsReader } from '../formats/qdimacs-reader.js';
import type { ReadOptions } from '../formats/reader.js';
import { decoding, sniffing } from '../formats/text.js';
import type { Formula } from '../formula/formula.js';
import { SNIFFED_BYTES, sniffFormat } from '../input/sniff.js';
import type { Limits } from '../work/drive.js';
import { InputError } from '../work/errors.js';
import { readWith } from './input.js';

/** Reads a formula from a file, or from standard input for `-`. Format and compression are told from the content. */
export function readFormula(path: string, options: ReadOptions = {}, limits: Limits = {}): Promise<Formula> {
  const reader = sniffing(SNIFFED_BYTES, (head) => {
    if (sniffFormat(head) !== 'clauses') throw new InputError('not a QDIMACS file', 1);
    return new QdimacsReader(options);
  });
  return readWith(path, decoding(reader), limits);
}
