/**
 * The first-order logic program whose stable models are the winning strategies, one for one (Stéphan, "Propos sur
 * les formules booléennes quantifiées", 2010, chapter 5). An existential variable or a gate becomes a predicate
 * for each of its values, over the universal variables before it. Default negation only guesses the former.
 */
import type { Circuit } from '../../formula/circuit.js';
import { type Formula, nameOf } from '../../formula/formula.js';
import {
  FALSE,
  isNegative,
  type Literal,
  negate,
  negative,
  positive,
  TRUE,
  variableOf,
} from '../../formula/literal.js';
import { type Atom, type Program, type Rule, rule, term, variablesIn } from '../../formula/logic-program.js';
import { ownMatrix } from '../../formula/own-matrix.js';
import { EXISTS, FORALL } from '../../formula/prefix.js';
import { InputError } from '../../work/errors.js';
import type { Meter, Task } from '../../work/task.js';

/** The program is small, but each universal variable doubles its ground instances. */
const MAX_GROUND_RULES = 2 ** 20;

const bit = (value: string): Atom => term('bit', [term(value)]);

class Translation {
  readonly rules: Rule[] = [rule(bit('0'), []), rule(bit('1'), [])];
  /** The edges of gates that some body uses. A loop over it also meets those added on the way. */
  readonly needed = new Set<Literal>();
  /** By node: how many universal variables its value may depend on. A universal one is the last of its own. */
  private readonly arity: Int32Array;
  private groundRules = 0;

  constructor(
    private readonly formula: Formula,
    private readonly circuit: Circuit,
  ) {
    const arity = (this.arity = new Int32Array(circuit.nodeCount));
    for (let node = 1; node < arity.length; node++) {
      if (!circuit.isGate(node)) arity[node] = arity[node - 1] + Number(this.isUniversal(positive(node)));
      else arity[node] = circuit.operandsOf(node).reduce((most, edge) => Math.max(most, arity[edge >> 1]), 0);
    }
  }

  guess(literal: Literal): void {
    this.reserve(this.arity[variableOf(literal)]);
    const head = this.atomFor(literal, new Map());
    this.rules.push(rule(head, variablesIn([head]).map(bit), [this.atomFor(negate(literal), new Map())]));
  }

  /** The ways in which an edge holds: all of a gate's operands, or the negation of one. */
  waysFor(edge: Literal): Literal[][] {
    if (edge === TRUE || edge === FALSE) return edge === TRUE ? [[]] : [];
    if (!this.circuit.isGate(variableOf(edge))) return [[edge]];
    const operands = [...this.circuit.operandsOf(variableOf(edge))];
    return isNegative(edge) ? operands.map((operand) => [negate(operand)]) : [operands];
  }

  /** A rule for the edge `head`, or a constraint. A universal literal in the body just fixes an argument. */
  derive(head: Literal | undefined, body: readonly Literal[]): void {
    const fixed = new Map<number, string>();
    const others = body.filter((edge) => !this.isUniversal(edge));
    for (const edge of body)
      if (this.isUniversal(edge)) fixed.set(this.arity[edge >> 1], isNegative(edge) ? '0' : '1');
    const arity = [head ?? FALSE, ...others].reduce((most, edge) => Math.max(most, this.arity[edge >> 1]), 0);
    this.reserve(arity - [...fixed.keys()].filter((place) => place <= arity).length);
    const atoms = others.map((edge) => this.atomFor(edge, fixed));
    const atom = head === undefined ? undefined : this.atomFor(head, fixed);
    const bound = new Set(variablesIn(atoms));
    const domains = variablesIn(atom ? [atom] : []).filter((name) => !bound.has(name));
    const all = [...atoms, ...domains.map(bit)];
    this.rules.push(rule(atom, all.length > 0 || atom ? all : [bit('0')]));
    for (const edge of others) if (this.circuit.isGate(edge >> 1)) this.needed.add(edge);
  }

  private atomFor(edge: Literal, fixed: ReadonlyMap<number, string>): Atom {
    const node = variableOf(edge);
    const subject = this.circuit.isGate(node) ? `gate${node}` : this.formula.numbers[node];
    const terms = Array.from({ length: this.arity[node] }, (_, index) =>
      term(fixed.get(index + 1) ?? `U${index + 1}`),
    );
    return term(`${isNegative(edge) ? 'false' : 'true'}_${subject}`, terms);
  }

  private isUniversal(edge: Literal): boolean {
    return !this.circuit.isGate(edge >> 1) && this.formula.player[edge >> 1] === FORALL;
  }

  private reserve(freeArguments: number): void {
    this.groundRules += 2 ** freeArguments;
    if (this.groundRules <= MAX_GROUND_RULES) return;
    throw new InputError(
      `logic programs are for small formulas: this one needs more than ${MAX_GROUND_RULES} ground rules`,
    );
  }
}

export function* programFor(formula: Formula, meter: Meter): Task<Program> {
  const { circuit, conjuncts } = yield* ownMatrix(formula, meter);
  const translation = new Translation(formula, circuit);
  const comments = [
    'Each stable model is one winning strategy. true_N(U1, ...) says that variable N is then true.',
  ];
  for (let variable = 1, universals = 0; variable <= circuit.inputCount; variable++) {
    const name = nameOf(formula, variable);
    if (formula.player[variable] === EXISTS) {
      if (formula.names) comments.push(`Variable ${formula.numbers[variable]} is ${name}.`);
      translation.guess(negative(variable));
      translation.guess(positive(variable));
    } else comments.push(`U${++universals} is the value of ${name}.`);
    if (meter.spend(300)) yield;
  }
  for (const conjunct of conjuncts) {
    for (const body of translation.waysFor(negate(conjunct))) translation.derive(undefined, body);
    if (meter.spend(300)) yield;
  }
  for (const edge of translation.needed) {
    for (const body of translation.waysFor(edge)) translation.derive(edge, body);
    if (meter.spend(300)) yield;
  }
  return { comments, rules: translation.rules, choices: [] };
}
