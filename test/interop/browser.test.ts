import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { launchChromium } from '../support/chromium.js';

const PROGRAM = `
import { generate, solve } from 'qbf';
window.answer = generate('parity', { parameters: { size: 40 } }).then(({ text }) => solve(text, { verify: true }));
`;

test('the core bundles for a browser, and solves a formula there', async () => {
  const stdin = { contents: PROGRAM, resolveDir: process.cwd() };
  const { outputFiles } = buildSync({ stdin, bundle: true, platform: 'browser', write: false });
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.addScriptTag({ content: outputFiles[0].text });
    expect(await page.evaluate('window.answer')).toMatchObject({ answer: 'false', verified: true });
  } finally {
    await browser.close();
  }
});
