/** From a file that the user opens or drops to the text in the editor. */
import { compressionOf, refuseOtherCompression } from '../formats/compression.js';
import { decoding } from '../formats/text.js';
import { InputError } from '../work/errors.js';
import type { Draft } from './messages.js';
import { unpack } from './unpack.js';

export const MAX_FILE_BYTES = 2 ** 24;

export async function draftOfFile(file: File): Promise<Draft> {
  let bytes = await bytesOf(file);
  if (compressionOf(bytes) === 'gzip') bytes = await bytesOf(await unpack(bytes, 'gzip', MAX_FILE_BYTES));
  const compression = compressionOf(bytes);
  if (compression) throw new InputError(`it is compressed with ${compression}: unpack it first`);
  if (isPackedOtherwise(bytes)) throw new InputError('it is compressed: unpack it first');
  const text = textOf(bytes);
  if (text.includes('\0')) throw new InputError('it is not a text file');
  return { text, format: /\.(lim)?boole(\.gz)?$/i.test(file.name) ? 'limboole' : undefined };
}

async function bytesOf(content: Blob | 'too large' | 'damaged'): Promise<Uint8Array<ArrayBuffer>> {
  if (content === 'damaged') throw new InputError('the gzip data is damaged or truncated');
  if (content === 'too large' || content.size > MAX_FILE_BYTES)
    throw new InputError(`it is over ${MAX_FILE_BYTES / 2 ** 20} MB, which is the limit here: use qbf solve`);
  return new Uint8Array(await content.arrayBuffer());
}

/** The command line's advice, to use xz or the like, does not hold here. */
function isPackedOtherwise(bytes: Uint8Array): boolean {
  try {
    refuseOtherCompression(bytes);
    return false;
  } catch {
    return true;
  }
}

function textOf(bytes: Uint8Array): string {
  const decoder = new TextDecoder();
  let text = '';
  const reader = decoding({
    push: (chunk) => void (text += decoder.decode(chunk, { stream: true })),
    finish: () => text + decoder.decode(),
  });
  reader.push(bytes);
  return reader.finish();
}
