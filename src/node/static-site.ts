/** A site of a few files, held in memory, to serve on loopback or to write out. */
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { createServer, type Server } from 'node:http';
import { extname, join } from 'node:path';
import { asFileError } from './file-errors.js';
import { checkOutputPath, writeOutput } from './output.js';

export const LOOPBACK = '127.0.0.1';
export const FRONT_PAGE = 'index.html';

const TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html',
  '.css': 'text/css',
  '.js': 'text/javascript',
};

/** The content of each file, by its name. */
export type Site = ReadonlyMap<string, Buffer>;

export function readSite(folder: string): Site {
  try {
    return new Map(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]));
  } catch (error) {
    throw asFileError(error, 'read', folder);
  }
}

export async function writeSite(site: Site, folder: string): Promise<void> {
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw asFileError(error, 'write', folder);
  }
  for (const name of site.keys()) checkOutputPath(join(folder, name));
  for (const [name, content] of site) await writeOutput(join(folder, name), [content]);
}

/** Resolves once it listens; port 0 takes any free one. A request is looked up by name, and never reaches the disk. */
export async function serveSite(site: Site, port: number): Promise<Server> {
  const server = createServer(({ method, url = '' }, response) => {
    const send = (status: number, content: Buffer | string, type = 'text/plain'): void => {
      response.writeHead(status, {
        Allow: 'GET, HEAD',
        'Cache-Control': 'no-cache',
        'Content-Length': Buffer.byteLength(content),
        'Content-Type': `${type}; charset=utf-8`,
        'X-Content-Type-Options': 'nosniff',
      });
      response.end(content);
    };
    const name = url.split('?')[0].slice(1) || FRONT_PAGE;
    const content = site.get(name);
    if (method !== 'GET' && method !== 'HEAD') send(405, 'Method not allowed\n');
    else if (content) send(200, content, TYPES[extname(name)]);
    else send(404, 'Not found\n');
  });
  await once(server.listen(port, LOOPBACK), 'listening');
  return server;
}
