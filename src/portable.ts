/** The public API that needs nothing of Node. Bundlers take this entry for a browser. */
export { WinningStrategy } from './certificates/winning-strategy.js';
export type { Warning } from './formats/reader.js';
export {
  abs,
  add,
  at,
  atLeast,
  atMost,
  distinct,
  eq,
  exactly,
  ge,
  gt,
  le,
  lt,
  max,
  min,
  mul,
  ne,
  sub,
  sum,
} from './formula/arithmetic.js';
export { FormulaBuilder } from './formula/builder.js';
export type { Value, Values } from './formula/domain.js';
export {
  and,
  exists,
  type Expression,
  forall,
  iff,
  implies,
  ite,
  not,
  or,
  xor,
} from './formula/expression.js';
export type { Formula } from './formula/formula.js';
export type {
  EnumerationTerm,
  EnumerationVariable,
  IntegerTerm,
  IntegerVariable,
  Numeric,
} from './formula/term.js';
export { array, enumeration, int, valueOf, type ValueOf } from './formula/variables.js';
export type { ParseOptions } from './input/parse.js';
export type { Witness } from './solver/pipeline/answer.js';
export type { CheckOptions, CheckResult } from './solver/checking/check.js';
export { evaluateByParts } from './solver/library/evaluate.js';
export { generate, type GenerateResult } from './solver/library/generate.js';
export type { FormulaSource } from './input/given.js';
export {
  type IncrementalQuery,
  type IncrementalResult,
  IncrementalSolver,
} from './solver/incremental/solver.js';
export { solve, type SolveOptions, type SolveResult } from './solver/library/solve.js';
export { check } from './solver/library/check.js';
export type { Core } from './solver/questions/core.js';
export type { Condition } from './solver/questions/eliminate.js';
export {
  type BestMoveOptions,
  core,
  type CoreOptions,
  eliminate,
  type EliminateOptions,
  maximize,
  minimize,
} from './solver/library/questions.js';
export type { Terms } from './solver/questions/objective.js';
export type { BestMove } from './solver/questions/optimize.js';
export { fromExpression, parse, toInfix, toQcir, toQdimacs } from './solver/library/translate.js';
export type { Count } from './strategies/count.js';
export { Game, type GameLimits } from './strategies/game.js';
export type { StrategyTree } from './strategies/list.js';
export type { Moves } from './strategies/moves.js';
export {
  FileError,
  InputError,
  OptionError,
  QbfError,
  Stopped,
  type StopReason,
  VerificationError,
} from './work/errors.js';
