/**
 * The ASPeRiX computation of a stable model, as in Stéphan, "First-order ASP programs as CHR programs", 2021:
 * a supported rule instance either fires, which puts its negative body out, or is excluded, and must then be
 * blocked in the end. After a conflict the search jumps back to the latest choice that had a part in it.
 */
import {
  type Atom,
  predicateOf,
  type Rule,
  showTerm,
  soleDefinitions,
} from '../../../formula/logic-program.js';
import { type Context, count } from '../../../work/context.js';
import type { Task } from '../../../work/task.js';
import { type Fact, Grounder, type Instance, instanceOf, listAt, type Membership } from './grounder.js';

/** The choice to fire `waiting[index]`, with the lengths that the lists had before it. */
interface Choice extends Fact {
  readonly index: number;
  readonly trail: number;
  readonly waiting: number;
  readonly exclusions: number;
}

/** Facts that cannot hold together. */
type Conflict = readonly Fact[];

export class Computation {
  private readonly grounder: Grounder;
  private readonly known = new Map<string, Membership>();
  private readonly trail: Membership[] = [];
  private propagated = 0;
  /** The supported instances with a negative body. Those before `next` have been dealt with. */
  private readonly waiting: Instance[] = [];
  private next = 0;
  private readonly exclusions: Instance[] = [];
  private readonly choices: Choice[] = [];
  /** By predicate: the rules with that head. */
  private readonly definitions = new Map<string, Rule[]>();
  private conflict: Conflict | undefined;

  /** The rules hold no comparison and no function symbol. */
  constructor(
    private readonly rules: readonly Rule[],
    private readonly context: Context,
  ) {
    this.grounder = new Grounder(context.meter);
  }

  *findsModel(): Task<boolean> {
    const { meter } = this.context;
    for (const rule of this.rules) {
      yield* this.grounder.addRule(rule);
      if (rule.head) listAt(this.definitions, predicateOf(rule.head)).push(rule);
      if (rule.positive.length === 0) this.support(instanceOf(rule));
      if (meter.spend(30)) yield;
    }
    for (;;) {
      if (meter.spend(100)) yield;
      if (this.conflict) {
        if (!(yield* this.backjump(this.conflict))) return false;
      } else if (this.propagated < this.trail.length) yield* this.propagate(this.trail[this.propagated++]);
      else if (this.next < this.waiting.length) this.choose(this.next++);
      else if (yield* this.exclusionsAreBlocked()) return true;
      else this.conflict = [...this.choices];
    }
  }

  private *propagate(member: Membership): Task<void> {
    if (!member.isIn) return;
    for (const instance of yield* this.grounder.add(member)) {
      this.support(instance);
      if (this.context.meter.spend(30)) yield;
    }
  }

  private *exclusionsAreBlocked(): Task<boolean> {
    for (const instance of this.exclusions) {
      if (!this.isBlocked(instance)) return false;
      if (this.context.meter.spend(20)) yield;
    }
    return true;
  }

  private support(instance: Instance): void {
    if (instance.negative.length > 0) this.waiting.push(instance);
    else this.derive(instance, []);
  }

  private choose(index: number): void {
    const instance = this.waiting[index];
    if (this.isBlocked(instance) || (instance.head && this.lookUp(instance.head)?.isIn)) return;
    if (!instance.negative.every((atom) => this.lookUp(atom))) {
      const { trail, waiting, exclusions } = this;
      const choice = {
        causes: [],
        index,
        trail: trail.length,
        waiting: waiting.length,
        exclusions: exclusions.length,
      };
      this.choices.push(choice);
      count(this.context.stats, 'asp.choices');
      for (const atom of instance.negative) this.learn(atom, false, [choice]);
    }
    this.derive(
      instance,
      instance.negative.map((atom) => this.lookUp(atom)!),
    );
  }

  private derive(instance: Instance, absent: readonly Fact[]): void {
    if (instance.head) this.learn(instance.head, true, [instance, ...absent]);
    else this.conflict ??= [instance, ...absent];
  }

  /** Takes back the latest guilty choice and excludes its instance instead. False if no choice is guilty. */
  private *backjump(conflict: Conflict): Task<boolean> {
    const { meter, stats } = this.context;
    const involved = new Set(conflict);
    for (const fact of involved) {
      for (const cause of fact.causes) involved.add(cause);
      if (meter.spend(10)) yield;
    }
    const guilty = this.choices.filter((choice) => involved.has(choice));
    meter.ticks += 3 * this.choices.length;
    count(stats, 'asp.conflicts');
    const latest = guilty.pop();
    if (!latest) return false;

    while (this.trail.length > latest.trail) {
      const member = this.trail.pop()!;
      this.known.delete(member.key);
      this.grounder.remove(member);
      if (meter.spend(10)) yield;
    }
    this.choices.length = this.choices.lastIndexOf(latest);
    this.propagated = latest.trail;
    this.waiting.length = latest.waiting;
    this.exclusions.length = latest.exclusions;
    this.next = latest.index + 1;
    this.conflict = undefined;

    const instance = this.waiting[latest.index];
    this.exclusions.push(instance);
    if (this.isSoleDefinition(instance.rule)) this.learn(instance.head!, false, guilty);
    return true;
  }

  private isSoleDefinition(rule: Rule): boolean {
    if (!rule.head) return false;
    const rules = this.definitions.get(predicateOf(rule.head))!;
    return rules.length === 1 && soleDefinitions(rules).has(rule);
  }

  private learn(atom: Atom, isIn: boolean, causes: readonly Fact[]): void {
    const member = { atom, key: showTerm(atom), isIn, causes };
    const earlier = this.known.get(member.key);
    if (!earlier) {
      this.known.set(member.key, member);
      this.trail.push(member);
    } else if (earlier.isIn !== isIn) this.conflict ??= [earlier, member];
  }

  private isBlocked({ negative }: Instance): boolean {
    return negative.some((atom) => this.lookUp(atom)?.isIn);
  }

  private lookUp(atom: Atom): Membership | undefined {
    return this.known.get(showTerm(atom));
  }
}
