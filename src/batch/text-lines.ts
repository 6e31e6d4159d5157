import { decoding } from '../formats/text.js';
import { readWith } from '../node/input.js';
import { InputError } from '../work/errors.js';

const MAX_MEGABYTES = 256;

/** The lines of a table or of a list of options, in any encoding that the file marks. */
export function readLines(path: string): Promise<string[]> {
  const decoder = new TextDecoder();
  let text = '';
  const push = (chunk: Uint8Array): void => {
    text += decoder.decode(chunk, { stream: true });
    if (text.length > MAX_MEGABYTES * 2 ** 20) {
      throw new InputError(`more than ${MAX_MEGABYTES} MB, which is the limit`);
    }
  };
  return readWith(path, decoding({ push, finish: () => text.split(/\r\n|\r|\n/) }));
}

export function errorAt(file: string, line: number | undefined, message: string): InputError {
  return Object.assign(new InputError(message, line), { file });
}
