/** The last step of the build: saves the bytecode of every piece, for V8's own flags or, given `tuned`, for ours. */
import { readdirSync } from 'node:fs';
import { tuneCompiler } from './compiler-flags.js';
import { prepareFile } from './pieces.js';

if (process.argv[2] === 'tuned') tuneCompiler();
for (const name of readdirSync(`${__dirname}/pieces`)) prepareFile(name);
