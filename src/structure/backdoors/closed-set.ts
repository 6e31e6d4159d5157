import type { Variable } from '../../formula/literal.js';
import type { Meter, Task } from '../../work/task.js';
import type { Dependencies } from '../dependencies/dependencies.js';

/** A small set of variables that holds all that its members depend on, and the search through such sets. */
export class ClosedSet {
  readonly members: Variable[] = [];
  /** The size that the set must not pass. */
  limit = 0;
  private readonly isMember: Uint8Array;
  /** By variable: whether all sets that hold it have been tried. */
  private readonly isRuledOut: Uint8Array;
  private readonly parents = new Map<Variable, Variable[]>();

  constructor(
    variableCount: number,
    private readonly dependencies: Dependencies,
    private readonly maxSize: number,
    private readonly meter: Meter,
  ) {
    this.isMember = new Uint8Array(variableCount + 1);
    this.isRuledOut = new Uint8Array(variableCount + 1);
  }

  has(variable: Variable): boolean {
    return this.isMember[variable] === 1;
  }

  sorted(): Variable[] {
    return this.members.toSorted((a, b) => a - b);
  }

  /** Adds one candidate after another, until `succeeds` holds. Then the set stays as it is. */
  *branch(candidates: readonly Variable[], succeeds: () => Task<boolean>): Task<boolean> {
    const { members } = this;
    const size = members.length;
    const open = candidates.filter((variable) => !this.isRuledOut[variable] && !this.has(variable));
    this.meter.ticks += 10 + candidates.length;
    for (const variable of open) {
      if (this.addClosure(variable) && (yield* succeeds())) return true;
      while (members.length > size) this.isMember[members.pop()!] = 0;
      this.isRuledOut[variable] = 1;
      if (this.meter.spend(10)) yield;
    }
    for (const variable of open) this.isRuledOut[variable] = 0;
    return false;
  }

  /** False if the set grows too large, or meets a variable that is ruled out. */
  private addClosure(variable: Variable): boolean {
    for (const pending = [variable]; pending.length > 0;) {
      const next = pending.pop()!;
      if (this.has(next)) continue;
      if (this.isRuledOut[next] || this.members.length === this.limit) return false;
      this.isMember[next] = 1;
      this.members.push(next);
      pending.push(...this.parentsOf(next));
    }
    return true;
  }

  /** What a variable depends on directly, or as much of it as shows that no set can hold it. */
  private parentsOf(inner: Variable): Variable[] {
    let parents = this.parents.get(inner);
    if (parents) return parents;
    this.parents.set(inner, (parents = []));
    let outer = 1;
    for (; outer < inner && parents.length < this.maxSize; outer++) {
      if (this.dependencies.depends(outer, inner)) parents.push(outer);
    }
    this.meter.ticks += outer;
    return parents;
  }
}
