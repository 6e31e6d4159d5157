/** Limboole looks like infix, but `#` is a quantifier in one and starts a comment in the other. */
import { LimbooleReader } from '../formats/limboole-reader.js';
import type { Reader, ReadOptions } from '../formats/reader.js';
import { InputError } from '../work/errors.js';

/** What only Limboole has: its comments, its quantifiers and the arrow to the left. */
const MARK = /[%?]|<-(?!>)/;
/** People leave a space after the `#` of a comment, and seldom after that of a quantifier. */
const LIKE_A_PREFIX = /#\S|\?/;

/**
 * Whether a text that was taken for another format is Limboole, by trying both readers on its start.
 * Where both succeed with different meanings, it refuses the text or, if a comment is far likelier, warns.
 */
export function isLimboole(
  head: Uint8Array,
  isWhole: boolean,
  otherReader: () => Reader<unknown>,
  { onWarning }: ReadOptions,
): boolean {
  const text = new TextDecoder().decode(head);
  const limboole = new LimbooleReader();
  if (/^\s*#QCIR/i.test(text) || !(MARK.test(text) || text.includes('#'))) return false;
  if (!accepts(limboole, head, isWhole)) return false;
  const isLikely = LIKE_A_PREFIX.test(text);
  const isAllPrefix = !/^\s*[^#\s]/m.test(text);
  const isMarked = MARK.test(text) || (limboole.needsItsPrefix && (isLikely || !isAllPrefix));
  if (!isWhole && isAllPrefix) return isLikely;
  if (!text.trimStart().startsWith('#') || !accepts(otherReader(), head, isWhole)) return isMarked;
  if (!limboole.needsItsPrefix && (isWhole || !isLikely)) return false;

  const line = text.slice(0, text.indexOf('#')).split(/\r\n?|\n/).length;
  const doubt = "'#' may be Limboole's 'for all' or start a comment of the infix language";
  const remedy = 'say which with --format limboole or --format infix';
  if (isLikely && limboole.needsItsPrefix) throw new InputError(`${doubt}: ${remedy}`, line);
  onWarning?.({ message: `${doubt}, and is read as a comment: ${remedy}`, line });
  return false;
}

function accepts(reader: Reader<unknown>, head: Uint8Array, isWhole: boolean): boolean {
  try {
    reader.push(head);
    if (isWhole) reader.finish();
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
