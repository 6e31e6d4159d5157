/**
 * Finds the definitions that polarity-aware encoders leave (Plaisted and Greenbaum, "A structure-preserving
 * clause form translation", 1986), by peeling the formula from its output towards its inputs.
 *
 * A clause is open until it is taken into a definition or kept as a constraint. If all that is closed only
 * gains from a literal being true, the literal may as well be true whenever the clauses with its negation allow.
 */
import { IntVector } from '../collections/int-vector.js';
import type { Formula } from '../formula/formula.js';
import { type Literal, negate, negative, positive, type Variable } from '../formula/literal.js';
import type { Occurrences } from '../formula/occurrences.js';
import { EXISTS } from '../formula/prefix.js';
import { type Meter, sweep, type Task } from '../work/task.js';
import type { Gate } from './gate-patterns.js';

class Peeler {
  /** Outputs first. */
  readonly gates: Gate[] = [];
  /** Variables whose readers or clauses have changed. */
  readonly touched = new IntVector();
  private readonly gateOf: (Gate | undefined)[];
  private readonly isPeeled: Uint8Array;
  private readonly isClosed: Uint8Array;
  /** By variable: the gates not yet peeled that read it. */
  private readonly readers: Int32Array;
  /** By literal: the open clauses that hold it. */
  private readonly openCount: Int32Array;
  /** By literal: 1 if something closed may gain from its being true. */
  private readonly isWanted: Uint8Array;
  /** By open clause: the block of its innermost variable. */
  private readonly innermost: Int32Array;

  constructor(
    private readonly formula: Formula,
    private readonly occurrences: Occurrences,
    private readonly meter: Meter,
  ) {
    const size = formula.variableCount + 1;
    this.gateOf = new Array<Gate | undefined>(size).fill(undefined);
    this.isPeeled = new Uint8Array(size);
    this.isClosed = new Uint8Array(formula.clauseCount);
    this.readers = new Int32Array(size);
    this.openCount = new Int32Array(2 * size);
    this.isWanted = new Uint8Array(2 * size);
    this.innermost = new Int32Array(formula.clauseCount);
  }

  /** Returns the ticks spent, as does the next. */
  addFullGate(gate: Gate): number {
    const { inputs, clauses } = gate;
    this.gateOf[gate.output >> 1] = gate;
    for (let i = 0; i < inputs.length; i++) this.readers[inputs[i] >> 1]++;
    for (let i = 0; i < clauses.length; i++) this.isClosed[clauses[i]] = 1;
    return 3 + 2 * clauses.length;
  }

  /** To be called for every clause, after the full gates. */
  addClause(clause: number): number {
    if (this.isClosed[clause]) return 1;
    const { starts, literals, depth } = this.formula;
    let last = 0;
    for (let i = starts[clause]; i < starts[clause + 1]; i++) {
      this.openCount[literals[i]]++;
      last = Math.max(last, literals[i]);
    }
    this.innermost[clause] = depth[last >> 1];
    if (starts[clause + 1] - starts[clause] === 1) this.close(clause);
    return 1 + starts[clause + 1] - starts[clause];
  }

  /** Peels the variable if that turns no open clause into a constraint. */
  peelIfReady(variable: Variable): void {
    if (this.isPeeled[variable] || this.readers[variable] > 0) return;
    const { openCount, isWanted } = this;
    const yes = positive(variable);
    const no = negative(variable);
    if (this.gateOf[variable]) {
      if (openCount[yes] + openCount[no] === 0) this.peel(variable);
    } else if (openCount[yes] + isWanted[no] === 0 || openCount[no] + isWanted[yes] === 0)
      this.peel(variable);
  }

  /** Peels the variable unless a gate still reads it. */
  peel(variable: Variable): void {
    if (this.isPeeled[variable] || this.readers[variable] > 0) return;
    this.isPeeled[variable] = 1;
    const gate = this.gateOf[variable] ?? this.oneSidedGate(variable);
    // The clauses of a variable that stays an input may yet define another.
    if (!gate) return;
    this.closeAll(positive(variable));
    this.closeAll(negative(variable));
    this.gates.push(gate);
    if (gate.kind === 'one-sided') return;
    const forTrue = this.isWanted[gate.output];
    const forFalse = this.isWanted[negate(gate.output)];
    for (const input of gate.inputs) {
      this.isWanted[input] |= gate.kind === 'and' ? forTrue : forTrue | forFalse;
      this.isWanted[negate(input)] |= gate.kind === 'and' ? forFalse : forTrue | forFalse;
      if (--this.readers[input >> 1] === 0) this.touched.push(input >> 1);
    }
  }

  private oneSidedGate(variable: Variable): Gate | undefined {
    if (this.formula.player[variable] !== EXISTS) return undefined;
    const yes = this.define(positive(variable));
    const no = this.define(negative(variable));
    if (!yes || !no) return yes ?? no;
    if (yes.clauses.length === 0 || no.clauses.length === 0) return yes.clauses.length === 0 ? yes : no;
    // A gate's inputs tend to come before its readers.
    const latest = ({ inputs }: Gate): number =>
      inputs.reduce((most, input) => Math.max(most, this.formula.numbers[input >> 1]), 0);
    return (latest(yes) - latest(no) || no.clauses.length - yes.clauses.length) <= 0 ? yes : no;
  }

  private define(output: Literal): Gate | undefined {
    if (this.isWanted[negate(output)]) return undefined;
    const { depth, starts, literals } = this.formula;
    const clauses = this.openClauses(negate(output));
    let inputCount = 0;
    for (const clause of clauses) {
      if (this.innermost[clause] > depth[output >> 1]) return undefined;
      inputCount += starts[clause + 1] - starts[clause] - 1;
    }
    const inputs = new Array<Literal>(inputCount);
    let filled = 0;
    for (const clause of clauses) {
      for (let i = starts[clause]; i < starts[clause + 1]; i++) {
        if (literals[i] !== negate(output)) inputs[filled++] = literals[i];
      }
    }
    this.meter.ticks += 5 + inputCount;
    return { kind: 'one-sided', output, inputs, clauses };
  }

  private openClauses(literal: Literal): number[] {
    const { starts, clauses } = this.occurrences;
    const open = new Array<number>(this.openCount[literal]);
    for (let at = starts[literal], filled = 0; filled < open.length; at++) {
      if (!this.isClosed[clauses[at]]) open[filled++] = clauses[at];
    }
    this.meter.ticks += 2 + starts[literal + 1] - starts[literal];
    return open;
  }

  private closeAll(literal: Literal): void {
    const { starts, clauses } = this.occurrences;
    for (let at = starts[literal]; this.openCount[literal] > 0; at++) {
      if (!this.isClosed[clauses[at]]) this.close(clauses[at]);
    }
  }

  private close(clause: number): void {
    const { starts, literals } = this.formula;
    this.isClosed[clause] = 1;
    for (let i = starts[clause]; i < starts[clause + 1]; i++) {
      this.isWanted[literals[i]] = 1;
      if (--this.openCount[literals[i]] === 0) this.touched.push(literals[i] >> 1);
    }
    this.meter.ticks += 2 + starts[clause + 1] - starts[clause];
  }
}

/** The full gates and one-sided ones together, inputs first. `order` is a guess at that order. */
export function* addOneSidedGates(
  formula: Formula,
  occurrences: Occurrences,
  fullGates: readonly Gate[],
  order: Int32Array,
  meter: Meter,
): Task<Gate[]> {
  const peeler = new Peeler(formula, occurrences, meter);
  yield* sweep(fullGates.length, meter, (index) => peeler.addFullGate(fullGates[index]));
  yield* sweep(formula.clauseCount, meter, (clause) => peeler.addClause(clause));
  const { touched } = peeler;
  touched.pushAll(order);
  // The second and third rounds take what had to wait for a reader that came earlier in `order`.
  const rounds = [order, new Int32Array(fullGates.map((gate) => gate.output >> 1)), order];
  for (const variables of rounds) {
    let left = variables.length;
    const peelNext = (): number => {
      if (touched.length > 0) peeler.peelIfReady(touched.pop());
      else peeler.peel(variables[--left]);
      return 3;
    };
    while (left > 0) yield* sweep(left + touched.length, meter, peelNext);
  }
  return peeler.gates.reverse();
}
