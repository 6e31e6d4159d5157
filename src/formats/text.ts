/** Brings any text encoding that a file marks to UTF-8, so that readers see only that. */
import { copyInto } from '../collections/copy.js';
import { InputError, pastLimit } from '../work/errors.js';
import { finishing, MAX_INPUT_BYTES, type Reader } from './reader.js';

export function startsWith(bytes: Uint8Array, magic: readonly number[]): boolean {
  return magic.every((byte, index) => bytes[index] === byte);
}

export function concatenate(chunks: readonly Uint8Array[]): Uint8Array {
  if (chunks.length === 1) return chunks[0];
  const whole = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  let offset = 0;
  for (const chunk of chunks) {
    copyInto(whole, chunk, offset);
    offset += chunk.length;
  }
  return whole;
}

/** Holds input back until it has `headBytes` of it, or all, and lets `choose` pick the reader from that. */
export function sniffing<Result>(
  headBytes: number,
  choose: (head: Uint8Array) => Reader<Result>,
): Reader<Result> {
  const held: Uint8Array[] = [];
  let heldBytes = 0;
  let chosen: Reader<Result> | undefined;
  const release = (): Reader<Result> => {
    const head = concatenate(held.splice(0));
    chosen = choose(head.subarray(0, headBytes));
    chosen.push(head);
    return chosen;
  };
  return {
    push(chunk) {
      if (chosen) return chosen.push(chunk);
      held.push(chunk);
      if ((heldBytes += chunk.length) >= headBytes) release();
    },
    finish: () => (chosen ?? release()).finish(),
    finishing: (meter) => finishing(chosen ?? release(), meter),
  };
}

/** Passes UTF-8 without a byte-order mark on to the reader, and refuses input past the size limit. */
export function decoding<Result>(reader: Reader<Result>): Reader<Result> {
  return sniffing(4, (head) => {
    const convert = converterFor(head);
    let total = 0;
    return {
      push(chunk) {
        checkInputSize((total += chunk.length));
        reader.push(convert(chunk));
      },
      finish: () => reader.finish(),
      finishing: (meter) => finishing(reader, meter),
    };
  });
}

export function checkInputSize(bytes: number): void {
  if (bytes > MAX_INPUT_BYTES) throw pastLimit(MAX_INPUT_BYTES / 2 ** 30, 'GB');
}

function converterFor(head: Uint8Array): (chunk: Uint8Array) => Uint8Array {
  const encoding = wideEncoding(head);
  if (encoding) {
    const decoder = new TextDecoder(encoding);
    return (chunk) => new TextEncoder().encode(decoder.decode(chunk, { stream: true }));
  }
  let skip = startsWith(head, [0xef, 0xbb, 0xbf]) ? 3 : 0;
  return (chunk) => {
    const rest = chunk.subarray(skip);
    skip = 0;
    return rest;
  };
}

/** UTF-16 shows by its mark, or by the zero byte of each ASCII character. */
function wideEncoding(head: Uint8Array): string | undefined {
  if (startsWith(head, [0xff, 0xfe, 0, 0]) || startsWith(head, [0, 0, 0xfe, 0xff])) {
    throw new InputError('the text is UTF-32: save it as UTF-8');
  }
  if (startsWith(head, [0xff, 0xfe]) || (head[0] > 0 && head[1] === 0 && head[3] === 0)) return 'utf-16le';
  if (startsWith(head, [0xfe, 0xff]) || (head[0] === 0 && head[1] > 0 && head[2] === 0)) return 'utf-16be';
  return undefined;
}
