/** Derivations as text: `derivation 1 true`, then `merge 3 @7`, `exists -x`, `forall u` or `axiom` for each step. */
import { IntVector } from '../collections/int-vector.js';
import { MAX_LITERALS, type Reader } from '../formats/reader.js';
import { TokenReader } from '../formats/token-reader.js';
import { type Formula, literalName, variablesByName } from '../formula/formula.js';
import { type Literal, literalOf, TRUE, type Variable } from '../formula/literal.js';
import { InputError } from '../work/errors.js';
import { complete, Meter } from '../work/task.js';
import { AXIOM, BRANCH, CHOOSE, type Derivation, implicationsOf, RULE_COUNT } from './calculus.js';

const VERSION = '1';
const WORD_COUNTS = new Map(Object.entries({ derivation: 3, merge: 3, exists: 2, forall: 2, axiom: 1 }));

/** Whether text that starts like this is a derivation. */
export function isDerivation(head: string): boolean {
  return /^\s*derivation\s/.test(head.replace(/#.*/g, ''));
}

/** Comments list the subformulas. The checker ignores them, and finds the subformulas itself. */
export function* derivationLines(formula: Formula, { truth, steps }: Derivation): Generator<string> {
  const { inputCount, literals, root } = complete(implicationsOf(formula, truth, new Meter()));
  const shown = (literal: Literal): string => {
    if (literal <= TRUE) return String(literal === TRUE);
    if (literal >> 1 <= inputCount) return literalName(formula, literal);
    return `${literal & 1 ? '-' : ''}@${(literal >> 1) - inputCount}`;
  };
  yield `derivation ${VERSION} ${truth}`;
  for (let at = 0; at < literals.length; at += 3) {
    yield `# ${shown(literals[at + 2])} = ${shown(literals[at])} -> ${shown(literals[at + 1])}`;
  }
  yield `# to prove${truth ? '' : ', with every quantifier turned over'}: ${shown(root)}`;
  for (let at = 0; at < steps.length; at += 2) {
    const kind = steps[at];
    if (kind <= RULE_COUNT) yield `merge ${kind} @${steps[at + 1] + 1}`;
    else yield kind === AXIOM ? 'axiom' : `${kind === CHOOSE ? 'exists' : 'forall'} ${shown(steps[at + 1])}`;
  }
}

/** A name that the formula lacks becomes variable 0, which the checker refuses. */
export class DerivationReader extends TokenReader implements Reader<Derivation> {
  private readonly variables: Map<string, Variable>;
  private readonly steps = new IntVector();
  private readonly words: string[] = [];
  private truth?: boolean;

  constructor(formula: Formula) {
    super(/\S+/y);
    this.variables = variablesByName(formula);
  }

  finish(): Derivation {
    this.flush();
    if (this.words.length > 0) this.fail('the file ends inside a step: truncated');
    if (this.truth === undefined) throw new InputError('not a derivation');
    return { truth: this.truth, steps: this.steps.view() };
  }

  protected onToken(token: string): void {
    const { words } = this;
    const length = words.push(token);
    if (!WORD_COUNTS.has(words[0]) || (words[0] === 'derivation') !== (this.truth === undefined)) {
      this.fail(`expected ${this.truth === undefined ? "'derivation'" : 'a step'}, not '${token}'`);
    }
    if (length === WORD_COUNTS.get(words[0])) this.onStatement(words.splice(0));
  }

  private onStatement([keyword, first, second]: string[]): void {
    if (keyword === 'derivation') {
      if (first !== VERSION)
        this.fail(`a derivation of version ${first}, but this program reads version ${VERSION}`);
      if (second !== 'true' && second !== 'false') this.fail(`expected true or false, not '${second}'`);
      this.truth = second === 'true';
    } else if (keyword === 'merge') {
      if (!/^[1-9]\d?$/.test(first) || +first > RULE_COUNT) this.fail(`there is no rule ${first}`);
      if (!/^@\d{1,9}$/.test(second)) this.fail(`expected a subformula such as @1, not '${second}'`);
      this.add(+first, +second.slice(1) - 1);
    } else if (keyword === 'axiom') this.add(AXIOM, 0);
    else {
      const variable = this.variables.get(first.replace(/^-/, '')) ?? 0;
      this.add(keyword === 'exists' ? CHOOSE : BRANCH, literalOf(variable, !first.startsWith('-')));
    }
  }

  private add(kind: number, argument: number): void {
    if (this.steps.length === MAX_LITERALS)
      this.fail(`more than ${MAX_LITERALS / 2} steps, which is the limit`);
    this.steps.push(kind);
    this.steps.push(argument);
  }
}
