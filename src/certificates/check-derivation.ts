/** Replays a derivation on classes of its own, and trusts nothing of the engine that found it. */
import { IntVector } from '../collections/int-vector.js';
import type { Formula } from '../formula/formula.js';
import { FALSE, type Literal, negate, positive, TRUE } from '../formula/literal.js';
import { EXISTS, FORALL } from '../formula/prefix.js';
import type { Triples } from '../transform/triples.js';
import type { Meter, Task } from '../work/task.js';
import {
  AXIOM,
  BRANCH,
  CHOOSE,
  conclusionsOf,
  type Derivation,
  implicationsOf,
  RULE_COUNT,
} from './calculus.js';
import { invalid, type Judgement, VALID } from './judgement.js';

const CONTRADICTORY = 'the classes become contradictory';

export function* checkDerivation(
  formula: Formula,
  { truth, steps }: Derivation,
  meter: Meter,
): Task<Judgement> {
  const triples = yield* implicationsOf(formula, truth, meter);
  const relation = new Relation(triples);
  if (!relation.merge(triples.root, TRUE)) return invalid('the matrix cannot be true');
  /** The second subtrees that are still due. */
  const owed: { literal: Literal; mark: number }[] = [];
  for (let at = 0; at < steps.length; at += 2) {
    const [kind, argument] = [steps[at], steps[at + 1]];
    if (kind === BRANCH) owed.push({ literal: negate(argument), mark: relation.mark });
    const fault = kind === AXIOM ? yield* checkAxiom(relation, meter) : relation.apply(kind, argument);
    if (fault) return invalid(`step ${at / 2 + 1}: ${fault}`);
    if (kind === AXIOM) {
      const next = owed.pop();
      if (!next) return at + 2 === steps.length ? VALID : invalid('steps follow the last axiom');
      relation.undo(next.mark);
      relation.eliminate(next.literal);
    }
    if (meter.spend(20)) yield;
  }
  return invalid('a branch does not end in an axiom');
}

/** The variables that remain may take any values: every implication must hold by its classes alone. */
function* checkAxiom(relation: Relation, meter: Meter): Task<string | undefined> {
  for (let index = 0; index < relation.triples.connectives.length; index++) {
    const [x, y, z] = relation.classesOf(index);
    if (z !== implication(x, y)) return `not an axiom, since @${index + 1} is not settled`;
    if (meter.spend(5)) yield;
  }
  return undefined;
}

function implication(x: Literal, y: Literal): Literal | undefined {
  if (x === FALSE || y === TRUE || x === y) return TRUE;
  if (x === TRUE) return y;
  return y === FALSE || y === negate(x) ? negate(x) : undefined;
}

/** Classes that are symmetric under negation. Each is known by its outermost member, or by its constant. */
class Relation {
  /** By variable: an earlier literal of its class, or its own. */
  private readonly parents: Int32Array;
  private readonly trail = new IntVector();
  /** The variables up to this one have left the prefix. To bind one now would let it read a later universal. */
  private eliminated = 0;

  constructor(readonly triples: Triples) {
    this.parents = Int32Array.from(triples.player, (_, variable) => positive(variable));
  }

  get mark(): number {
    return this.trail.length;
  }

  undo(mark: number): void {
    while (this.trail.length > mark) this.parents[this.trail.pop()] = this.trail.pop();
  }

  classesOf(index: number): Literal[] {
    return [0, 1, 2].map((place) => this.find(this.triples.literals[3 * index + place]));
  }

  /** Takes any step but an axiom, or says why it cannot. */
  apply(kind: number, argument: number): string | undefined {
    const { player, inputCount, connectives } = this.triples;
    if (kind === CHOOSE || kind === BRANCH) {
      const variable = argument >> 1;
      if (variable < 1 || variable > inputCount) return 'the formula has no such variable';
      if (player[variable] !== (kind === CHOOSE ? EXISTS : FORALL))
        return 'the variable has the other quantifier';
      if (variable <= this.eliminated || this.find(argument) !== argument)
        return 'the variable is no longer open';
      this.eliminate(argument);
      return undefined;
    }
    if (kind < 1 || kind > RULE_COUNT) return `there is no rule ${kind}`;
    if (argument < 0 || argument >= connectives.length) return 'the formula has no such subformula';
    const conclusions = conclusionsOf(kind, this.classesOf(argument), player);
    if (!conclusions) return `rule ${kind} does not apply to @${argument + 1}`;
    return conclusions.every(([a, b]) => this.merge(a, b)) ? undefined : CONTRADICTORY;
  }

  eliminate(literal: Literal): void {
    this.link(literal, TRUE);
    this.eliminated = literal >> 1;
  }

  /** False if the later of the two classes has no existential at its head that could follow the earlier. */
  merge(a: Literal, b: Literal): boolean {
    const [earlier, later] = [this.find(a), this.find(b)].sort((x, y) => x - y);
    if (earlier >> 1 === later >> 1) return earlier === later;
    if (this.triples.player[later >> 1] !== EXISTS || later >> 1 <= this.eliminated) return false;
    this.link(later, earlier);
    return true;
  }

  private find(literal: Literal): Literal {
    const { parents } = this;
    let head = literal;
    while (parents[head >> 1] >> 1 !== head >> 1) head = parents[head >> 1] ^ (head & 1);
    while (literal !== head) {
      const parent = parents[literal >> 1] ^ (literal & 1);
      if (parent !== head) this.link(literal, head);
      literal = parent;
    }
    return head;
  }

  private link(literal: Literal, parent: Literal): void {
    this.trail.push(this.parents[literal >> 1]);
    this.trail.push(literal >> 1);
    this.parents[literal >> 1] = parent ^ (literal & 1);
  }
}
