/**
 * The standard scheme (Samer and Szeider, "Backdoor Sets of Quantified Boolean Formulas", 2009) and the strict
 * one (Van Gelder, "Variable Independence and Resolution Paths for Quantified Boolean Formulas", 2011).
 * One sweep from the innermost variable outwards joins the clauses that existentials connect.
 */
import { IntVector } from '../../collections/int-vector.js';
import type { Formula } from '../../formula/formula.js';
import { type Literal, negative, positive, type Variable } from '../../formula/literal.js';
import { findOccurrences, type Occurrences } from '../../formula/occurrences.js';
import { EXISTS } from '../../formula/prefix.js';
import type { Meter, Task } from '../../work/task.js';
import { EMPTY_ROW, type Row, type Rows } from './rows.js';

/** A longer list of parts is worth a row of its own. */
const MAX_LOOSE_PARTS = 32;

/** By component: a set of variables, as a ring of parts. A part is a variable, or a negated row. */
class Members {
  private readonly ring: Int32Array;
  private readonly partCount: Int32Array;
  private readonly parts = new IntVector();
  private readonly next = new IntVector();

  constructor(
    componentCount: number,
    private readonly rows: Rows,
  ) {
    this.ring = new Int32Array(componentCount);
    this.partCount = new Int32Array(componentCount);
  }

  add(component: number, part: number): void {
    const entry = this.parts.length;
    this.parts.push(part);
    this.next.push(entry);
    this.splice(component, entry, 1);
  }

  merge(into: number, from: number): void {
    if (this.partCount[from] > 0) this.splice(into, this.ring[from], this.partCount[from]);
  }

  /** Replaces the parts by one row. The draft must be empty. */
  pack(component: number): Row {
    const count = this.partCount[component];
    if (count === 0) return EMPTY_ROW;
    const entry = this.ring[component];
    if (count > 1 || this.parts.data[entry] > 0) {
      this.addToDraft(component);
      this.parts.data[entry] = -this.rows.finish();
      this.next.data[entry] = entry;
      this.partCount[component] = 1;
    }
    return -this.parts.data[entry];
  }

  packIfLong(component: number): void {
    if (this.partCount[component] > MAX_LOOSE_PARTS) this.pack(component);
  }

  addToDraft(component: number): void {
    let entry = this.ring[component];
    for (let left = this.partCount[component]; left > 0; left--, entry = this.next.data[entry]) {
      const part = this.parts.data[entry];
      if (part > 0) this.rows.add(part);
      else this.rows.addRow(-part);
    }
  }

  private splice(component: number, entry: number, count: number): void {
    const next = this.next.data;
    if (this.partCount[component] === 0) this.ring[component] = entry;
    else {
      const own = this.ring[component];
      const after = next[own];
      next[own] = next[entry];
      next[entry] = after;
    }
    this.partCount[component] += count;
  }
}

/** The components of the clauses, each with the variables swept so far that occur in it. */
class Components {
  private readonly occurrences: Occurrences;
  /** By clause: its parent, or minus the size of its component. */
  private readonly parent: Int32Array;
  /** By component: the last literal that was found in it. */
  private readonly lastLiteral: Int32Array;
  private readonly existentials: Members;
  /** By sign. The standard scheme ignores signs, and has one object for both. */
  private readonly universals: readonly [Members, Members];
  private readonly touched = new IntVector();

  constructor(
    formula: Formula,
    private readonly rows: Rows,
    private readonly strict: boolean,
    private readonly meter: Meter,
  ) {
    const { clauseCount } = formula;
    this.occurrences = findOccurrences(formula);
    this.parent = new Int32Array(clauseCount).fill(-1);
    this.lastLiteral = new Int32Array(clauseCount);
    this.existentials = new Members(clauseCount, rows);
    const positives = new Members(clauseCount, rows);
    this.universals = [positives, strict ? new Members(clauseCount, rows) : positives];
    meter.ticks += formula.literals.length;
  }

  /** Makes an existential a connector. Returns its component, or -1 if no clause holds it. */
  connect(variable: Variable): number {
    const { starts, clauses } = this.occurrences;
    const [start, end] = [starts[2 * variable], starts[2 * variable + 2]];
    this.meter.ticks += 2 + 3 * (end - start);
    if (start === end) return -1;
    let component = this.find(clauses[start]);
    for (let i = start + 1; i < end; i++) component = this.join(component, this.find(clauses[i]));
    this.existentials.add(component, variable);
    return component;
  }

  universalsIn(component: number): Row {
    const positives = this.universals[0].pack(component);
    if (!this.strict) return positives;
    this.rows.addRow(this.universals[1].pack(component));
    this.rows.keepOnly(positives);
    return this.rows.finish();
  }

  /** Records a universal in its components, and returns the existentials that depend on it. */
  passUniversal(variable: Variable): Row {
    const { touched, existentials } = this;
    touched.clear();
    this.record(positive(variable));
    this.record(negative(variable));
    for (let i = 0; i < touched.length; i++) existentials.packIfLong(touched.data[i]);
    for (let i = 0; i < touched.length; i++) existentials.addToDraft(touched.data[i]);
    return this.rows.finish();
  }

  private record(literal: Literal): void {
    const { starts, clauses } = this.occurrences;
    this.meter.ticks += 2 + 4 * (starts[literal + 1] - starts[literal]);
    for (let i = starts[literal]; i < starts[literal + 1]; i++) {
      const component = this.find(clauses[i]);
      const last = this.lastLiteral[component];
      if (last === literal) continue;
      this.lastLiteral[component] = literal;
      this.universals[literal & 1].add(component, literal >> 1);
      const hasBothSigns = last === (literal ^ 1);
      if (hasBothSigns === this.strict) this.touched.push(component);
    }
  }

  private find(clause: number): number {
    const { parent } = this;
    while (parent[clause] >= 0) {
      const above = parent[clause];
      if (parent[above] >= 0) parent[clause] = parent[above];
      clause = above;
    }
    return clause;
  }

  private join(a: number, b: number): number {
    if (a === b) return a;
    const { parent } = this;
    const large = parent[a] <= parent[b] ? a : b;
    const small = a + b - large;
    parent[large] += parent[small];
    parent[small] = large;
    this.existentials.merge(large, small);
    this.universals[0].merge(large, small);
    if (this.strict) this.universals[1].merge(large, small);
    return large;
  }
}

/** Fills `rowOf` for every universal, and for every existential unless `universalOnly`. */
export function* sweepComponents(
  formula: Formula,
  { strict, universalOnly }: { strict: boolean; universalOnly: boolean },
  rows: Rows,
  rowOf: Int32Array,
  meter: Meter,
): Task<void> {
  const components = new Components(formula, rows, strict, meter);
  for (let variable = formula.variableCount; variable > 0; variable--) {
    if (meter.due) yield;
    if (formula.player[variable] !== EXISTS) rowOf[variable] = components.passUniversal(variable);
    else {
      const component = components.connect(variable);
      if (component >= 0 && !universalOnly) rowOf[variable] = components.universalsIn(component);
    }
  }
}
