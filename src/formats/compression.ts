import { InputError } from '../work/errors.js';
import { startsWith } from './text.js';

export const MAGIC = {
  gzip: [0x1f, 0x8b],
  xz: [0xfd, 0x37, 0x7a, 0x58, 0x5a, 0x00],
  bzip2: [0x42, 0x5a, 0x68],
  zstd: [0x28, 0xb5, 0x2f, 0xfd],
} as const;

/** A frame that zstd passes over starts with this number, lowest byte first, plus up to 15. */
export const SKIPPABLE_MAGIC = 0x184d2a50;

/** What we recognise only in order to name it. */
const OTHER_MAGIC = {
  zip: [0x50, 0x4b, 0x03, 0x04],
  '7-Zip': [0x37, 0x7a, 0xbc, 0xaf],
  lz4: [0x04, 0x22, 0x4d, 0x18],
  lzip: [0x4c, 0x5a, 0x49, 0x50, 0x01],
  lzma: [0x5d, 0x00, 0x00],
  compress: [0x1f, 0x9d],
};

export type Compression = keyof typeof MAGIC;

/** How many bytes `compressionOf` needs. */
export const MAGIC_BYTES = 6;

export function compressionOf(head: Uint8Array): Compression | undefined {
  const first = head[0] | (head[1] << 8) | (head[2] << 16) | (head[3] << 24);
  if ((first & ~15) === SKIPPABLE_MAGIC) return 'zstd';
  return (Object.keys(MAGIC) as Compression[]).find((name) => startsWith(head, MAGIC[name]));
}

export function refuseOtherCompression(head: Uint8Array): void {
  for (const [name, magic] of Object.entries(OTHER_MAGIC)) {
    if (startsWith(head, magic))
      throw new InputError(
        `the file is packed with ${name}: unpack it first, or use gzip, xz, bzip2 or zstd`,
      );
  }
}
