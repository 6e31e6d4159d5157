/** What the executable runs: `qbf solve` from the bundle, for a quick start, and any other command from its modules. */
import { commandFor } from './command-names.js';
import { loadPiece } from './pieces.js';

if (commandFor(process.argv.slice(2)) === 'solve') loadPiece('solve.js');
else void import(new URL('../cli/start.js', import.meta.url).href);
