/** The playground as a user meets it, in Chromium. */
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { fragmentOf } from '../../src/playground/link.js';
import { launchChromium } from '../support/chromium.js';
import { qbf, scratch } from '../support/cli.js';
import { hardText } from '../support/hard.js';
import { startPlayground } from '../support/playground.js';

let browser;
let server;
beforeAll(async () => {
  server = await startPlayground('--port', '0');
  browser = await launchChromium();
});
afterAll(() => Promise.all([browser?.close(), server?.stop()]));

/** Fails the test if the page logs an error or asks for anything but its own files. */
async function open(url, options = {}) {
  const page = await browser.newPage(options);
  const trouble = [];
  const home = url.replace(/(index\.html)?(#.*)?$/, '');
  page.setDefaultTimeout(120_000);
  page.on('pageerror', (error) => trouble.push(error.message));
  page.on('console', (message) => message.type() === 'error' && trouble.push(message.text()));
  page.on('request', (request) => {
    if (![home, 'blob:'].some((start) => request.url().startsWith(start))) trouble.push(request.url());
  });
  onTestFinished(async () => {
    await page.close();
    expect(trouble).toEqual([]);
  });
  await page.goto(url);
  await page.waitForSelector('#prefix[aria-busy=false]');
  return page;
}

const textsOf = (page, selector) => page.locator(selector).allTextContents();
const editorText = async (page) => (await textsOf(page, '.cm-line')).join('\n');
const fitsItsWidth = (page) => page.evaluate('document.documentElement.scrollWidth <= innerWidth');

async function solve(page) {
  await page.keyboard.press('Control+Enter');
  await page.waitForSelector('.checked, #answer .error');
  expect(await textsOf(page, '#answer .error')).toEqual([]);
  return page.textContent('.truth');
}

async function drop(page, name, text) {
  const dataTransfer = await page.evaluateHandle(
    ([name, text]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name));
      return transfer;
    },
    [name, text],
  );
  await page.dispatchEvent('.cm-content', 'drop', { dataTransfer });
}

test('Nim is solved and played by keyboard, and the downloads pass qbf check', async () => {
  const page = await open(server.url);
  expect(await textsOf(page, '.as-forall')).toEqual(['forall']);
  expect(await page.locator('.bar').count()).toBe(10);
  const stops = [];
  while (stops.at(-1) !== 'solve' && stops.length < 10) {
    await page.keyboard.press('Tab');
    stops.push(await page.evaluate('document.activeElement.id || document.activeElement.ariaLabel'));
  }
  expect(stops).toEqual(['examples', 'open', 'share', 'Formula', 'format', 'solve']);
  await page.keyboard.press('Enter');
  await page.waitForSelector('.checked');
  expect(await page.textContent('.truth')).toBe('True');
  expect(await textsOf(page, '#winning-move li')).toEqual(['heap[1] = 4', 'take[1] = 4']);

  for (const key of ['Tab', 'Tab', 'Tab', 'ArrowRight', 'Enter']) await page.keyboard.press(key);
  await page.waitForSelector('.moves > li:nth-child(3)');
  expect(await textsOf(page, '.moves .forall li')).toEqual(['heap[2] = 2', 'take[2] = 1']);
  expect(await textsOf(page, '.moves > li:nth-child(3) li')).toEqual(['heap[3] = 3', 'take[3] = 3']);
  expect(await textsOf(page, '[aria-label="heap[4]"] .losing')).toEqual(['3', '4']);
  for (const moves of [5, 6]) {
    await page.keyboard.press('Enter');
    await page.waitForSelector(`.moves > li:nth-child(${moves})`);
  }
  expect(await page.textContent('.ending')).toBe('The formula is now true, so the strategy wins.');
  await page.getByText('Take back').click();
  await page.getByText('Every move that is left loses at once.').waitFor();

  const at = scratch();
  for (const name of ['certificate.aag', 'formula.qbf']) {
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.click(`a[download="${name}"]`),
    ]);
    await download.saveAs(at(name));
  }
  const [, ...command] = (await page.textContent('#evidence code')).split(' ');
  expect(qbf(command, { cwd: at() })).toMatchObject({ status: 0, stdout: expect.stringMatching(/^valid/) });
});

test('on a phone, every example is read, an error is marked in place, and an old answer is flagged', async () => {
  const page = await open(server.url, { viewport: { width: 340, height: 640 } });
  const names = (await textsOf(page, '#examples option')).slice(1);
  expect(names).toEqual(expect.arrayContaining(['tic-tac-toe.qbf', 'match.qdimacs', 'nim.qcir']));
  for (const name of [...names, 'match.qdimacs']) {
    await page.selectOption('#examples', name);
    await page.waitForSelector('#prefix[aria-busy=false] .bar');
    expect([await textsOf(page, '#remarks li'), await fitsItsWidth(page)], name).toEqual([[], true]);
  }
  expect(await solve(page)).toBe('True');
  expect(await textsOf(page, '#winning-move li')).toEqual(['1 = true', '2 = false']);
  expect([await page.isVisible('#stale'), await fitsItsWidth(page)]).toEqual([false, true]);

  const text = 'forall x in 1..3.\nexists y in 1..3. x + ) y';
  await page.fill('.cm-content', text);
  expect(await page.textContent('.cm-lintRange-error')).toBe(')');
  expect(await page.textContent('#remarks button')).toBe('Line 2, column 23');
  expect(await page.isVisible('#stale')).toBe(true);
  await page.reload();
  await page.waitForSelector('#remarks li');
  expect(await editorText(page)).toBe(text);
});

test('a dropped file is solved with progress until it is stopped, and the page solves again', async () => {
  const page = await open(server.url);
  await drop(page, 'hard.cnf', hardText());
  await page.getByText('p cnf 1500').waitFor();
  await page.click('#solve');
  await page.getByText(/\d+M steps/).waitFor();
  await page.getByRole('button', { name: 'Stop' }).click();
  expect(await page.textContent('#verdict')).toBe('Stopped without an answer.');

  await drop(page, 'photo.png', '\0\0');
  await page.getByText('Cannot open photo.png: it is not a text file.').waitFor();
  await page.setInputFiles('#file', scratch()('game.boole', '?y #x x <-> y'));
  await page.getByText('?y #x').waitFor();
  expect(await page.inputValue('#format')).toBe('limboole');
  expect(await solve(page)).toBe('False');
});

test('a link carries the formula, and whatever it holds stays text', async () => {
  const markup = '<img src=x onerror=alert(1)></script>';
  const text = `# ${markup}\nforall action in 1..99, c in {red, green}. exists elements. elements <-> action > 50 & c == red`;
  const page = await open(server.url, { permissions: ['clipboard-read', 'clipboard-write'] });
  await page.fill('.cm-content', text);
  await page.click('#share');
  await page.getByText('The link is copied').waitFor();

  const other = await open(await page.evaluate('navigator.clipboard.readText()'));
  expect(await editorText(other)).toBe(text);
  expect(await solve(other)).toBe('True');
  await other.getByLabel('action').fill('77');
  await other.keyboard.press('Enter');
  await other.waitForSelector('.ending');
  expect(await textsOf(other, '.values li')).toEqual(['action = 77', 'c = red', 'elements = true']);

  await other.goto(`${server.url}#${await fragmentOf({ text: 'p cnf 1 1\n<img/src=x> 0' })}`);
  expect(await other.textContent('#remarks li')).toContain('<img');
  await drop(other, markup, '\0');
  await other.getByText(`Cannot open ${markup}`).waitFor();
  expect(await other.locator('img[src]').count()).toBe(0);
  await other.goto(other.url().slice(0, -6));
  await other.getByText('The link is damaged or cut short.').waitFor();
});

test('the static site works from the disk', async () => {
  const at = scratch();
  qbf(['playground', '-o', at()]);
  const text = readFileSync('docs/examples/match.qdimacs', 'utf8');
  const page = await open(`${pathToFileURL(at('index.html'))}#${await fragmentOf({ text })}`);
  expect(await editorText(page)).toBe(text);
  expect(await solve(page)).toBe('True');
});
