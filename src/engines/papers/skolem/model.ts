/**
 * The Skolem functions of a true formula, from a log of the steps that led to the empty formula (after Benedetti,
 * "Extracting Certificates from Quantified Boolean Formulas", 2005). Each step is a repair as the passes record
 * them, with one more condition: a circuit over the universals that says which ground copies it concerns.
 */
import type { Strategy } from '../../../certificates/strategy.js';
import type { Bdd } from '../../../diagrams/bdd.js';
import type { Edge } from '../../../diagrams/node-table.js';
import { Circuit } from '../../../formula/circuit.js';
import { FALSE, type Literal, negate, positive, TRUE } from '../../../formula/literal.js';
import { EXISTS, type Prefix } from '../../../formula/prefix.js';
import { Journal, Lifting } from '../../../preprocess/journal.js';
import type { Task } from '../../../work/task.js';

export class ModelLog {
  readonly circuit: Circuit;
  readonly journal = new Journal(Infinity);
  /** The values that branching has given to universals. The steps of a branch hold only under them. */
  path: Literal = TRUE;
  /** The gates of BDD nodes. It must be emptied whenever nodes are collected. */
  readonly images = new Map<number, Literal>();

  constructor(
    private readonly prefix: Prefix,
    private readonly bdd: Bdd,
  ) {
    this.circuit = new Circuit(prefix.variableCount);
  }

  /** Makes true those copies of the literal that lie in the set, where the other literals are all false. */
  *require(literal: Literal, where: Edge, others: readonly Literal[] = []): Task<void> {
    this.requireUnder(literal, yield* this.bdd.toCircuit(where, this.circuit, this.images), others);
  }

  requireUnder(literal: Literal, condition: Literal, others: readonly Literal[] = []): void {
    const { journal } = this;
    journal.whereFalse(negate(this.circuit.and(this.path, condition)));
    for (const other of others) if (other !== literal) journal.whereFalse(other);
    journal.makeTrue(literal);
    journal.commit(EXISTS);
  }

  *strategy(): Task<Strategy> {
    const { circuit, journal, prefix } = this;
    const values = new Int32Array(circuit.nodeCount).map((_, node) =>
      prefix.player[node] === EXISTS ? FALSE : positive(node),
    );
    values[0] = FALSE;
    yield* journal.replay(journal.position, new Lifting(EXISTS, circuit, values, this.bdd.meter));
    return { player: EXISTS, circuit, functions: values.slice(0, prefix.variableCount + 1) };
  }
}
