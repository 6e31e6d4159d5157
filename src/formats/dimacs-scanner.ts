import type { IntVector } from '../collections/int-vector.js';
import { MAX_VARIABLE_NUMBER } from '../formula/builder.js';
import { InputError } from '../work/errors.js';

const LINE_FEED = 10;
const VERTICAL_TAB = 11;
const FORM_FEED = 12;
const RETURN = 13;
const SPACE = 32;
const TAB = 9;
const MINUS = 45;
const ZERO = 48;
const LETTER_C = 99;
const END_OF_FILE_MARK = 26;
const LONGEST_WORD = 40;
/** So many always fit in 32 bits. */
const MOST_PLAIN_DIGITS = 9;

/** Splits DIMACS-style bytes into integers, words and line ends, and skips the lines that start with `c`. */
export abstract class DimacsScanner {
  protected line = 1;
  /** Whether the current line has had a token. */
  protected lineStarted = false;
  private inComment = false;
  private afterReturn = false;
  /** The token so far: `digits` digits worth `magnitude`, or else the bytes of a word. */
  private magnitude = 0;
  private digits = 0;
  private negative = false;
  private readonly word: number[] = [];

  protected abstract onInteger(value: number): void;
  protected abstract onWord(word: string): void;
  protected abstract onComment(): void;
  protected abstract onLineEnd(): void;

  /**
   * A chance to read whole lines from `at` on more quickly, counting them in `line`. Returns where the scanner goes
   * on, which must be the start of a line.
   */
  protected takeLines(_chunk: Uint8Array, at: number): number {
    return at;
  }

  push(chunk: Uint8Array): void {
    const { length } = chunk;
    for (let i = 0; i < length; i++) {
      let byte = chunk[i];
      if (this.inComment) {
        if (byte !== LINE_FEED && byte !== RETURN) continue;
      } else if (byte >= ZERO && byte <= ZERO + 9 && this.word.length === 0) {
        let { magnitude } = this;
        const first = i;
        do magnitude = 10 * magnitude + (byte - ZERO);
        while (++i < length && (byte = chunk[i]) >= ZERO && byte <= ZERO + 9);
        if (magnitude > MAX_VARIABLE_NUMBER) this.fail(`a number is beyond ${MAX_VARIABLE_NUMBER}`);
        this.magnitude = magnitude | 0;
        this.digits += i - first;
        this.afterReturn = false;
        if (i === length) return;
      }
      if (byte === LINE_FEED || byte === RETURN) {
        if (byte === RETURN || !this.afterReturn) this.endLine();
        if (byte === LINE_FEED) i = this.takeLines(chunk, i + 1) - 1;
      } else if (byte === SPACE || byte === TAB || byte === VERTICAL_TAB || byte === FORM_FEED)
        this.endToken();
      else if (byte === MINUS && !this.inToken) this.negative = true;
      else this.addToWord(byte);
      this.afterReturn = byte === RETURN;
    }
  }

  protected fail(message: string, line = this.line): never {
    throw new InputError(message, line);
  }

  protected skipLine(): void {
    this.inComment = true;
  }

  protected endToken(): void {
    if (!this.inToken) return;
    const { magnitude, negative } = this;
    if (this.word.length > 0 || this.digits === 0 || (negative && magnitude === 0)) this.endWord();
    else this.onInteger(negative ? 0 - magnitude : magnitude);
    this.magnitude = this.digits = 0;
    this.negative = false;
    this.lineStarted = true;
  }

  private get inToken(): boolean {
    return this.digits > 0 || this.negative || this.word.length > 0;
  }

  private endLine(): void {
    this.endToken();
    this.onLineEnd();
    this.line++;
    this.lineStarted = this.inComment = false;
  }

  private addToWord(byte: number): void {
    if (byte === LETTER_C && !this.lineStarted && !this.inToken) {
      this.onComment();
      this.skipLine();
    } else if (byte === END_OF_FILE_MARK) this.endToken();
    else if (this.word.push(byte) > LONGEST_WORD) this.endToken();
    else if (byte === 0xa0 && this.word.at(-2) === 0xc2) {
      // A no-break space, as in text copied from a web page.
      this.word.length -= 2;
      this.endToken();
    }
  }

  private endWord(): void {
    const number = (this.negative ? '-' : '') + (this.digits > 0 ? this.magnitude : '');
    const rest = new TextDecoder().decode(Uint8Array.from(this.word.splice(0)));
    this.onWord(number + rest);
  }
}

/**
 * Reads a line of the plainest kind into `numbers`: non-zero integers, a 0 and a line feed, with spaces between.
 * Returns where the next line starts; or 0 for any other line, and for one that the chunk or `numbers` cannot hold.
 */
export function scanPlainLine(chunk: Uint8Array, at: number, numbers: IntVector): number {
  const { data } = numbers;
  const end = chunk.length - 1;
  for (let count = 0; count < data.length;) {
    while (at < end && chunk[at] === SPACE) at++;
    if (at >= end) return 0;
    const sign = chunk[at] === MINUS ? -1 : 1;
    if (sign < 0) at++;
    const first = at;
    let magnitude = 0;
    let byte = chunk[at];
    for (; at < end && byte >= ZERO && byte <= ZERO + 9; byte = chunk[++at])
      magnitude = (10 * magnitude + byte - ZERO) | 0;
    if (at === first || at - first > MOST_PLAIN_DIGITS) return 0;
    if (magnitude === 0) {
      while (at < end && chunk[at] === SPACE) at++;
      if (at < end && chunk[at] === RETURN) at++;
      numbers.length = count;
      return sign > 0 && count > 0 && chunk[at] === LINE_FEED ? at + 1 : 0;
    }
    if (byte !== SPACE) return 0;
    data[count++] = sign * magnitude;
  }
  return 0;
}
