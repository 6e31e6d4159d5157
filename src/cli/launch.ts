/**
 * What the executable runs. Loading and compiling the modules of `qbf solve` would take longer than most formulas,
 * so it comes from one bundle, with the bytecode that the build saved. Another version of Node ignores the bytecode.
 */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { Script } from 'node:vm';
import { commandFor } from './command-names.js';

if (commandFor(process.argv.slice(2)) === 'solve') {
  const filename = fileURLToPath(new URL('../bundle/solve.js', import.meta.url));
  const cachedData = readFileSync(`${filename}.bytecode`);
  new Script(readFileSync(filename, 'utf8'), { filename, cachedData }).runInThisContext()(
    createRequire(filename),
    filename,
  );
} else void import(new URL('../cli/start.js', import.meta.url).href);
