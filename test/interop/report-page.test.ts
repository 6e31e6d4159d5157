import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { asLines, result, workspace } from '../batch/support.js';
import { launchChromium } from '../support/chromium.js';

const LABEL = '</script></option><img src=x onerror="document.title=1">';
const FILE = `g/"'><svg onload=alert(1)>&amp;.cnf`;

const RESULTS = [
  ...[result('a', 'f/1', 'true', 9), result('b', 'f/1', 'true', 0.1), result(LABEL, 'f/1', 'true', 9)],
  ...[result('a', 'f/2', 'timeout', 10), result('b', 'f/2', 'false', 1)],
  ...[result('a', FILE, 'true', 0.5), result('b', FILE, 'crashed', 1, { message: LABEL })],
];

let browser;

beforeAll(async () => {
  browser = await launchChromium();
});

afterAll(() => browser?.close());

/** The page must load nothing else, and log no error: a breach of its content policy would be one. */
async function open(results) {
  const space = workspace({ 'runs.jsonl': asLines(results) });
  expect(space.qbf('report', 'runs.jsonl', '-o', 'report.html').status).toBe(0);
  const address = pathToFileURL(space.at('report.html')).href;
  const page = await browser.newPage();
  const surprises = [];
  page.on('request', (request) => request.url() === address || surprises.push(request.url()));
  for (const event of ['console', 'pageerror', 'dialog'])
    page.on(event, (what) => surprises.push(String(what)));
  onTestFinished(() => expect(surprises).toEqual([]));
  await page.goto(address);
  return page;
}

const files = (page) => page.locator('#instances tbody tr:visible td:first-child').allTextContents();

test('names stay text, and the table sorts and filters', async () => {
  const page = await open(RESULTS);
  expect(await page.locator('#solvers td:first-child').allTextContents()).toEqual([
    'a',
    'b',
    LABEL,
    'virtual best',
  ]);
  expect(await page.locator('#problems li').textContent()).toBe(`crashed b on ${FILE}: ${LABEL}`);
  expect(await page.locator('img, [onload]').count()).toBe(0);

  const heading = page.locator('#instances').getByRole('button', { name: /^a\b(?!nswer)/ });
  await heading.click();
  expect(await files(page)).toEqual([FILE, 'f/1', 'f/2']);
  await heading.click();
  expect(await files(page)).toEqual(['f/2', 'f/1', FILE]);
  await page.fill('#filter', 'TIMEOUT');
  expect(await files(page)).toEqual(['f/2']);
});

test('the plots show the results, for any pair of solvers', async () => {
  const page = await open(RESULTS);
  const lengths = await page.$$eval('#cactus polyline', (lines) => lines.map((line) => line.points.length));
  expect(lengths).toEqual([3, 2, 2, 1]);

  /** On the screen: positive where the point lies above the diagonal. */
  const heightsOverDiagonal = () =>
    page.$$eval('#scatter .point[visibility=visible]', (points) => {
      const frame = document.querySelector('#scatter rect').getBoundingClientRect();
      return points.map((point) => {
        const { left, bottom } = point.getBoundingClientRect();
        return Math.sign(Math.round((frame.bottom - bottom - (left - frame.left)) / 10)) + 0;
      });
    });
  expect(await heightsOverDiagonal()).toEqual([-1, -1, 1]);
  await page.selectOption('#up', { index: 2 });
  expect(await heightsOverDiagonal()).toEqual([0]);
  expect(await page.textContent('#up-name')).toBe(LABEL);
});

test('a lone solver is plotted against the sizes', async () => {
  const page = await open([
    result('a', 'f/1', 'true', 1, { clauses: 0 }),
    result('a', 'f/2', 'timeout', 10, { clauses: 900 }),
  ]);
  expect(await page.locator('#scatter .point:visible').count()).toBe(2);
});
