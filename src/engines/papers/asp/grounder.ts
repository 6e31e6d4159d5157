/** Makes the instances of rules as their positive bodies become true. Terms are variables or constants. */
import {
  type Atom,
  isVariable,
  predicateOf,
  type Rule,
  showTerm,
  term,
} from '../../../formula/logic-program.js';
import type { Meter, Task } from '../../../work/task.js';

/** Something that holds under the current choices, with what it follows from. */
export interface Fact {
  readonly causes: readonly Fact[];
}

/** That a ground atom is in the model, or out of it. */
export interface Membership extends Fact {
  readonly atom: Atom;
  readonly key: string;
  readonly isIn: boolean;
}

/** Its causes are its positive body. */
export interface Instance extends Fact {
  readonly rule: Rule;
  readonly head?: Atom;
  readonly negative: readonly Atom[];
}

type Binding = ReadonlyMap<string, string>;

const NO_BINDING: Binding = new Map();

function match(pattern: Atom, ground: Atom, binding: Binding): Binding | undefined {
  const fits = (item: Atom, index: number, known: Binding): boolean =>
    (isVariable(item) ? (known.get(item.name) ?? ground.terms[index].name) : item.name) ===
    ground.terms[index].name;
  if (!pattern.terms.every((item, index) => fits(item, index, binding))) return undefined;
  const extended = new Map(binding);
  for (const [index, item] of pattern.terms.entries()) {
    if (!fits(item, index, extended)) return undefined;
    if (isVariable(item)) extended.set(item.name, ground.terms[index].name);
  }
  return extended;
}

function substitute({ name, terms }: Atom, binding: Binding): Atom {
  return term(
    name,
    terms.map((item) => term(binding.get(item.name) ?? item.name)),
  );
}

export function instanceOf(rule: Rule, causes: readonly Fact[] = [], binding = NO_BINDING): Instance {
  const negative = rule.negative.map((atom) => substitute(atom, binding));
  return { rule, causes, head: rule.head && substitute(rule.head, binding), negative };
}

export class Grounder {
  /** By predicate: where rules read it, and its atoms that are in. */
  private readonly readers = new Map<string, { rule: Rule; place: number }[]>();
  private readonly members = new Map<string, Membership[]>();
  private readonly byKey = new Map<string, Membership>();

  constructor(private readonly meter: Meter) {}

  *addRule(rule: Rule): Task<void> {
    for (const [place, atom] of rule.positive.entries()) {
      listAt(this.readers, predicateOf(atom)).push({ rule, place });
      if (this.meter.spend(30)) yield;
    }
  }

  /** Takes in an atom, and returns the instances that it completes. */
  *add(member: Membership): Task<Instance[]> {
    const predicate = predicateOf(member.atom);
    listAt(this.members, predicate).push(member);
    this.byKey.set(member.key, member);
    const instances: Instance[] = [];
    for (const { rule, place } of this.readers.get(predicate) ?? [])
      yield* this.join(rule, place, member, instances);
    return instances;
  }

  /** Atoms leave in the reverse order of their coming. */
  remove(member: Membership): void {
    if (this.byKey.delete(member.key)) this.members.get(predicateOf(member.atom))!.pop();
  }

  /** `member` takes this place and no earlier one, so that no instance is made twice. */
  private *join(rule: Rule, place: number, member: Membership, instances: Instance[]): Task<void> {
    const start = match(rule.positive[place], member.atom, NO_BINDING);
    if (this.meter.spend(30)) yield;
    let partial = start ? [{ binding: start, body: [member] }] : [];
    for (let index = 0; index < rule.positive.length && partial.length > 0; index++) {
      if (index === place) continue;
      const extended: typeof partial = [];
      for (const { binding, body } of partial) {
        for (const candidate of this.candidates(substitute(rule.positive[index], binding))) {
          const next =
            (candidate !== member || index > place) && match(rule.positive[index], candidate.atom, binding);
          if (next) extended.push({ binding: next, body: [...body, candidate] });
          if (this.meter.spend(next ? 100 + body.length : 10)) yield;
        }
      }
      partial = extended;
    }
    for (const { binding, body } of partial) {
      instances.push(instanceOf(rule, body, binding));
      if (this.meter.spend(60)) yield;
    }
  }

  private candidates(pattern: Atom): readonly Membership[] {
    this.meter.ticks += 60;
    if (pattern.terms.some(isVariable)) return this.members.get(predicateOf(pattern)) ?? [];
    const member = this.byKey.get(showTerm(pattern));
    return member ? [member] : [];
  }
}

export function listAt<Item>(lists: Map<string, Item[]>, key: string): Item[] {
  if (!lists.has(key)) lists.set(key, []);
  return lists.get(key)!;
}
