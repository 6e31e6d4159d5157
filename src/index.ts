/** The public API in Node: the portable one, with files and threads. */
export * from './portable.js';
export { readFormula } from './node/read-formula.js';
export { type NodeSolveOptions as SolveOptions, solve } from './node/solve.js';
