import { expect, test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { toQdimacs } from '../../src/formats/qdimacs-writer.js';
import { InputError, parse, readFormula } from '../../src/index.js';
import { reading } from '../../src/node/input.js';
import { qbf, run, scratch } from '../support/cli.js';
import { damaged } from '../support/evidence.js';
import { hardText } from '../support/hard.js';

const pack = (program, text, ...flags) =>
  run(program, ['-c', ...flags], { input: Buffer.from(text), encoding: 'buffer' }).stdout;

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

function unpack(bytes) {
  return reading(scratch()('packed', bytes), {}, async (chunks) => {
    const pieces = [];
    for await (const chunk of chunks) pieces.push(chunk);
    return Buffer.concat(pieces);
  });
}

const CLAUSES = Buffer.from(hardText(3000));

/** Stretches of clauses, noise, few symbols, runs and repeats, so that every kind of block and code comes up. */
function mixture(random, bytes) {
  const parts = [Buffer.alloc(0)];
  for (let total = 0; total < bytes; total += parts.at(-1).length) {
    const length = random.between(1, Math.ceil(bytes / random.pick([1, 4, 100])));
    const symbols = random.pick([1, 2, 11, 100, 256]);
    const noise = () => Buffer.alloc(length).map(() => random.between(0, random.between(0, symbols - 1)));
    const even = () => Buffer.alloc(length).map(() => random.between(0, 255));
    const clauses = () => CLAUSES.subarray(length >> 2).subarray(0, length);
    parts.push(random.pick([noise, noise, even, clauses, () => random.pick(parts)])());
  }
  return Buffer.concat(parts);
}

const FLAGS = {
  xz: [
    [
      '-0',
      '-3',
      '-6e',
      '--lzma2=dict=4KiB,lc=0,lp=4,pb=4',
      '--lzma2=dict=12KiB,lc=4,pb=0',
      '--lzma2=lc=1,lp=2,pb=1',
    ],
    ['-Cnone', '-Ccrc32', '-Ccrc64', '-Csha256'],
    ['-T1', '-T2'],
    ['--block-size=0', '--block-size=70000'],
  ],
  zstd: [
    ['--fast=5', '-1', '-3', '-9', '-16', '-19'],
    ['--check', '--check', '--no-check'],
    [
      '--zstd=wlog=10',
      '--zstd=wlog=17',
      '--zstd=wlog=22',
      '--long=27',
      '--target-compressed-block-size=1400',
    ],
  ],
  bzip2: [['-1', '-9']],
  gzip: [['-1', '-9']],
};
const TRIALS = 10;

test.each(Object.keys(FLAGS))('%s gives back what it packed, with any flags and padding', async (program) => {
  for (let seed = 0; seed < TRIALS; seed++) {
    const random = new Random(seed);
    const texts = [random.pick([0, 40, 3000, 300_000]), 500].map((bytes) => mixture(random, bytes));
    const streams = texts.map((text) =>
      pack(program, text, ...FLAGS[program].map((flags) => random.pick(flags))),
    );
    const unpacked = await unpack(
      Buffer.concat([...streams, Buffer.alloc(random.pick([0, 4, 512, 300_000]))]),
    );
    expect(unpacked.equals(Buffer.concat(texts)), `seed ${seed}`).toBe(true);
  }
});

test.each(['xz', 'zstd', 'bzip2'])('damaged %s gives an input error or the same bytes', async (program) => {
  for (let seed = 0; seed < TRIALS; seed++) {
    const random = new Random(seed);
    const text = mixture(random, 2000);
    const packed = pack(program, text);
    for (let trial = 0; trial < 5; trial++) {
      const copy = Buffer.from(packed);
      copy[random.between(6, copy.length - 1)] ^= random.between(1, 255);
      const outcome = await unpack(copy).catch((error) => error);
      if (!(outcome instanceof InputError)) expect(outcome, `seed ${seed}`).toEqual(text);
    }
    await expect(unpack(packed.subarray(0, random.between(6, packed.length - 1)))).rejects.toThrow(
      InputError,
    );
  }
});

test.each(['x86', 'delta'])('the %s filter of xz is named', async (filter) => {
  await expect(unpack(pack('xz', 'text', `--${filter}`, '--lzma2'))).rejects.toThrow(
    `the ${filter} filter of xz`,
  );
});
