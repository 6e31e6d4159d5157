/** The entry of the bundle, which holds `qbf solve` alone: loading its modules one by one takes longer than most formulas. */
import * as solve from './commands/solve.js';
import { commandFor, main } from './main.js';

const args = process.argv.slice(2);
if (commandFor(args) === 'solve') void main(args, () => solve);
else void import(new URL('../cli/start.js', import.meta.url).href);
