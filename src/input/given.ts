/** The forms in which the library's functions take a formula, and the options for reading it. */
import { FormulaBuilder } from '../formula/builder.js';
import { circuitOfExpression } from '../formula/encoding/terms.js';
import { type Formula, isFormula } from '../formula/formula.js';
import { type Compound, type Expression, isCompound } from '../formula/term.js';
import { ENCODINGS } from '../transform/clausify.js';
import { type CircuitOptions, toFormula } from '../transform/to-formula.js';
import { described } from '../work/arguments.js';
import { InputError } from '../work/errors.js';
import type { OptionTable } from '../work/option-bag.js';
import { complete, Meter } from '../work/task.js';
import { parse, parseSource, type ParseOptions, type Source } from './parse.js';

/** A string is the text of a formula. */
export type FormulaSource = string | Uint8Array | Formula | FormulaBuilder | Compound | boolean;

export const CIRCUIT_OPTIONS: OptionTable<CircuitOptions> = { prenex: 'any', encoding: ENCODINGS };

export const PARSE_OPTIONS: OptionTable<ParseOptions> = {
  ...CIRCUIT_OPTIONS,
  format: 'any',
  constants: 'record',
  strict: 'boolean',
  ignoreHeader: 'boolean',
  onWarning: 'function',
};

const FILE_NAME = /^[^\s]{1,500}\.(qdimacs|dimacs|cnf|qcir|qbf|boole|gz|xz|bz2|zst)$/i;

/** Text is left as it is, so that the caller can read it under its limits. */
export function sourceOf(given: FormulaSource, options: ParseOptions = {}): string | Uint8Array | Formula {
  if (typeof given === 'string' && FILE_NAME.test(given) && options.format !== 'limboole')
    throw new InputError(
      `${described(given)} is taken as the text of a formula: open a file with readFormula`,
    );
  if (typeof given === 'string' || isFormula(given)) return given;
  if (given instanceof FormulaBuilder) return given.build();
  if (typeof given === 'boolean' || isCompound(given)) return fromExpression(given, options);
  const bytes = bytesOf(given);
  if (bytes) return bytes;
  const hint = Array.isArray(given) ? ': clauses go into a FormulaBuilder, and expressions into and()' : '';
  throw new InputError(`expected a formula, an expression or text, not ${described(given)}${hint}`);
}

export function formulaFrom(given: FormulaSource, options: ParseOptions = {}): Formula {
  const source = sourceOf(given, options);
  return isFormula(source) ? source : parse(source, options);
}

export function fromExpression(expression: Expression, options: ParseOptions): Formula {
  return complete(toFormula(circuitOfExpression(expression, options.onWarning), options, new Meter()));
}

/** Leaves a circuit as it is written, where it is not a formula yet. */
export function writtenFrom(given: FormulaSource, options: ParseOptions = {}): Source {
  if (typeof given === 'boolean' || isCompound(given)) return circuitOfExpression(given, options.onWarning);
  const source = sourceOf(given, options);
  return isFormula(source) ? source : parseSource(source, options);
}

export function bytesOf(given: unknown): Uint8Array | undefined {
  if (given instanceof ArrayBuffer) return new Uint8Array(given);
  if (!ArrayBuffer.isView(given) || ('BYTES_PER_ELEMENT' in given && given.BYTES_PER_ELEMENT !== 1)) return;
  return new Uint8Array(given.buffer, given.byteOffset, given.byteLength);
}
