/** Packed and piped input stays under the limits. The packers themselves are met in test/interop. */
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { solve } from '../../src/index.js';
import { reading } from '../../src/node/input.js';
import { readFormula } from '../../src/node/read-formula.js';
import { QBF, qbf, run, scratch } from '../support/cli.js';

/** Four million blanks. */
const BZIP2 = Buffer.from('QlpoOTFBWSZTWc3ygZQAHqMUAMAAEAAACCAAMMwJqmmipIbUKkh4u5IpwoSGb5QMoA==', 'base64');
const ZSTD_MAGIC = [0x28, 0xb5, 0x2f, 0xfd];
/** A frame with a window of `2 ** bits` bytes, whose one block repeats a blank. */
const zstdFrame = (bits, blanks) => Buffer.from([...ZSTD_MAGIC, 0, (bits - 10) << 3, 3, 0, blanks >> 13, 32]);
const repeated = (bytes, times) => Buffer.concat(Array(times).fill(bytes));

test.each([
  ['gzip of blanks', repeated(gzipSync(' '.repeat(2 ** 22)), 1000)],
  ['bzip2 of blanks', repeated(BZIP2, 10_000)],
  ['zstd of blanks', repeated(zstdFrame(17, 2 ** 17), 40_000)],
  ['zstd of nothing', repeated(zstdFrame(10, 0), 40_000)],
])('%s is unpacked bit by bit, with a look at the limits between', async (_, bytes) => {
  let looks = 0;
  const reading = readFormula(scratch()('bomb', bytes), {}, { outOfMemory: () => ++looks > 40 });
  await expect(reading).rejects.toMatchObject({ reason: 'memory' });
});

test.each(['pzstd.qdimacs.zst', 'sha256.qdimacs.xz', 'dict128.qdimacs.xz'])(
  '%s is read, and a large window takes no memory before it fills',
  async (name) => {
    const limits = { outOfMemory: (moreBytes) => moreBytes > 2 ** 20 };
    const formula = await readFormula(`test/cases/packed/${name}`, {}, limits);
    expect((await solve(formula)).answer).toBe('true');
  },
);

test('zstd matches may lie more than 2^25 bytes apart', async () => {
  const hash = createHash('md5');
  await reading('test/cases/packed/far-match.cnf.zst', {}, async (chunks) => {
    for await (const chunk of chunks) hash.update(chunk);
  });
  expect(hash.digest('hex')).toBe('78b33974be6729b8a57114bf89acac2e');
});

test.each([
  ['zstd window, which is the limit', zstdFrame(30, 0)],
  ['zstd with a dictionary is not supported', Buffer.from([...ZSTD_MAGIC, 1, 0, 7, 1, 0, 0])],
  ['packed with zip', Buffer.from('PK\x03\x04 and more')],
])('what cannot be read is named: %s', async (message, bytes) => {
  await expect(readFormula(scratch()('file', bytes))).rejects.toThrow(message);
});

test('a named pipe is read, and does not hold the process when nobody writes to it', async () => {
  const pipe = scratch()('pipe');
  run('mkfifo', [pipe]);
  expect(qbf([pipe, '--timeout', '0.3'], { timeout: 60_000, killSignal: 'SIGKILL' }).status).toBe(30);
  const closed = once(spawn(process.execPath, [QBF, pipe]), 'close');
  run('cp', ['docs/examples/match.qdimacs', pipe]);
  expect((await closed)[0]).toBe(10);
});

test('a standard input that stalls ends at the time limit', async () => {
  const child = spawn(process.execPath, [QBF, '-', '--timeout', '0.3']);
  child.stdin.write('p cnf 1 1\n');
  expect((await once(child, 'exit'))[0]).toBe(30);
});
