/** Cuts text that arrives in chunks into the words and symbols of the circuit formats. */
import { InputError } from '../work/errors.js';

const MAX_NAME_LENGTH = 4096;

const [TAB, LINE_FEED, RETURN, SPACE] = [9, 10, 13, 32];
const SLICE_BYTES = 1 << 18;
/** More than the longest symbol, so that none is taken for its first part at the end of a chunk. */
const LOOKAHEAD = 4;

/** Skips white space, and comments from their mark to the end of the line. */
export abstract class TokenReader {
  /** Where the current token starts. */
  protected line = 1;
  protected column = 1;
  private readonly decoder = new TextDecoder();
  private held = '';
  private inComment = false;
  private afterReturn = false;
  private readonly commentCode: number;

  /** `token` is a sticky pattern. */
  constructor(
    private readonly token: RegExp,
    commentMark = '#',
  ) {
    this.commentCode = commentMark.charCodeAt(0);
  }

  push(chunk: Uint8Array): void {
    for (let at = 0; at < chunk.length; at += SLICE_BYTES) {
      this.scan(this.decoder.decode(chunk.subarray(at, at + SLICE_BYTES), { stream: true }), LOOKAHEAD);
    }
  }

  protected abstract onToken(token: string): void;

  /** Where the token that starts here ends, or 0 if there is none. */
  protected tokenEnd(text: string, at: number): number {
    this.token.lastIndex = at;
    return this.token.test(text) ? this.token.lastIndex : 0;
  }

  protected flush(): void {
    this.scan(this.decoder.decode(), 0);
  }

  protected fail(message: string, line = this.line, column = this.column): never {
    throw new InputError(message, line, column);
  }

  private scan(fresh: string, lookahead: number): void {
    const text = this.held + fresh;
    let at = 0;
    while (at < text.length) {
      const code = text.charCodeAt(at);
      let end = at + 1;
      if (code === LINE_FEED || code === RETURN) {
        if (code === RETURN || !this.afterReturn) this.line++;
        this.column = 0;
        this.inComment = false;
      } else if (code === this.commentCode) this.inComment = true;
      else if (!this.inComment && code !== SPACE && code !== TAB) {
        const tokenEnd = this.tokenEnd(text, at);
        const matches = tokenEnd > 0;
        if (matches) end = tokenEnd;
        if (end - at > MAX_NAME_LENGTH)
          this.fail(`a name of more than ${MAX_NAME_LENGTH} characters, which is the limit`);
        if (end + lookahead > text.length) break;
        if (matches) this.onToken(text.slice(at, end));
        else if (!/\s/.test(text[at])) this.fail(`unexpected character ${shown(text.codePointAt(at)!)}`);
      }
      this.afterReturn = code === RETURN;
      this.column += end - at;
      at = end;
    }
    this.held = text.slice(at);
  }
}

function shown(code: number): string {
  if (code === 0xfffd) return 'that is not UTF-8';
  const character = String.fromCodePoint(code);
  return /\p{C}/u.test(character) ? `U+${code.toString(16).padStart(4, '0')}` : `'${character}'`;
}
