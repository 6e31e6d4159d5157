/**
 * The start and the digest of a file, read through one buffer. With a new one for each of many small files, tens of
 * megabytes would wait for the garbage collector.
 */
import { createHash } from 'node:crypto';
import { closeSync, openSync, readSync } from 'node:fs';
import { asFileError } from '../node/file-errors.js';
import { breathe, needsBreath } from '../work/drive.js';

export const HEAD_BYTES = 1 << 16;

/** Its content must be used before the next `await`. */
const buffer = new Uint8Array(HEAD_BYTES);

/** A copy of the first `bytes` of a file, at most `HEAD_BYTES`, as they are stored. */
export function startOf(path: string, bytes: number): Uint8Array {
  let file: number | undefined;
  try {
    file = openSync(path, 'r');
    return buffer.slice(0, readSync(file, buffer, 0, bytes, 0));
  } catch (error) {
    throw asFileError(error, 'read', path);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

/** Tells whether a file has changed. Empty if it cannot be read. */
export async function digestOf(path: string): Promise<string> {
  const hash = createHash('sha256');
  let file: number | undefined;
  try {
    file = openSync(path, 'r');
    for (let length; (length = readSync(file, buffer)) > 0;) {
      hash.update(buffer.subarray(0, length));
      // Signals and the timers of other runs need the event loop.
      if (needsBreath()) await breathe();
    }
    return hash.digest('hex').slice(0, 16);
  } catch {
    return '';
  } finally {
    if (file !== undefined) closeSync(file);
  }
}
