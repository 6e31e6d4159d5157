/**
 * Which variable a name means at each point of the unrolling, and which results of definitions still hold there.
 * A name means the variable of the nearest quantifier that is being unrolled, also inside a definition. Each
 * unrolling of a quantifier makes new variables, so that an argument keeps its meaning in a recursive call.
 */
import type { Encoded } from '../../formula/encoding/operations.js';
import type { Model, ModelVariable } from '../../formula/encoding/model.js';
import { InputError } from '../../work/errors.js';
import { constantOf, type Item, Range } from './items.js';
import type { Location } from './tokens.js';

/** The body of a quantifier, or at depth 0 the whole formula. */
interface Scope {
  readonly depth: number;
  readonly variables: ReadonlyMap<string, ModelVariable>;
  /** Changes where a quantifier gives a name a second meaning. */
  readonly epoch: number;
}

interface Result {
  readonly item: Item;
  /** The innermost scope that it reads from, if it reads any variable. */
  readonly home?: Scope;
  readonly epoch: number;
}

export class Variables {
  readonly free = new Map<string, { variable: ModelVariable; at: Location }>();
  private readonly scopes: Scope[] = [{ depth: 0, variables: new Map(), epoch: 0 }];
  /** By name, and also by the name of an array without its indices: the scopes that bind it. */
  private readonly binders = new Map<string, Scope[]>();
  private epochs = 0;
  private readonly results = new Map<string, Result>();
  /** The calls that are being unrolled: the depth of each, and the deepest scope outside it that it has read. */
  private readonly calls: { key: string; depth: number; deepest: number }[] = [];
  private readonly openCalls = new Set<string>();
  private readonly identities = new Map<Item, number>();

  constructor(private readonly model: Model) {}

  enter(variables: ReadonlyMap<string, ModelVariable>): void {
    const hides = [...variables.keys()].some((name) => this.scopeOf(name) || this.free.has(name));
    const scope = { depth: this.scopes.length, variables, epoch: hides ? ++this.epochs : this.epoch };
    this.scopes.push(scope);
    for (const key of keysOf(scope)) {
      if (!this.binders.has(key)) this.binders.set(key, []);
      this.binders.get(key)!.push(scope);
    }
  }

  leave(): void {
    for (const key of keysOf(this.scopes.pop()!)) this.binders.get(key)!.pop();
  }

  /** A name that nothing binds is a free Boolean variable, unless it looks like a slip in an array's index. */
  read(name: string, at: Location): Encoded {
    const scope = this.scopeOf(name);
    this.noteRead(scope?.depth ?? 0);
    if (scope) return scope.variables.get(name)!.value;
    const [base] = name.split('[');
    const sibling = [...(this.scopeOf(`${base}[`)?.variables.keys() ?? [])].find((other) =>
      other.startsWith(`${base}[`),
    );
    if (sibling)
      throw new InputError(
        `there is no variable ${name} here: ${base} is an array with items such as ${sibling}`,
      );
    if (!this.free.has(name)) this.free.set(name, { variable: this.model.variable(name), at });
    return this.free.get(name)!.variable.value;
  }

  /** Equal for equal arguments, as far as that is cheap to see. */
  keyOf(name: string, items: readonly Item[]): string {
    const identity = (item: Item): string => {
      if (typeof item === 'number') return `#${item}`;
      if (item instanceof Range) return `${item.low}..${item.high}`;
      const constant = constantOf(item);
      if (constant !== undefined) return String(constant);
      if (!this.identities.has(item)) this.identities.set(item, this.identities.size);
      return `@${this.identities.get(item)}`;
    };
    const short = (item: Item): string =>
      Array.isArray(item) && item.length <= 64 ? `[${item.map(identity)}]` : identity(item);
    return items.length === 0 ? name : `${name}(${items.map(short)})`;
  }

  recall(key: string): Item | undefined {
    const result = this.results.get(key);
    const home = result?.home;
    if (home && (this.scopes[home.depth] !== home || result.epoch !== this.epoch)) return undefined;
    if (home) this.noteInnerRead(home.depth);
    return result?.item;
  }

  /** False if the same call is under way, and so would never end. */
  begin(key: string): boolean {
    const call = { key: `${key} ${this.epoch}`, depth: this.scopes.length - 1, deepest: -1 };
    if (this.openCalls.has(call.key)) return false;
    this.calls.push(call);
    this.openCalls.add(call.key);
    return true;
  }

  end(key: string, item: Item): void {
    const { key: open, deepest } = this.calls.pop()!;
    this.openCalls.delete(open);
    this.results.set(key, { item, home: this.scopes[deepest], epoch: this.epoch });
    this.noteInnerRead(deepest);
  }

  private get epoch(): number {
    return this.scopes.at(-1)!.epoch;
  }

  private scopeOf(key: string): Scope | undefined {
    return this.binders.get(key)?.at(-1);
  }

  private noteRead(depth: number): void {
    const call = this.calls.at(-1);
    if (call && depth <= call.depth) call.deepest = Math.max(call.deepest, depth);
  }

  /** An inner call tells only its deepest read. Where that is of the caller's own scopes, it may hide any other. */
  private noteInnerRead(depth: number): void {
    this.noteRead(Math.min(depth, this.calls.at(-1)?.depth ?? 0));
  }
}

function keysOf({ variables }: Scope): Set<string> {
  const keys = new Set(variables.keys());
  for (const name of variables.keys()) if (name.includes('[')) keys.add(name.slice(0, name.indexOf('[') + 1));
  return keys;
}
