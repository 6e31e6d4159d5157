import { startsWith } from './text.js';

const MAGIC = {
  gzip: [0x1f, 0x8b],
  xz: [0xfd, 0x37, 0x7a, 0x58, 0x5a, 0x00],
  bzip2: [0x42, 0x5a, 0x68],
  zstd: [0x28, 0xb5, 0x2f, 0xfd],
} as const;

export type Compression = keyof typeof MAGIC;

/** How many bytes `compressionOf` needs. */
export const MAGIC_BYTES = 6;

export function compressionOf(head: Uint8Array): Compression | undefined {
  return (Object.keys(MAGIC) as Compression[]).find((name) => startsWith(head, MAGIC[name]));
}
