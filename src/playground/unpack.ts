/** Compression by the browser's own streams. */

export function pack(bytes: Uint8Array<ArrayBuffer>): Promise<ArrayBuffer> {
  return new Response(new Blob([bytes]).stream().pipeThrough(new CompressionStream('deflate'))).arrayBuffer();
}

/** A browser unpacks all that it is given at once, and a byte can become a thousand. */
const SLICE_BYTES = 4096;

/** Gives up as soon as there are more than `most` bytes, and says so. */
export async function unpack(
  bytes: Uint8Array<ArrayBuffer>,
  format: CompressionFormat,
  most: number,
): Promise<Blob | 'too large' | 'damaged'> {
  let at = 0;
  const slices = new ReadableStream<BufferSource>({
    pull: (controller) =>
      at < bytes.length ? controller.enqueue(bytes.subarray(at, (at += SLICE_BYTES))) : controller.close(),
  });
  const reader = slices.pipeThrough(new DecompressionStream(format)).getReader();
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  try {
    for (let size = 0; size <= most; size += chunks.at(-1)!.length) {
      const { done, value } = await reader.read();
      if (done) return new Blob(chunks);
      chunks.push(value);
    }
    await reader.cancel();
    return 'too large';
  } catch {
    return 'damaged';
  }
}
