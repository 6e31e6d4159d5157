/**
 * Compiles a logic program to Constraint Handling Rules for SWI-Prolog (Stéphan, "First-order ASP programs as
 * CHR programs", 2021). The store holds the atoms known to be in the answer set and those known to be out of it.
 * A rule instance appears as `supported` once its positive body is in, and is then fired or excluded.
 */
import { commentLines } from '../../formats/asp-writer.js';
import {
  type Atom,
  type Choice,
  predicateOf,
  type Program,
  type Relation,
  type Rule,
  showTerm,
  soleDefinitions,
  type Term,
  term,
  variablesIn,
} from '../../formula/logic-program.js';

const PROLOG_RELATIONS: Record<Relation, string> = {
  '=': '==',
  '!=': '\\==',
  '<': '@<',
  '<=': '@=<',
  '>': '@>',
  '>=': '@>=',
};

/** Users' predicates start with a letter, so these cannot clash with them. */
const HIDDEN = '_';

const DRIVER = `
answer_set(Atoms) :-
    start,
    findall(Atom, (shown(Constraint, Atom), find_chr_constraint(Constraint)), Found),
    sort(Found, Atoms).

print_answer_sets :-
    aggregate_all(count, (answer_set(Atoms), print(Atoms), nl), Count),
    format("Models: ~d~n", [Count]).`;

const generic = ({ name, terms }: Atom): Atom =>
  term(
    name,
    terms.map((_, index) => term(`A${index + 1}`)),
  );

class Compiler {
  readonly constraints = new Set(['next/0']);
  /** The rules are tried in this order, on which soundness rests: choices wait until nothing else applies. */
  readonly sets = new Set<string>();
  readonly copies = new Set<string>();
  readonly propagation: string[] = [];
  readonly choices: string[] = [];
  readonly finalChecks: string[] = [];
  readonly store: string[] = [];

  addRule(rule: Rule, index: number, isSoleDefinition: boolean): void {
    const { head, positive, negative, comparisons } = rule;
    const tests = comparisons.map(({ left, relation, right }) =>
      [showTerm(left), PROLOG_RELATIONS[relation], showTerm(right)].join(' '),
    );
    const whenSupported = (goal: string): void => {
      const guard = tests.length > 0 ? `${tests.join(', ')} | ` : '';
      if (positive.length > 0) this.propagation.push(`${this.heads('in', positive)} ==> ${guard}${goal}.`);
      else this.store.push(tests.length > 0 ? `(${tests.join(', ')} -> ${goal} ; true)` : goal);
    };
    const derived = head ? this.atom('in', head) : 'fail';
    if (negative.length === 0) return whenSupported(derived);

    const variables = variablesIn(positive).map((name) => term(name));
    const supported = this.constraint(`supported_${index}`, variables);
    const excluded = this.constraint(`excluded_${index}`, variables);
    const allOut = this.heads('out', negative);
    whenSupported(supported);
    if (head) this.propagation.push(`${derived} \\ ${supported} <=> true.`);
    for (const blocker of negative.map((atom) => this.atom('in', atom))) {
      this.propagation.push(`${blocker} \\ ${supported} <=> true.`, `${blocker} \\ ${excluded} <=> true.`);
    }
    this.propagation.push(`${allOut} \\ ${supported} <=> ${derived}.`, `${allOut} \\ ${excluded} <=> fail.`);
    const fire = [...negative.map((atom) => this.atom('out', atom)), derived].join(', ');
    // Without the head's exclusion, the two rules of a guess could both be excluded, which fails only at the end.
    const exclude = head && isSoleDefinition ? `${excluded}, ${this.atom('out', head)}` : excluded;
    this.choices.push(`next, ${supported} <=> (${fire} ; ${exclude}), next.`);
    this.finalChecks.push(`next, ${excluded} <=> fail.`);
  }

  /** Counts the atoms `member` of a choice as they come in. */
  addBounds({ least, most }: Choice, member: Atom, index: number): void {
    const size = (value: string): string => this.constraint(`size_${index}`, [term(value)]);
    const oneMore = this.constraint(`one_more_${index}`, []);
    const limit = most === Infinity ? '' : `M =< ${most}, `;
    this.store.unshift(...(most < 0 ? ['fail'] : []), size('0'));
    this.propagation.push(
      `${this.atom('in', member)} ==> ${oneMore}.`,
      `${oneMore}, ${size('N')} <=> M is N + 1, ${limit}${size('M')}.`,
    );
    this.finalChecks.push(`next, ${size('N')} <=> N < ${least} | fail.`);
  }

  private atom(side: 'in' | 'out', atom: Atom): string {
    const { name, terms } = generic(atom);
    const any = this.constraint(`${side}_${name}`, terms);
    this.sets.add(`${any} \\ ${any} <=> true.`);
    if (side === 'out') this.sets.add(`${this.atom('in', generic(atom))}, ${any} <=> fail.`);
    return this.constraint(`${side}_${name}`, atom.terms);
  }

  /** CHR never matches one constraint twice in a rule, as a body may. So a repeated predicate reads a copy. */
  private heads(side: 'in' | 'out', atoms: readonly Atom[]): string {
    const seen = new Map<string, number>();
    const heads = atoms.map((atom) => {
      const copy = seen.get(predicateOf(atom)) ?? 0;
      seen.set(predicateOf(atom), copy + 1);
      if (copy === 0) return this.atom(side, atom);
      const name = `${side}${copy}_${atom.name}`;
      this.copies.add(`${this.atom(side, generic(atom))} ==> ${this.constraint(name, generic(atom).terms)}.`);
      return this.constraint(name, atom.terms);
    });
    return heads.join(', ');
  }

  private constraint(name: string, terms: readonly Term[]): string {
    this.constraints.add(`${name}/${terms.length}`);
    return showTerm(term(name, terms));
  }
}

/** An element of a choice is guessed as by two normal rules, and counted once however it came in. */
function rulesForElement(element: Rule, choice: number): Rule[] {
  const atom = element.head!;
  const skipped = term(`${HIDDEN}skipped${choice}`, [atom]);
  return [
    { ...element, negative: [...element.negative, skipped] },
    { ...element, head: skipped, negative: [...element.negative, atom] },
    { ...element, head: memberOf(choice, atom), positive: [...element.positive, atom] },
  ];
}

function memberOf(choice: number, atom: Atom): Atom {
  return term(`${HIDDEN}member${choice}`, [atom]);
}

/** `swipl FILE` prints every answer set, and then their number. */
export function* chrLines({ comments, rules: given, choices }: Program): Generator<string> {
  const guesses = choices.flatMap(({ elements }, index) =>
    elements.flatMap((element) => rulesForElement(element, index)),
  );
  const rules = [...given, ...guesses];
  const sole = soleDefinitions(rules);
  const compiler = new Compiler();
  rules.forEach((rule, index) => compiler.addRule(rule, index, sole.has(rule)));
  choices.forEach((choice, index) => compiler.addBounds(choice, memberOf(index, term('A1')), index));

  yield* commentLines([...comments, 'Run it with: swipl FILE']);
  yield ':- use_module(library(chr)).';
  yield ':- chr_option(debug, off).';
  yield ':- style_check(-singleton).';
  yield ':- dynamic shown/2.';
  yield ':- initialization(print_answer_sets, main).';
  for (const constraint of compiler.constraints) yield `:- chr_constraint ${constraint}.`;
  for (const part of [
    compiler.sets,
    compiler.copies,
    compiler.propagation,
    compiler.choices,
    compiler.finalChecks,
  ]) {
    yield '';
    yield* part;
  }
  yield 'next <=> true.';
  yield '';
  yield 'start :-';
  for (const goal of compiler.store) yield `    ${goal},`;
  yield '    next.';
  yield '';
  const heads = rules.flatMap(({ head }) =>
    head && !head.name.startsWith(HIDDEN) ? [showTerm(generic(head))] : [],
  );
  for (const head of new Set(heads)) yield `shown(in_${head}, (${head})).`;
  yield DRIVER;
}
