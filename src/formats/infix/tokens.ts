import { InputError, pastLimit } from '../../work/errors.js';
import type { Reader } from '../reader.js';
import { TokenReader } from '../token-reader.js';
import { MODEL_SYMBOLS, MODEL_TOKEN, PLAIN_SYMBOLS } from './symbols.js';

const MAX_TOKENS = 2 ** 21;

export interface Location {
  readonly line: number;
  readonly column: number;
}

export interface Token extends Location {
  /** A symbol in its first spelling, or `name`, `number` or `end`. */
  readonly kind: string;
  readonly text: string;
}

export function fail({ line, column }: Location, message: string): never {
  throw new InputError(message, line, column);
}

/** The tokens of a model, and a last one for its end. */
export class Tokenizer extends TokenReader implements Reader<Token[]> {
  /** Whether the text has anything that plain formulas lack. */
  isModel = false;
  private readonly tokens: Token[] = [];

  constructor() {
    super(MODEL_TOKEN);
  }

  finish(): Token[] {
    this.flush();
    const { line, column, text } = this.tokens.at(-1) ?? { line: 1, column: 1, text: '' };
    this.tokens.push({ kind: 'end', text: '', line, column: column + text.length });
    return this.tokens;
  }

  protected onToken(text: string): void {
    const { tokens, line, column } = this;
    if (tokens.length === MAX_TOKENS) throw pastLimit(MAX_TOKENS, 'symbols in a model', line, column);
    const kind = MODEL_SYMBOLS.get(text) ?? (/^\d+$/.test(text) ? 'number' : 'name');
    if (kind === 'name' && /^\p{N}/u.test(text)) this.fail(`${text}: a name starts with a letter or _`);
    const previous = tokens.at(-1);
    if (kind !== 'name' && !PLAIN_SYMBOLS.has(text)) this.isModel = true;
    if (kind === '(' ? previous?.kind === 'name' : kind === 'name' && previous?.text === 'const')
      this.isModel = true;
    tokens.push({ kind, text, line, column });
  }
}
