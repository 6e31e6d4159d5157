/** Safe normal logic programs, read under the stable-model semantics. */

/** A variable, which starts with a capital, or an integer, or a constant or function symbol. Atoms look alike. */
export interface Term {
  readonly name: string;
  readonly terms: readonly Term[];
}

export type Atom = Term;

export type Relation = '=' | '!=' | '<' | '<=' | '>' | '>=';

export interface Comparison {
  readonly left: Term;
  readonly relation: Relation;
  readonly right: Term;
}

/** Every variable occurs in a positive atom. A constraint has no head, and a fact no body. */
export interface Rule {
  readonly head?: Atom;
  readonly positive: readonly Atom[];
  readonly negative: readonly Atom[];
  readonly comparisons: readonly Comparison[];
}

/** `least { atom : conditions; ... } most.` Each element is held as the rule `atom :- conditions`. */
export interface Choice {
  readonly least: number;
  readonly most: number;
  readonly elements: readonly Rule[];
}

export interface Program {
  readonly comments: readonly string[];
  readonly rules: readonly Rule[];
  readonly choices: readonly Choice[];
}

export function term(name: string, terms: readonly Term[] = []): Term {
  return { name, terms };
}

export function rule(
  head: Atom | undefined,
  positive: readonly Atom[],
  negative: readonly Atom[] = [],
): Rule {
  return { head, positive, negative, comparisons: [] };
}

export function isVariable({ name }: Term): boolean {
  return name[0] >= 'A' && name[0] <= 'Z';
}

/** The names, in order of first occurrence. */
export function variablesIn(terms: readonly Term[]): string[] {
  return [...new Set(terms.flatMap((item) => (isVariable(item) ? [item.name] : variablesIn(item.terms))))];
}

export function showTerm({ name, terms }: Term): string {
  return terms.length === 0 ? name : `${name}(${terms.map(showTerm).join(',')})`;
}

export function predicateOf({ name, terms }: Atom): string {
  return `${name}/${terms.length}`;
}

/** The rules whose instances are each the only way to derive their head. If one does not fire, its head is false. */
export function soleDefinitions(rules: readonly Rule[]): Set<Rule> {
  const only = new Map<string, Rule | undefined>();
  for (const candidate of rules) {
    if (!candidate.head) continue;
    const predicate = predicateOf(candidate.head);
    const determined = variablesIn([candidate.head]).length === variablesIn(candidate.positive).length;
    only.set(predicate, determined && !only.has(predicate) ? candidate : undefined);
  }
  return new Set([...only.values()].filter((candidate) => candidate !== undefined));
}
