/**
 * The formula while passes change it. A clause never changes: a shorter one is added and the old one removed,
 * so clauses with higher numbers are newer. Every clause is universally reduced as it enters, and none is held twice.
 */
import { IntLists } from '../collections/int-lists.js';
import { grown, IntVector } from '../collections/int-vector.js';
import type { Literal, Variable } from '../formula/literal.js';
import { FORALL, type Player } from '../formula/prefix.js';
import type { Meter } from '../work/task.js';
import { Agenda } from './agenda.js';
import { ClauseSet, hashOfSet } from './clause-set.js';
import type { Journal } from './journal.js';
import { Marks } from './marks.js';

export type Clause = number;
export const NO_CLAUSE: Clause = -1;

export class ClauseStore {
  variableCount = 0;
  /** By variable: its block. Even levels are existential, odd ones universal, and a level may be unused. */
  level = new Int32Array(1);
  /** The outermost level that passes may decide, remove or move into. Variables before it are parameters. */
  openLevel = 0;
  /** By literal: 1 once it has been made true for good. */
  isTrue = new Uint8Array(2);
  /** By literal: the number of clauses that hold it. */
  count = new Int32Array(2);

  /** Clauses are numbered `0 .. clauseEnd - 1`, removed ones included. */
  clauseEnd = 0;
  clauseCount = 0;
  literalCount = 0;
  /** Clause `c` is `literals[start[c] .. start[c] + size[c])`. A removed clause has size 0. */
  start = new Int32Array(16);
  size = new Int32Array(16);
  literals = new Int32Array(64);
  /** By clause: one bit for each of its variables, modulo 32. */
  signature = new Int32Array(16);
  /** By literal: its clauses, and some removed ones. */
  readonly occurrences = new IntLists();
  /** Whether the empty clause has been added. */
  refuted = false;
  /** Unit clauses that wait for propagation. */
  readonly units = new IntVector();
  /** Whether variables have moved outwards since the clauses were reduced. */
  needsReduction = false;
  /** Grows with every change, so that the schedule can tell whether a pass did anything. */
  changes = 0;

  /** The literals of the next clause. */
  readonly draft = new IntVector();
  /** For any pass, between two pauses. */
  readonly marks = new Marks();

  private used = 0;
  private readonly inDraft = new Marks();
  private readonly known = new ClauseSet(this);
  private readonly touched = new Agenda();
  private readonly agendas = new Map<string, Agenda>();

  constructor(
    readonly meter: Meter,
    readonly journal: Journal,
  ) {}

  get isSettled(): boolean {
    return this.refuted || this.clauseCount === 0;
  }

  newVariable(level: number): Variable {
    const variable = ++this.variableCount;
    if (variable === this.level.length) {
      this.level = grown(this.level, variable + 1);
      const literalCount = 2 * this.level.length;
      this.isTrue = grown(this.isTrue, literalCount);
      this.count = grown(this.count, literalCount);
      for (const byLiteral of [this.occurrences, this.marks, this.inDraft]) byLiteral.ensure(literalCount);
    }
    this.level[variable] = level;
    return variable;
  }

  occurs(variable: Variable): boolean {
    return this.count[2 * variable] + this.count[2 * variable + 1] > 0;
  }

  playerOf(variable: Variable): Player {
    return (this.level[variable] & 1) as Player;
  }

  isOpen(variable: Variable): boolean {
    return this.level[variable] >= this.openLevel;
  }

  /** A view, for code that is not hot. It stays valid until `compact`. */
  literalsOf(clause: Clause): Int32Array {
    return this.literals.subarray(this.start[clause], this.start[clause] + this.size[clause]);
  }

  /** Drops removed clauses from the literal's list, and returns where it ends in `occurrences.data`. */
  tidy(literal: Literal): number {
    const { occurrences, size } = this;
    const first = occurrences.start[literal];
    const length = occurrences.size[literal];
    if (length === this.count[literal]) return first + length;
    const { data } = occurrences;
    let end = first;
    for (let i = first; i < first + length; i++) if (size[data[i]] > 0) data[end++] = data[i];
    occurrences.size[literal] = end - first;
    this.meter.ticks += length;
    return end;
  }

  /** Copies the clauses that hold the literal, so that the store can change while they are visited. */
  collect(literal: Literal, into: IntVector): void {
    const end = this.tidy(literal);
    const { data, start } = this.occurrences;
    into.clear();
    for (let i = start[literal]; i < end; i++) into.push(data[i]);
    this.meter.ticks += 2 + (into.length >> 1);
  }

  /** Makes `marks` the literals of the clause. */
  mark(clause: Clause): void {
    const { marks, literals } = this;
    marks.clear();
    for (let i = this.start[clause], end = i + this.size[clause]; i < end; i++) marks.add(literals[i]);
    this.meter.ticks += 1 + (this.size[clause] >> 1);
  }

  /** Appends the clause's literals to the draft, but for those of one variable. */
  draftFrom(clause: Clause, except: Variable = 0): void {
    const { draft, literals } = this;
    for (let i = this.start[clause], end = i + this.size[clause]; i < end; i++)
      if (literals[i] >> 1 !== except) draft.push(literals[i]);
  }

  addClause(literals: ArrayLike<Literal>): Clause {
    this.draft.pushAll(literals);
    return this.addDraft();
  }

  /** Adds the draft without its false and repeated literals, unless it is true or known. Empties the draft. */
  addDraft(): Clause {
    this.meter.ticks += 15 + 6 * this.draft.length;
    const clause = this.cleanDraft() && this.fileDraft() ? this.insertDraft() : NO_CLAUSE;
    this.draft.clear();
    return clause;
  }

  /** Whether the store holds just this clause. */
  holds(literals: readonly Literal[]): boolean {
    const { inDraft } = this;
    inDraft.clear();
    for (const literal of literals) inDraft.add(literal);
    return this.known.has(hashOfSet(literals, 0, literals.length), literals.length, inDraft);
  }

  /** Gives the next number to a clause that is removed from the start. */
  skipNumber(): Clause {
    const clause = this.clauseEnd++;
    if (clause === this.size.length) {
      this.start = grown(this.start, clause + 1);
      this.size = grown(this.size, clause + 1);
      this.signature = grown(this.signature, clause + 1);
    }
    return clause;
  }

  remove(clause: Clause): void {
    const { literals, count } = this;
    const size = this.size[clause];
    if (size === 0) return;
    for (let i = this.start[clause], end = i + size; i < end; i++) {
      count[literals[i]]--;
      this.touched.push(literals[i] >> 1);
    }
    this.size[clause] = 0;
    this.clauseCount--;
    this.literalCount -= size;
    this.changes++;
    this.meter.ticks += 4 + 2 * size;
  }

  /** Replaces the clause by what is left without one variable, false literals and reducible ones. */
  shorten(clause: Clause, except: Variable = 0): void {
    this.draftFrom(clause, except);
    this.addDraft();
    this.remove(clause);
  }

  /** Records that the literal's player makes it true, whatever else happens. */
  recordChoice(literal: Literal): void {
    if (!this.journal.records(this.level[literal >> 1])) return;
    this.journal.makeTrue(literal);
    this.journal.commit(this.playerOf(literal >> 1));
  }

  /** Records that the witness is made true where those other literals that its player knows are all false. */
  recordRepair(witness: Literal, literals: Int32Array, start: number, end: number): void {
    const { level, journal } = this;
    const own = level[witness >> 1];
    if (!journal.records(own)) return;
    for (let i = start; i < end; i++) {
      const variable = literals[i] >> 1;
      if (level[variable] <= own && variable !== witness >> 1) journal.whereFalse(literals[i]);
    }
    this.recordChoice(witness);
  }

  recordClause(witness: Literal, clause: Clause): void {
    this.recordRepair(witness, this.literals, this.start[clause], this.start[clause] + this.size[clause]);
  }

  /** The variables whose clauses have changed since the named pass took them; at first, all. */
  agenda(name: string): Agenda {
    for (let variable = this.touched.take(); variable !== 0; variable = this.touched.take())
      for (const agenda of this.agendas.values()) agenda.push(variable);
    let agenda = this.agendas.get(name);
    if (agenda) return agenda;
    this.agendas.set(name, (agenda = new Agenda()));
    for (let variable = this.variableCount; variable > 0; variable--) agenda.push(variable);
    return agenda;
  }

  /** Reclaims the room of removed clauses, if there is much. Clauses keep their numbers. */
  compact(): void {
    if (this.used < 2 * this.literalCount + this.clauseEnd + this.variableCount) return;
    const { start, size, literals, occurrences } = this;
    occurrences.clear();
    this.used = 0;
    for (let clause = 0; clause < this.clauseEnd; clause++) {
      const from = start[clause];
      start[clause] = this.used;
      for (let i = from; i < from + size[clause]; i++) {
        occurrences.push(literals[i], clause);
        literals[this.used++] = literals[i];
      }
    }
    this.meter.ticks += 2 * this.used + (this.clauseEnd >> 1);
  }

  /** Cleans and reduces the draft in place. False if it is true already. */
  private cleanDraft(): boolean {
    const { draft, inDraft, isTrue, level } = this;
    const { data } = draft;
    let length = 0;
    let deepestExistential = -1;
    let deepest = -1;
    inDraft.clear();
    for (let i = 0; i < draft.length; i++) {
      const literal = data[i];
      if (isTrue[literal] || inDraft.has(literal ^ 1)) return false;
      if (isTrue[literal ^ 1] || inDraft.has(literal)) continue;
      inDraft.add(literal);
      data[length++] = literal;
      const own = level[literal >> 1];
      if (own > deepest) deepest = own;
      if (own > deepestExistential && (own & 1) === 0) deepestExistential = own;
    }
    draft.length = length;
    if (deepest > deepestExistential) this.reduceDraft(deepestExistential);
    return true;
  }

  /** Where the rest of the clause is false, the universal player falsifies the literals that follow it. */
  private reduceDraft(deepestKept: number): void {
    const { draft, level, journal } = this;
    const { data } = draft;
    let kept = 0;
    for (let i = 0; i < draft.length; i++) {
      const literal = data[i];
      if (level[literal >> 1] > deepestKept) continue;
      data[i] = data[kept];
      data[kept++] = literal;
    }
    if (journal.records(deepestKept + 1)) {
      for (let i = 0; i < kept; i++) journal.whereFalse(data[i]);
      for (let i = kept; i < draft.length; i++) journal.makeTrue(data[i] ^ 1);
      journal.commit(FORALL);
    }
    for (let i = kept; i < draft.length; i++) this.inDraft.delete(data[i]);
    draft.length = kept;
  }

  /** False if the store holds the clean draft already. */
  private fileDraft(): boolean {
    const { data, length } = this.draft;
    return (
      length === 0 || this.known.addIfNew(this.clauseEnd, hashOfSet(data, 0, length), length, this.inDraft)
    );
  }

  private insertDraft(): Clause {
    const { data, length } = this.draft;
    const clause = this.skipNumber();
    if (this.used + length > this.literals.length) this.literals = grown(this.literals, this.used + length);
    let signature = 0;
    this.start[clause] = this.used;
    for (let i = 0; i < length; i++) {
      const literal = data[i];
      this.literals[this.used++] = literal;
      this.occurrences.push(literal, clause);
      this.count[literal]++;
      signature |= 1 << ((literal >> 1) & 31);
    }
    this.size[clause] = length;
    this.signature[clause] = signature;
    this.literalCount += length;
    this.changes++;
    if (length === 0) this.refuted = true;
    else this.clauseCount++;
    if (length === 1) this.units.push(clause);
    return clause;
  }
}
