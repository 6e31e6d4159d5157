/** Spots the clause patterns of AND, XOR and if-then-else gates. The candidates overlap and may form cycles. */
import { scramble } from '../collections/hash.js';
import { clauseOf, type Formula } from '../formula/formula.js';
import { type Literal, negate, negative, positive, type Variable } from '../formula/literal.js';
import type { Occurrences } from '../formula/occurrences.js';
import { EXISTS } from '../formula/prefix.js';
import type { Meter, Task } from '../work/task.js';

/**
 * A definition of an existential literal from variables quantified no later.
 * - `and`: the conjunction of `inputs`; with one input, an equivalence.
 * - `xor`: of the two `inputs`.
 * - `ite`: `inputs` are the condition and the two branches.
 * - `one-sided`: the conjunction of `clauses` without the negated output; `inputs` are their literals. The
 *   formula only says that the output implies this, but loses nothing if it is true whenever it may be.
 */
export interface Gate {
  readonly kind: 'and' | 'xor' | 'ite' | 'one-sided';
  readonly output: Literal;
  readonly inputs: readonly Literal[];
  /** The clauses that the definition satisfies, and so replaces. */
  readonly clauses: readonly number[];
}

/** Finds a clause of three literals, whatever their order. */
class TernaryIndex {
  /** One more than a clause's index; 0 marks a free slot. */
  private readonly slots: Int32Array;

  constructor(private readonly formula: Formula) {
    this.slots = new Int32Array(2 << (32 - Math.clz32(formula.clauseCount)));
  }

  add(clause: number): void {
    const { starts, literals } = this.formula;
    const at = starts[clause];
    if (starts[clause + 1] - at !== 3) return;
    this.slots[this.slotOf(literals[at], literals[at + 1], literals[at + 2])] = clause + 1;
  }

  /** The clause's index, or -1. */
  find(a: Literal, b: Literal, c: Literal): number {
    return this.slots[this.slotOf(a, b, c)] - 1;
  }

  private slotOf(a: Literal, b: Literal, c: Literal): number {
    const { starts, literals } = this.formula;
    const mask = this.slots.length - 1;
    for (let slot = (scramble(a) + scramble(b) + scramble(c)) & mask; ; slot = (slot + 1) & mask) {
      if (this.slots[slot] === 0) return slot;
      const start = starts[this.slots[slot] - 1];
      let i = start;
      while (i < start + 3 && (literals[i] === a || literals[i] === b || literals[i] === c)) i++;
      if (i === start + 3) return slot;
    }
  }
}

/** Says that under some condition a variable equals `value`. */
interface Branch {
  readonly value: Literal;
  readonly clauses: readonly number[];
}

class PatternFinder {
  readonly found: Gate[] = [];
  readonly ternaries: TernaryIndex;
  /** By literal: the output that was last seen to imply it, and the binary clause that says so. */
  private readonly impliedBy: Int32Array;
  private readonly implication: Int32Array;
  private readonly branches = new Map<Literal, Branch>();

  constructor(
    private readonly formula: Formula,
    private readonly occurrences: Occurrences,
  ) {
    this.ternaries = new TernaryIndex(formula);
    this.impliedBy = new Int32Array(2 * formula.variableCount + 2);
    this.implication = new Int32Array(this.impliedBy.length);
  }

  findConjunctions(output: Literal): void {
    const { starts, literals, depth } = this.formula;
    const { starts: first, clauses } = this.occurrences;
    const { impliedBy, implication } = this;
    for (let at = first[output ^ 1]; at < first[(output ^ 1) + 1]; at++) {
      const start = starts[clauses[at]];
      if (starts[clauses[at] + 1] - start !== 2) continue;
      const implied = literals[start] ^ literals[start + 1] ^ output ^ 1;
      if (depth[implied >> 1] > depth[output >> 1]) continue;
      impliedBy[implied] = output;
      implication[implied] = clauses[at];
    }
    for (let at = first[output]; at < first[output + 1]; at++) {
      const clause = clauses[at];
      const end = starts[clause + 1];
      // An equivalence shows under both signs of the output.
      if (end - starts[clause] < 2 + (output & 1)) continue;
      let i = starts[clause];
      while (i < end && (literals[i] === output || impliedBy[literals[i] ^ 1] === output)) i++;
      if (i < end) continue;
      const inputs = [];
      for (const literal of clauseOf(this.formula, clause))
        if (literal !== output) inputs.push(negate(literal));
      const defining = [clause, ...inputs.map((input) => implication[input])];
      this.found.push({ kind: 'and', output, inputs, clauses: defining });
    }
  }

  /** Pairs the branches that have opposite conditions. XOR is the case of opposite values. */
  findChoices(variable: Variable): void {
    const { starts, literals, depth } = this.formula;
    const { starts: first, clauses } = this.occurrences;
    const output = positive(variable);
    if (this.branches.size > 0) this.branches.clear();
    for (let at = first[output]; at < first[output + 1]; at++) {
      const clause = clauses[at];
      const start = starts[clause];
      if (starts[clause + 1] - start !== 3) continue;
      const a = literals[literals[start] === output ? start + 1 : start];
      const b = literals[start] ^ literals[start + 1] ^ literals[start + 2] ^ output ^ a;
      if (Math.max(depth[a >> 1], depth[b >> 1]) > depth[variable]) continue;
      const low = Math.min(a, b);
      const high = Math.max(a, b);
      const opposite = this.ternaries.find(output, low ^ 1, high ^ 1);
      const one = this.ternaries.find(output ^ 1, low, high ^ 1);
      const other = this.ternaries.find(output ^ 1, low ^ 1, high);
      if (opposite >= 0 && one >= 0 && other >= 0) {
        if (low & 1) continue;
        const defining = [clause, opposite, one, other];
        this.found.push({ kind: 'xor', output, inputs: [low ^ 1, high], clauses: defining });
        continue;
      }
      if (one >= 0) this.addBranch(output, low ^ 1, { value: high ^ 1, clauses: [clause, one] });
      if (other >= 0) this.addBranch(output, high ^ 1, { value: low ^ 1, clauses: [clause, other] });
    }
  }

  private addBranch(output: Literal, condition: Literal, branch: Branch): void {
    this.branches.set(condition, branch);
    const otherwise = this.branches.get(negate(condition));
    if (!otherwise) return;
    const inputs = [condition, branch.value, otherwise.value];
    this.found.push({ kind: 'ite', output, inputs, clauses: [...branch.clauses, ...otherwise.clauses] });
  }
}

export function* findGatePatterns(formula: Formula, occurrences: Occurrences, meter: Meter): Task<Gate[]> {
  const finder = new PatternFinder(formula, occurrences);
  for (let clause = 0; clause < formula.clauseCount; clause++) {
    finder.ternaries.add(clause);
    if (meter.spend(3)) yield;
  }
  for (let variable = 1; variable <= formula.variableCount; variable++) {
    if (formula.player[variable] !== EXISTS) continue;
    finder.findConjunctions(positive(variable));
    finder.findConjunctions(negative(variable));
    finder.findChoices(variable);
    if (meter.spend(10 + 15 * (occurrences.starts[2 * variable + 2] - occurrences.starts[2 * variable])))
      yield;
  }
  return finder.found;
}
