/**
 * Finds the values and definitions that a circuit forces on its variables, for either player.
 * So `forall y. (y <-> f) -> g` loses `y`, as `exists y. (y <-> f) & g` does.
 */
import { IntVector } from '../../../collections/int-vector.js';
import { FALSE, type Literal, positive, TRUE } from '../../../formula/literal.js';
import { findOccurrences } from '../../../formula/occurrences.js';
import { EXISTS, FORALL } from '../../../formula/prefix.js';
import { type Clauses, findGatePatterns, type Gate } from '../../../structure/gate-patterns.js';
import { type Meter, sweep, type Task } from '../../../work/task.js';
import type { Survey } from './survey.js';

/** Candidates whose literals are edges of the circuit. They overlap and may form cycles. */
export function* findForcedValues(survey: Survey, meter: Meter): Task<Gate[]> {
  const copy = new ScopesApart(survey);
  for (const { aim, firstClause, endClause } of survey.scopes) {
    copy.beginScope();
    yield* sweep(endClause - firstClause, meter, (index) => copy.addClause(firstClause + index, aim));
  }
  const clauses = copy.finish();
  const gates = yield* findGatePatterns(clauses, findOccurrences(clauses), meter);
  const edgeOf = (literal: Literal): Literal => positive(copy.nodes.data[literal >> 1]) | (literal & 1);
  const found = [...survey.pure, ...copy.units].map(unit);
  yield* sweep(gates.length, meter, (index) => {
    const { kind, output, inputs } = gates[index];
    found.push({ kind, output: edgeOf(output), inputs: inputs.map(edgeOf), clauses: [] });
    return 10 + inputs.length;
  });
  return found;
}

function unit(literal: Literal): Gate {
  return { kind: 'and', output: literal & ~1, inputs: [literal & 1 ? FALSE : TRUE], clauses: [] };
}

/** The clauses of all scopes as one formula. Each scope has variables apart, of which only its own are existential. */
class ScopesApart {
  readonly units: Literal[] = [];
  /** By variable. */
  readonly nodes = new IntVector();
  private readonly player = new IntVector();
  private readonly depth = new IntVector();
  private readonly literals: Int32Array;
  /** By node: its latest variable. */
  private readonly variables: Int32Array;
  private firstOfScope = 1;

  constructor(private readonly survey: Survey) {
    this.literals = new Int32Array(survey.edges.length);
    this.variables = new Int32Array(survey.depth.length);
    this.introduce(0, FORALL);
  }

  beginScope(): void {
    this.firstOfScope = this.nodes.length;
  }

  /** Returns the ticks spent. */
  addClause(clause: number, aim: Literal): number {
    const { variables, survey } = this;
    const edges = survey.edges.data;
    const start = survey.starts.data[clause];
    const end = survey.starts.data[clause + 1];
    if (end - start === 1) this.units.push(edges[start]);
    for (let i = start; i < end; i++) {
      const node = edges[i] >> 1;
      if (variables[node] < this.firstOfScope)
        this.introduce(node, survey.aims[node] === aim ? EXISTS : FORALL);
      this.literals[i] = positive(variables[node]) | (edges[i] & 1);
    }
    return 3 + 3 * (end - start);
  }

  finish(): Clauses {
    const { starts } = this.survey;
    return {
      variableCount: this.nodes.length - 1,
      depth: this.depth.view(),
      player: new Uint8Array(this.player.view()),
      clauseCount: starts.length - 1,
      starts: starts.view(),
      literals: this.literals,
    };
  }

  private introduce(node: number, player: number): void {
    this.variables[node] = this.nodes.length;
    this.nodes.push(node);
    this.player.push(player);
    this.depth.push(this.survey.depth[node]);
  }
}
