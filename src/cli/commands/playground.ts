import { once } from 'node:events';
import { existsSync, readFileSync, statSync } from 'node:fs';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Command, Option } from 'commander';
import { asFileError } from '../../node/file-errors.js';
import { FRONT_PAGE, LOOPBACK, readSite, serveSite, type Site, writeSite } from '../../node/static-site.js';
import { FileError, OptionError } from '../../work/errors.js';
import { addExamples } from '../shared-options.js';
import { wholeNumber } from '../values.js';

/** A steady port keeps links and bookmarks good from one run to the next. */
const USUAL_PORT = 8723;
/** By this we know a front page that we wrote. */
const MARK = '<meta name="generator" content="qbf playground"';

interface Flags {
  readonly port?: number;
  readonly output?: string;
  readonly json?: boolean;
}

export function define(command: Command): void {
  command
    .description('edit, solve and play formulas in a browser')
    .addOption(
      new Option('--port <number>', `default: ${USUAL_PORT}, or any free one if that is taken`)
        .argParser(wholeNumber(0, 65535))
        .conflicts('output'),
    )
    .option('-o, --output <folder>', 'write the page as a static site instead of serving it')
    .option('--json', 'print the address, or the files written, as one JSON object');
  addExamples(command, 'qbf playground', 'qbf playground -o site').action(run);
}

async function run({ port, output, json }: Flags): Promise<void> {
  const site = readSite(fileURLToPath(new URL('../../playground', import.meta.url)));
  const print = (facts: object, line: string): void =>
    void process.stdout.write(`${json ? JSON.stringify(facts) : line}\n`);
  if (output !== undefined) {
    refuseOthersFiles(output);
    await writeSite(site, output);
    return print({ folder: output, files: [...site.keys()] }, `wrote ${join(output, FRONT_PAGE)}`);
  }
  const server = await listen(site, port);
  const url = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
  print({ url }, `The playground is at ${url} (Ctrl-C ends it)`);
  await once(server, 'close');
}

/** The other files have "playground" in their names, but a front page may well be the user's own. */
function refuseOthersFiles(folder: string): void {
  const path = join(folder, FRONT_PAGE);
  try {
    if (existsSync(folder) && !statSync(folder).isDirectory())
      throw new FileError(`${folder}: cannot write: it is a file, and the site needs a folder`);
    if (existsSync(path) && !readFileSync(path).includes(MARK))
      throw new FileError(`${path}: cannot write: it is another page; choose another folder`);
  } catch (error) {
    throw asFileError(error, 'write', path);
  }
}

async function listen(site: Site, port: number | undefined): Promise<Server> {
  try {
    return await serveSite(site, port ?? USUAL_PORT);
  } catch (error) {
    if (port === undefined) return listen(site, 0);
    const { code } = error as NodeJS.ErrnoException;
    const cause = code === 'EADDRINUSE' ? 'it is in use' : code === 'EACCES' ? 'permission denied' : code;
    throw new OptionError(`cannot listen on port ${port}: ${cause}`);
  }
}
