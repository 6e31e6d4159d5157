import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { request } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { serveSite } from '../../src/node/static-site.js';
import { qbf, scratch } from '../support/cli.js';
import { startPlayground } from '../support/playground.js';

/** Unlike `fetch`, this sends the path as it is written. */
async function statusOf(url, path, method = 'GET') {
  const [response] = await once(request(url, { path, method, agent: false }).end(), 'response');
  return response.resume().statusCode;
}

test('it serves its own files and no others, and names a port that is taken', async () => {
  const { line, url, stop } = await startPlayground('--port', '0', '--json');
  onTestFinished(stop);
  expect(JSON.parse(line)).toEqual({ url: expect.stringMatching(/^http:\/\/127\.0\.0\.1:\d+\/$/) });
  const page = await fetch(`${url}?from=bookmark`);
  expect(page.headers.get('content-type')).toBe('text/html; charset=utf-8');
  expect(await page.text()).toContain('<title>qbf playground</title>');
  expect(await statusOf(url, '/playground.js', 'HEAD')).toBe(200);
  for (const path of ['/../index.js', '/%2e%2e/index.js', '/package.json', '//', '/%', '/__proto__'])
    expect(await statusOf(url, path), path).toBe(404);
  expect(await statusOf(url, '/', 'POST')).toBe(405);

  const { port } = new URL(url);
  expect(qbf(['playground', '--port', port])).toMatchObject({
    status: 3,
    stderr: `qbf: cannot listen on port ${port}: it is in use\n`,
  });
});

test('the server listens on loopback alone', async () => {
  const server = await serveSite(new Map(), 0);
  onTestFinished(() => void server.close());
  expect(server.address().address).toBe('127.0.0.1');
});

test('-o writes the site with its licences, again and again, but over no other page', () => {
  const at = scratch();
  const site = at('new/site');
  expect(qbf(['playground', '-o', site]).stdout).toBe(`wrote ${at('new/site/index.html')}\n`);
  expect(JSON.parse(qbf(['playground', '-o', site, '--json']).stdout).files).toEqual(readdirSync(site));
  expect(readFileSync(at('new/site/playground-licences.txt'), 'utf8')).toMatch(
    /== @codemirror\/view .*\n\nMIT License/,
  );

  const own = at('index.html', '<h1>Home</h1>');
  expect(qbf(['playground', '-o', at()]).stderr).toContain('it is another page');
  expect(qbf(['playground', '-o', own]).stderr).toContain('the site needs a folder');
  expect(readFileSync(own, 'utf8')).toBe('<h1>Home</h1>');
  expect(readdirSync(at())).toEqual(['index.html', 'new']);
});
