/** The clauses of a forall-exists formula, grouped by their existential part: the core. */
import { IntMap } from '../../../collections/int-map.js';
import { Circuit } from '../../../formula/circuit.js';
import type { Formula } from '../../../formula/formula.js';
import { type Literal, negate, type Variable } from '../../../formula/literal.js';
import { EXISTS } from '../../../formula/prefix.js';
import type { Meter, Task } from '../../../work/task.js';

/** A group is exposed when one of its universal parts is false: then its core must hold. */
export interface Group {
  /** Its place among the groups. */
  readonly index: number;
  readonly core: readonly Literal[];
  /** The universal parts, shortest first. */
  readonly parts: Literal[][];
}

/** Universal parts of one group, without their false literals, that share no variable. */
export interface Packing {
  /** Every part of the group that is not true has one of them. */
  readonly variables: Variable[];
  /** The chance that random values make none of the parts false. */
  readonly missChance: number;
}

/** Universals after `lastVariable` are left out: no existential follows them. */
export function* groupClauses(formula: Formula, lastVariable: Variable, meter: Meter): Task<Group[]> {
  const { starts, literals, player } = formula;
  const groups: Group[] = [];
  // Equal cores are one edge of this circuit. By edge: one more than the group's index.
  const cores = new Circuit(formula.variableCount);
  const places = new IntMap();
  for (let clause = 0; clause < formula.clauseCount; clause++) {
    const core: Literal[] = [];
    const part: Literal[] = [];
    for (let i = starts[clause]; i < starts[clause + 1]; i++) {
      const variable = literals[i] >> 1;
      if (variable <= lastVariable) (player[variable] === EXISTS ? core : part).push(literals[i]);
    }
    // Negated, because the empty core's edge is 0, which is no key.
    const key = negate(cores.orAll(core));
    // The copies drop the spare room of the arrays.
    if (places.get(key) !== 0) groups[places.get(key) - 1].parts.push(part.slice());
    else places.set(key, groups.push({ index: groups.length, core: core.slice(), parts: [part.slice()] }));
    if (meter.spend(50 + 5 * (core.length + part.length))) yield;
  }
  for (const { parts } of groups) {
    parts.sort((a, b) => a.length - b.length);
    if (meter.spend(5 * parts.length)) yield;
  }
  return groups;
}

/** A partial assignment to the universals, and what it does to a group. */
export class Assignment {
  /** By literal. */
  readonly isTrue: Uint8Array;
  private readonly isPacked: Uint8Array;

  constructor(
    variableCount: number,
    private readonly meter: Meter,
  ) {
    this.isTrue = new Uint8Array(2 * variableCount + 2);
    this.isPacked = new Uint8Array(variableCount + 1);
  }

  isAssigned(variable: Variable): boolean {
    return (this.isTrue[2 * variable] | this.isTrue[2 * variable + 1]) === 1;
  }

  /** Closed: every part is true. Open: neither closed nor exposed. */
  stateOf({ parts }: Group): 'closed' | 'open' | 'exposed' {
    const { isTrue } = this;
    let state: 'closed' | 'open' = 'closed';
    for (const part of parts) {
      let trueCount = 0;
      let falseCount = 0;
      for (let i = 0; i < part.length; i++) {
        trueCount += isTrue[part[i]];
        falseCount += isTrue[part[i] ^ 1];
      }
      this.meter.ticks += 1 + (part.length >> 1);
      if (falseCount === part.length) return 'exposed';
      if (trueCount === 0) state = 'open';
    }
    return state;
  }

  /** A greedy packing of an open group. */
  pack({ parts }: Group): Packing {
    const { isTrue, isPacked } = this;
    const variables: Variable[] = [];
    let missChance = 1;
    for (const part of parts) {
      this.meter.ticks += 2 + part.length;
      if (part.some((literal) => isTrue[literal] || isPacked[literal >> 1])) continue;
      const before = variables.length;
      for (const literal of part) {
        if (isTrue[literal ^ 1]) continue;
        isPacked[literal >> 1] = 1;
        variables.push(literal >> 1);
      }
      missChance *= 1 - 2 ** (before - variables.length);
    }
    for (const variable of variables) isPacked[variable] = 0;
    return { variables, missChance };
  }
}
