import { expect, test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { toQdimacs } from '../../src/formats/qdimacs-writer.js';
import { InputError, parse, readFormula } from '../../src/index.js';
import { qbf, run, scratch } from '../support/cli.js';
import { damaged } from '../support/evidence.js';
import { hardText } from '../support/hard.js';

const pack = (program, text) => run(program, ['-c'], { input: Buffer.from(text), encoding: 'buffer' }).stdout;

test('zstd frames may follow one another, be skippable or empty, and lack a checksum', async () => {
  const text = hardText(50) + '\n'.repeat(300_000);
  const skippable = Buffer.from([0x50, 0x2a, 0x4d, 0x18, 2, 0, 0, 0, 7, 7]);
  const unchecked = run('zstd', ['-c', '--no-check', scratch()('rest', text.slice(99))], {
    encoding: 'buffer',
  }).stdout;
  const frames = Buffer.concat([
    pack('zstd', text.slice(0, 99)),
    skippable,
    pack('zstd', ''),
    unchecked,
    pack('zstd', '\n'),
  ]);
  expect(toQdimacs(await readFormula(scratch()('frames', frames)))).toBe(toQdimacs(parse(text)));
});

test.each(['gzip', 'xz', 'bzip2', 'zstd'])(
  '%s is told from the content, and damage is refused',
  async (program) => {
    const path = scratch();
    const text = hardText(20_000);
    expect(toQdimacs(await readFormula(path('whole', pack(program, text))))).toBe(toQdimacs(parse(text)));
    const small = pack(program, hardText(20));
    expect(qbf(['-'], { input: small }).status).toBe(qbf(['-'], { input: hardText(20) }).status);
    await expect(readFormula(path('cut', small.subarray(0, small.length >> 1)))).rejects.toThrow(InputError);
    for (let seed = 0; seed < 100; seed++) {
      const file = path('damaged', damaged(new Random(seed), small));
      const outcome = await readFormula(file).then(toQdimacs, (error) => error);
      if (!(outcome instanceof InputError))
        expect(outcome, `seed ${seed}`).toBe(toQdimacs(parse(hardText(20))));
    }
  },
);
