/** The library's ways into a formula and back to text. */
import { qdimacsLines } from '../formats/qdimacs-writer.js';
import { type Expression } from '../formula/expression.js';
import { type Formula, isFormula } from '../formula/formula.js';
import { fromExpression as build, type ParseOptions } from '../input/parse.js';
import type { CircuitOptions } from '../transform/to-formula.js';
import { isList } from '../work/arguments.js';
import { optionsOf } from '../work/option-bag.js';
import { CIRCUIT_OPTIONS, formulaFrom, type FormulaSource, PARSE_OPTIONS } from '../input/given.js';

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
  readonly comments?: Iterable<string>;
}

/** The clause form as text. A list in place of the options is taken for the comments. */
export function toQdimacs(
  source: FormulaSource,
  ...options: [options?: QdimacsOptions | Iterable<string>]
): string {
  const [first] = options;
  const { comments = [] } =
    typeof first === 'string' || isList(first)
      ? { comments: first as Iterable<string> }
      : optionsOf('toQdimacs', options as [QdimacsOptions?], { comments: 'any' });
  return textOf(qdimacsLines(formulaFrom(source), typeof comments === 'string' ? [comments] : comments));
}

function textOf(lines: Iterable<string>): string {
  return `${[...lines].join('\n')}\n`;
}
