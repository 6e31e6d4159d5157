/** The triples under the substitutions made so far, and their propagation to a fixpoint. */
import { conclusionsOf, RULE_COUNT } from '../../../certificates/calculus.js';
import { IntLists } from '../../../collections/int-lists.js';
import { IntVector } from '../../../collections/int-vector.js';
import { type Literal, positive, type Variable } from '../../../formula/literal.js';
import { FORALL } from '../../../formula/prefix.js';
import type { Triples } from '../../../transform/triples.js';
import type { Meter, Task } from '../../../work/task.js';
import { type Rule, ruleTable, schemaIndex } from './rules.js';

/** What an entry of the trail undoes. */
const [SUBSTITUTED, REWRITTEN, LISTED, DROPPED] = [0, 1, 2, 3];

/** In `ranked`: the schema has no such variable. */
const NONE = 2 ** 30 - 1;

/** By connective, generated when first needed. */
const TABLES: Rule[][] = [];

export class Network {
  contradictory = false;
  /** The triples that are not tautological yet. */
  liveCount: number;
  substitutions = 0;
  private readonly literals: Int32Array;
  private readonly dropped: Uint8Array;
  /** By variable: its own literal, or the earlier one that has replaced it. */
  private readonly images: Int32Array;
  private readonly occurrences: IntLists;
  private readonly queue = new IntVector();
  private readonly trail = new IntVector();
  /** By variable of the schema that was last looked up: the variable that it stands for. */
  private readonly ranked = new Int32Array(4);

  /** With a `log`, only the merge rules of the calculus substitute, and each use is recorded. */
  constructor(
    private readonly triples: Triples,
    private readonly meter: Meter,
    private readonly log?: IntVector,
  ) {
    this.literals = triples.literals.slice();
    this.liveCount = triples.connectives.length;
    this.dropped = new Uint8Array(this.liveCount);
    this.images = new Int32Array(triples.player.length).map((_, variable) => positive(variable));
    this.occurrences = new IntLists(triples.player.length);
  }

  /** Lists and queues every triple. */
  *start(): Task<void> {
    for (let triple = 0; triple < this.liveCount; triple++) {
      for (let at = 3 * triple; at < 3 * triple + 3; at++)
        this.occurrences.push(this.literals[at] >> 1, triple);
      this.queue.push(triple);
      if (this.meter.spend(10)) yield;
    }
  }

  get mark(): number {
    return this.trail.length;
  }

  /** The constant or the outermost literal that this one now equals. */
  resolve(literal: Literal): Literal {
    const { images } = this;
    while (images[literal >> 1] >> 1 !== literal >> 1) literal = images[literal >> 1] ^ (literal & 1);
    return literal;
  }

  /** Demands that two literals be equal. Only an existential can follow another, and only an earlier one. */
  unify(a: Literal, b: Literal): void {
    const earlier = Math.min(this.resolve(a), this.resolve(b));
    const later = Math.max(this.resolve(a), this.resolve(b));
    if (earlier === later) return;
    if (earlier >> 1 === later >> 1 || this.triples.player[later >> 1] === FORALL) this.contradictory = true;
    else this.substitute(later, earlier);
  }

  substitute(literal: Literal, by: Literal): void {
    const { occurrences, literals } = this;
    const variable = literal >> 1;
    const image = (this.images[variable] = by ^ (literal & 1));
    this.record(SUBSTITUTED, variable, 0);
    this.substitutions++;
    this.meter.ticks += 3 + 2 * occurrences.size[variable];
    for (let i = 0; i < occurrences.size[variable]; i++) {
      const triple = occurrences.data[occurrences.start[variable] + i];
      if (this.dropped[triple]) continue;
      let listed = image >> 1 === 0;
      for (let at = 3 * triple; at < 3 * triple + 3; at++) {
        if (literals[at] >> 1 === image >> 1) listed = true;
        if (literals[at] >> 1 !== variable) continue;
        this.record(REWRITTEN, at, literals[at]);
        literals[at] = image ^ (literals[at] & 1);
      }
      this.queue.push(triple);
      if (listed) continue;
      occurrences.push(image >> 1, triple);
      this.record(LISTED, image >> 1, 0);
    }
  }

  /** Applies rules until none is left or one is contradictory. False if the meter came due first. */
  propagate(): boolean {
    const { queue, meter } = this;
    while (queue.length > 0 && !this.contradictory) {
      const triple = queue.pop();
      if (!this.dropped[triple]) this.visit(triple);
      if (meter.spend(5)) return false;
    }
    return true;
  }

  /**
   * For a variable that no live triple has an earlier one beside: -1 if it occurs in none of them, or else
   * the values that harm none, as in `Rule.harmless`.
   */
  harmlessValues(variable: Variable): number {
    const { data, start, size } = this.occurrences;
    let values = -1;
    this.meter.ticks++;
    if (this.images[variable] !== positive(variable)) return values;
    for (let i = start[variable]; i < start[variable] + size[variable] && values !== 0; i++) {
      if (!this.dropped[data[i]]) values &= this.ruleAt(data[i]).harmless;
      this.meter.ticks += 2;
    }
    return values;
  }

  undo(mark: number): void {
    const { trail } = this;
    this.meter.ticks += (trail.length - mark) >> 2;
    while (trail.length > mark) {
      const before = trail.pop();
      const entry = trail.pop();
      const index = entry >> 2;
      if ((entry & 3) === SUBSTITUTED) this.images[index] = positive(index);
      else if ((entry & 3) === REWRITTEN) this.literals[index] = before;
      else if ((entry & 3) === LISTED) this.occurrences.size[index]--;
      else {
        this.dropped[index] = 0;
        this.liveCount++;
      }
    }
    this.queue.clear();
    this.contradictory = false;
  }

  private visit(triple: number): void {
    const { kind, substitutions } = this.ruleAt(triple);
    if (kind === 'contradictory') this.contradictory = true;
    else if (kind === 'tautological') {
      this.dropped[triple] = 1;
      this.liveCount--;
      this.record(DROPPED, triple, 0);
    } else if (this.log && kind === 'substitution') this.applyMergeRule(triple, this.log);
    else {
      for (let i = 0; i < substitutions.length; i++) {
        const by = substitutions[i][1];
        this.substitute(
          positive(this.ranked[substitutions[i][0]]),
          positive(this.ranked[by >> 1]) | (by & 1),
        );
      }
    }
  }

  private applyMergeRule(triple: number, log: IntVector): void {
    const classes = this.literals.subarray(3 * triple, 3 * triple + 3);
    for (let rule = 1; rule <= RULE_COUNT; rule++) {
      this.meter.ticks += 3;
      const conclusions = conclusionsOf(rule, classes, this.triples.player);
      if (!conclusions?.some(([a, b]) => a !== b)) continue;
      log.push(rule);
      log.push(triple);
      for (const [a, b] of conclusions) this.unify(a, b);
      return;
    }
  }

  private ruleAt(triple: number): Rule {
    const { literals, ranked } = this;
    const x = literals[3 * triple];
    const y = literals[3 * triple + 1];
    const z = literals[3 * triple + 2];
    let universals = 0;
    for (let rank = 1; rank <= 3; rank++) {
      const last = ranked[rank - 1];
      ranked[rank] = Math.min(above(x >> 1, last), above(y >> 1, last), above(z >> 1, last));
      if (ranked[rank] !== NONE) universals |= this.triples.player[ranked[rank]] << (rank - 1);
    }
    const connective = this.triples.connectives[triple];
    const table = (TABLES[connective] ??= ruleTable(connective));
    return table[schemaIndex(this.renamed(x), this.renamed(y), this.renamed(z), universals)];
  }

  private renamed(literal: Literal): Literal {
    let rank = 0;
    while (this.ranked[rank] !== literal >> 1) rank++;
    return positive(rank) | (literal & 1);
  }

  private record(what: number, index: number, before: number): void {
    this.trail.push((index << 2) | what);
    this.trail.push(before);
  }
}

function above(variable: Variable, bound: Variable): Variable {
  return variable > bound ? variable : NONE;
}
