/** The library's ways into a formula and back to text. */
import { qdimacsLines } from '../../formats/qdimacs-writer.js';
import { type Formula, isFormula } from '../../formula/formula.js';
import type { Expression } from '../../formula/term.js';
import type { ParseOptions } from '../../input/parse.js';
import { convert, type ConvertOptions, nameTable } from '../../transform/convert.js';
import type { CircuitOptions } from '../../transform/to-formula.js';
import { isList } from '../../work/arguments.js';
import { optionsOf } from '../../work/option-bag.js';
import { complete, Meter } from '../../work/task.js';
import {
  CIRCUIT_OPTIONS,
  formulaFrom,
  type FormulaSource,
  fromExpression as build,
  PARSE_OPTIONS,
  writtenFrom,
} from '../../input/given.js';

/** Reads a formula from text or its bytes. The format is told from the content, unless `options.format` names it. */
export function parse(text: string | Uint8Array, ...options: [options?: ParseOptions]): Formula {
  return formulaFrom(text, optionsOf('parse', options, PARSE_OPTIONS));
}

/** The formula that an expression stands for. Its free variables are existential and outermost. */
export function fromExpression(
  expression: Expression,
  ...options: [options?: CircuitOptions & Pick<ParseOptions, 'onWarning'>]
): Formula {
  const read = optionsOf('fromExpression', options, { ...CIRCUIT_OPTIONS, onWarning: 'function' });
  return isFormula(expression) ? expression : build(expression, read);
}

export interface QdimacsOptions {
  /** Adds a comment `c variable NUMBER NAME` for each variable that has a name. */
  readonly names?: boolean;
  readonly comments?: Iterable<string>;
}

/** The clause form as text. A list in place of the options is taken for the comments. */
export function toQdimacs(
  source: FormulaSource,
  ...options: [options?: QdimacsOptions | Iterable<string>]
): string {
  const [first] = options;
  const { names, comments = [] }: QdimacsOptions =
    typeof first === 'string' || isList(first)
      ? { comments: first as Iterable<string> }
      : optionsOf('toQdimacs', options as [QdimacsOptions?], { names: 'boolean', comments: 'any' });
  const formula = formulaFrom(source);
  const lines = [
    ...(typeof comments === 'string' ? [comments] : comments),
    ...(names ? nameTable(formula) : []),
  ];
  return textOf(qdimacsLines(formula, lines));
}

/** The circuit as QCIR. Integers and enumerations appear as their bits. */
export function toQcir(
  source: FormulaSource,
  ...options: [options?: Pick<CircuitOptions, 'prenex'>]
): string {
  return circuitText(source, { ...optionsOf('toQcir', options, { prenex: 'any' }), to: 'qcir' });
}

/** The circuit in the infix language. Integers and enumerations appear as their bits. */
export function toInfix(
  source: FormulaSource,
  ...options: [options?: Pick<CircuitOptions, 'prenex'>]
): string {
  return circuitText(source, { ...optionsOf('toInfix', options, { prenex: 'any' }), to: 'infix' });
}

function circuitText(source: FormulaSource, options: ConvertOptions): string {
  const written = writtenFrom(source);
  // A formula's own circuit is taken as it is, and clauses keep all their variables.
  return textOf(complete(convert(written, { ...options, gates: false }, new Meter())));
}

function textOf(lines: Iterable<string>): string {
  return `${[...lines].join('\n')}\n`;
}
