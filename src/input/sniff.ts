import { compressionOf } from '../formats/compression.js';
import { type Format, FORMATS, type ReadOptions } from '../formats/reader.js';
import { decoding, sniffing } from '../formats/text.js';
import { InputError, OptionError } from '../work/errors.js';

export const EMPTY_FILE = 'the file is empty';

export const SNIFFED_TEXT = 1 << 16;
/** Enough for that much text in any encoding. */
export const SNIFFED_BYTES = 2 * SNIFFED_TEXT + 4;

/** A line that only DIMACS has: a header or the start of one, a quantifier block or a clause. */
const DIMACS_LINE = /^(p(\s+(?!(and|or|xor)\b)\w|$)|[aed]\s+-?\d|-?\d+(\s+-?\d|$))/;
const QCIR_START = /^((free|exists|forall|output)\s*\(|[^\s=<]+\s*=\s*\w+\s*\()/i;
/** A line that starts with the variable `c`, or with a longer name, and not with a DIMACS comment. */
const INFIX_LINE = /^c[\w'.$@[\]-]*\s*([&|^∧∨⊕→↔]|<?[-=]>|<-|\s(and|or|xor)\s)/;
/** A constant, an array or a call: no DIMACS comment starts like that. */
const INFIX_STATEMENT = /^(const\s+\S+\s*=|c[\w']*[[(])/;
const AIGER_HEADER = /^a[ai]g( \d+){5}/;

/** Tells the format from the first `SNIFFED_BYTES` of a file, unless the options name it. */
export function sniffFormat(head: Uint8Array, { format: named, constants = {} }: ReadOptions = {}): Format {
  if (named !== undefined && !FORMATS.includes(named))
    throw new OptionError(`the format is one of ${FORMATS.join('|')}, not '${named}'`);
  const compression = compressionOf(head);
  if (compression) throw new InputError(`the data is compressed with ${compression}: unpack it first`);
  const reader = decoding(
    sniffing(SNIFFED_TEXT, (text) => ({ push() {}, finish: () => formatOf(text, named) })),
  );
  reader.push(head.subarray(0, SNIFFED_BYTES));
  const format = reader.finish();
  const [constant] = Object.keys(constants);
  if (constant !== undefined && format !== 'infix')
    throw new OptionError(`the formula has no constant '${constant}': only infix has them`);
  return format;
}

function formatOf(head: Uint8Array, named?: Format): Format {
  const text = new TextDecoder().decode(head).trim();
  const whole = head.length < SNIFFED_TEXT;
  if (text === '' && whole) throw new InputError(EMPTY_FILE);
  if (text.startsWith('version https://git-lfs.'))
    throw new InputError('a Git LFS pointer, not a formula', 1);
  if (AIGER_HEADER.test(text))
    throw new InputError(
      'an AIGER circuit, not a formula: qbf reads QDIMACS, DIMACS, QCIR, infix and Limboole',
      1,
    );
  if (named) return named;
  if (/^[%?]/.test(text)) return 'limboole';
  if (/^#QCIR/i.test(text)) return 'qcir';
  const lines = text
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter((line) => line !== '' && !line.startsWith('#'));
  if (lines.length === 0) return text === '' ? 'qdimacs' : 'qcir';
  if (QCIR_START.test(lines.slice(0, 2).join(' '))) return 'qcir';
  const first = lines.find((line) => !line.startsWith('c'));
  if (first !== undefined && DIMACS_LINE.test(first)) return 'qdimacs';
  if (!lines[0].startsWith('c') || INFIX_STATEMENT.test(lines[0])) return 'infix';
  return whole && INFIX_LINE.test(lines.slice(0, 2).join(' ')) ? 'infix' : 'qdimacs';
}
