/** The public API in Node: the portable one, with files and threads. */
export * from './portable.js';
export { readFormula, solve } from './node-api.js';
export type { NodeSolveOptions as SolveOptions } from './node/solve.js';
export { core, eliminate, maximize, minimize } from './node-questions.js';
