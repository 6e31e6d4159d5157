/** Spots the clause patterns of AND, XOR and if-then-else gates. The candidates overlap and may form cycles. */
import { scramble } from '../collections/hash.js';
import type { Matrix } from '../formula/formula.js';
import { type Literal, negate, negative, positive } from '../formula/literal.js';
import type { Occurrences } from '../formula/occurrences.js';
import { EXISTS, type Prefix } from '../formula/prefix.js';
import { type Meter, sweep, type Task } from '../work/task.js';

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

/** Only existential variables get definitions. They need not be in prefix order. */
export type Clauses = Matrix & Omit<Prefix, 'blocks'>;

const CLAUSES_BETWEEN_PAUSES = 1 << 12;

function countTernaries(starts: Int32Array, clauseCount: number): number {
  let count = 0;
  for (let clause = 0; clause < clauseCount; clause++) if (starts[clause + 1] - starts[clause] === 3) count++;
  return count;
}

/** Finds a clause of three literals, whatever their order. */
class TernaryIndex {
  /** One more than a clause's index; 0 marks a free slot. */
  private readonly slots: Int32Array;

  constructor(private readonly formula: Clauses) {
    this.slots = new Int32Array(2 << (32 - Math.clz32(countTernaries(formula.starts, formula.clauseCount))));
  }

  /** Returns the ticks spent. */
  add(clause: number): number {
    const { starts, literals } = this.formula;
    const at = starts[clause];
    if (starts[clause + 1] - at !== 3) return 1;
    this.slots[this.slotOf(literals[at], literals[at + 1], literals[at + 2])] = clause + 1;
    return 4;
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
  /** By variable: the positive output whose negation was last seen beside it in a clause of three. */
  private readonly besideNegationOf: Int32Array;
  private readonly branches = new Map<Literal, Branch>();

  constructor(
    private readonly formula: Clauses,
    private readonly occurrences: Occurrences,
  ) {
    this.ternaries = new TernaryIndex(formula);
    this.impliedBy = new Int32Array(2 * formula.variableCount + 2);
    this.implication = new Int32Array(this.impliedBy.length);
    this.besideNegationOf = new Int32Array(formula.variableCount + 1);
  }

  /** Looks at a run of one literal's occurrences, and returns the ticks spent. Runs come in order. */
  search(output: Literal, from: number, to: number): number {
    if (from === this.occurrences.starts[output]) this.turnTo(output);
    this.findConjunctions(output, from, to);
    if ((output & 1) === 0) this.findChoices(output, from, to);
    return 5 + 4 * (to - from);
  }

  /** Notes what the short clauses with the output's negation hold. The searches below rely on that. */
  private turnTo(output: Literal): void {
    const { starts, literals, depth } = this.formula;
    const { starts: first, clauses } = this.occurrences;
    if (this.branches.size > 0) this.branches.clear();
    for (let at = first[output ^ 1]; at < first[(output ^ 1) + 1]; at++) {
      const start = starts[clauses[at]];
      const length = starts[clauses[at] + 1] - start;
      if (length === 3 && (output & 1) === 0) {
        for (let i = start; i < start + 3; i++) this.besideNegationOf[literals[i] >> 1] = output;
      }
      if (length !== 2) continue;
      const implied = literals[start] ^ literals[start + 1] ^ output ^ 1;
      if (depth[implied >> 1] > depth[output >> 1]) continue;
      this.impliedBy[implied] = output;
      this.implication[implied] = clauses[at];
    }
  }

  private findConjunctions(output: Literal, from: number, to: number): void {
    const { starts, literals } = this.formula;
    const { impliedBy } = this;
    for (let at = from; at < to; at++) {
      const clause = this.occurrences.clauses[at];
      const end = starts[clause + 1];
      // An equivalence shows under both signs of the output.
      if (end - starts[clause] < 2 + (output & 1)) continue;
      let i = starts[clause];
      while (i < end && (literals[i] === output || impliedBy[literals[i] ^ 1] === output)) i++;
      if (i === end) this.addConjunction(output, clause);
    }
  }

  /** Pairs the branches that have opposite conditions. XOR is the case of opposite values. */
  private findChoices(output: Literal, from: number, to: number): void {
    const { starts, literals, depth } = this.formula;
    const { besideNegationOf } = this;
    for (let at = from; at < to; at++) {
      const clause = this.occurrences.clauses[at];
      const start = starts[clause];
      if (starts[clause + 1] - start !== 3) continue;
      const a = literals[literals[start] === output ? start + 1 : start];
      const b = literals[start] ^ literals[start + 1] ^ literals[start + 2] ^ output ^ a;
      if (besideNegationOf[a >> 1] !== output || besideNegationOf[b >> 1] !== output) continue;
      if (Math.max(depth[a >> 1], depth[b >> 1]) > depth[output >> 1]) continue;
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

  /** The arrays are made at their length, since one that grows takes room for 17. */
  private addConjunction(output: Literal, clause: number): void {
    const { starts, literals } = this.formula;
    const inputs = new Array<Literal>(starts[clause + 1] - starts[clause] - 1);
    const clauses = new Array<number>(inputs.length + 1);
    clauses[0] = clause;
    for (let i = starts[clause], count = 0; count < inputs.length; i++) {
      if (literals[i] === output) continue;
      inputs[count++] = negate(literals[i]);
      clauses[count] = this.implication[negate(literals[i])];
    }
    this.found.push({ kind: 'and', output, inputs, clauses });
  }

  private addBranch(output: Literal, condition: Literal, branch: Branch): void {
    this.branches.set(condition, branch);
    const otherwise = this.branches.get(negate(condition));
    if (!otherwise) return;
    const inputs = [condition, branch.value, otherwise.value];
    this.found.push({ kind: 'ite', output, inputs, clauses: [...branch.clauses, ...otherwise.clauses] });
  }
}

export function* findGatePatterns(given: Clauses, occurrences: Occurrences, meter: Meter): Task<Gate[]> {
  // Formulas come in many shapes, and V8 would compile the finder anew for each.
  const { variableCount, depth, player, clauseCount, starts, literals } = given;
  const finder = new PatternFinder(
    { variableCount, depth, player, clauseCount, starts, literals },
    occurrences,
  );
  yield* sweep(clauseCount, meter, (clause) => finder.ternaries.add(clause));
  let output = positive(1);
  let from = occurrences.starts[output];
  const searchNextRun = (): number => {
    const end = occurrences.starts[output + 1];
    const to = Math.min(end, from + CLAUSES_BETWEEN_PAUSES);
    const ticks = from < to && player[output >> 1] === EXISTS ? finder.search(output, from, to) : 1;
    from = to;
    if (to === end) output++;
    return ticks;
  };
  const last = negative(variableCount);
  while (output <= last) yield* sweep(last + 1 - output, meter, searchNextRun);
  return finder.found;
}
