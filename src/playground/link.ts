/**
 * A formula in the fragment of a link, which a browser sends to no server: `v=1&format=NAME&text=DATA`.
 * The data is UTF-8, packed as zlib does it and written in base64url. The format may be left out.
 */
import { FORMATS } from '../formats/reader.js';
import { InputError } from '../work/errors.js';
import type { Draft } from './messages.js';
import { pack, unpack } from './unpack.js';

const VERSION = '1';
export const MAX_LINKED_BYTES = 2 ** 20;

export async function fragmentOf({ text, format }: Draft): Promise<string> {
  const bytes = new TextEncoder().encode(text);
  if (bytes.length > MAX_LINKED_BYTES) throw tooLarge();
  const packed = Array.from(new Uint8Array(await pack(bytes)), (byte) => String.fromCharCode(byte));
  const data = btoa(packed.join('')).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
  return String(new URLSearchParams({ v: VERSION, ...(format && { format }), text: data }));
}

/** Nothing is returned for a fragment that is not meant to hold a formula. */
export async function draftOf(fragment: string): Promise<Draft | undefined> {
  const fields = new URLSearchParams(fragment);
  if (!fields.has('v')) return undefined;
  if (fields.get('v') !== VERSION) throw new InputError('The link is from a later release of the playground');
  const data = fields.get('text') ?? '';
  if (data.length > 2 * MAX_LINKED_BYTES) throw tooLarge();
  const format = FORMATS.find((name) => name === fields.get('format'));
  const isWellFormed = /^[\w-]+$/.test(data) && data.length % 4 !== 1 && (format || !fields.has('format'));
  const content = isWellFormed ? await unpack(bytesOf(data), 'deflate', MAX_LINKED_BYTES) : 'damaged';
  if (content === 'too large') throw tooLarge();
  if (content === 'damaged') throw new InputError('The link is damaged or cut short');
  return { text: await content.text(), format };
}

function bytesOf(data: string): Uint8Array<ArrayBuffer> {
  const binary = atob(data.replaceAll('-', '+').replaceAll('_', '/'));
  return Uint8Array.from(binary, (character) => character.charCodeAt(0));
}

function tooLarge(): InputError {
  return new InputError(
    `The formula is over ${MAX_LINKED_BYTES / 2 ** 20} MB, which is the limit for a link`,
  );
}
