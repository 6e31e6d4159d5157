/** The entry of the bundle, which holds `qbf solve` alone. */
import * as solve from './commands/solve.js';
import { main } from './main.js';

void main(process.argv.slice(2), () => solve);
