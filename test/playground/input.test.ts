/** How formulas reach the page: in links and in files. */
import { deflateSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { Random } from '../../src/collections/random.js';
import { draftOfFile, MAX_FILE_BYTES } from '../../src/playground/file.js';
import { draftOf, fragmentOf, MAX_LINKED_BYTES } from '../../src/playground/link.js';
import { InputError } from '../../src/work/errors.js';

const TEXT = '∀ x. ∃ y. x ↔ y # <b>&text=%20+';
const linkTo = (content) => `v=1&text=${deflateSync(content).toString('base64url')}`;

test.each([
  { text: TEXT, format: undefined },
  { text: '', format: undefined },
  { text: '#x ?y x <-> y', format: 'limboole' },
])('a link gives back $text', async (draft) => {
  const fragment = await fragmentOf(draft);
  expect(fragment).toMatch(/^[\w=&-]+$/);
  expect(await draftOf(fragment)).toEqual(draft);
});

test('a link of version 1 opens', async () => {
  expect(await draftOf('v=1&format=infix&text=eJxLyy9KzMlRqNBTqAAAGQsD3w')).toEqual({
    text: 'forall x. x',
    format: 'infix',
  });
});

test('other fragments are left alone, and later versions are named', async () => {
  expect([await draftOf(''), await draftOf('answer')]).toEqual([undefined, undefined]);
  await expect(draftOf('v=2&text=x')).rejects.toThrow('a later release');
  await expect(draftOf(`${linkTo('x')}&format=smt`)).rejects.toThrow('damaged');
});

test('a link that is cut short or damaged never gives another formula', async () => {
  const fragment = await fragmentOf({ text: TEXT });
  for (let length = 'v=1'.length; length < fragment.length; length++)
    await expect(draftOf(fragment.slice(0, length))).rejects.toThrow(InputError);
  const random = new Random(1);
  for (let round = 0; round < 200; round++) {
    const letters = [...fragment];
    letters[random.between('v='.length, letters.length - 1)] = random.pick([...'Az0_-%=é& ']);
    const outcome = await draftOf(letters.join('')).catch((error) => error);
    if (!(outcome instanceof InputError)) expect(outcome.text).toBe(TEXT);
  }
});

test('a link holds no more than the limit, however well it packs', async () => {
  const full = 'x'.repeat(MAX_LINKED_BYTES);
  expect((await draftOf(await fragmentOf({ text: full }))).text.length).toBe(MAX_LINKED_BYTES);
  await expect(fragmentOf({ text: `${full}x` })).rejects.toThrow('the limit for a link');
  for (const size of [MAX_LINKED_BYTES + 1, 30 * MAX_LINKED_BYTES])
    await expect(draftOf(linkTo(Buffer.alloc(size)))).rejects.toThrow('the limit for a link');
});

test.each([
  ['plain.qbf', TEXT, undefined],
  ['marked.qbf', `\ufeff${TEXT}`, undefined],
  ['wide.qbf', Buffer.from(`\ufeff${TEXT}`, 'utf16le'), undefined],
  ['packed.boole.gz', gzipSync(TEXT), 'limboole'],
])('the file %s opens', async (name, content, format) => {
  expect(await draftOfFile(new File([content], name))).toEqual({ text: TEXT, format });
});

test.each([
  ['damaged or truncated', () => gzipSync(TEXT).subarray(0, 20)],
  ['compressed with bzip2', () => 'BZh91AY'],
  ['it is compressed', () => 'PK\x03\x04'],
  ['not a text file', () => Buffer.from('89504e470d0a1a0a0000000d', 'hex')],
  ['over 16 MB', () => Buffer.alloc(MAX_FILE_BYTES + 1)],
  ['over 16 MB', () => gzipSync(Buffer.alloc(MAX_FILE_BYTES + 1))],
])('a file is refused: %s', async (message, content) => {
  await expect(draftOfFile(new File([content()], 'file'))).rejects.toThrow(message);
});
