/**
 * Prenexing in linear size, after Saffidine and Herzig, "Polynomial Prenexing of QBFs with Non-Monotone
 * Boolean Operators" (2025). One player claims the truth of each quantified subformula and gives values to
 * its variables. Whoever claims that no witness exists must take the values that the opponent has just offered.
 */
import { Kind } from '../formula/expression-graph.js';
import { type Literal, positive } from '../formula/literal.js';
import { EXISTS } from '../formula/prefix.js';
import { copyOf, EXACT, Rewriter, type Visit } from './rewriter.js';

export class LinearPrenexing extends Rewriter {
  /** By level: what its player must make true. */
  private readonly duties: Literal[][] = [];

  protected *root(output: Literal): Visit {
    const { target } = this;
    let matrix = yield copyOf(output, EXACT);
    this.duties.forEach((duties, level) => {
      matrix =
        level % 2 === EXISTS
          ? target.gate(Kind.and, [...duties, matrix])
          : target.implies(target.gate(Kind.and, duties), matrix);
    });
    return matrix;
  }

  protected *quantifier(node: number): Visit {
    const { source, target } = this;
    const level = this.levelOf(node) + 1;
    const taken = this.freshVariables(node, level);
    const offered = this.freshVariables(node, level - 1);
    const claim = positive(this.freshVariable(source.names[node] ?? 'part', level));
    const body = yield* this.body(node, EXACT, taken, level);
    const noWitness = source.kindOf(node) === EXISTS ? claim ^ 1 : claim;
    const ties = taken.map((variable, index) => target.iff(positive(variable), positive(offered[index])));
    const duties = (this.duties[level] ??= []);
    duties.push(target.iff(claim, body), target.implies(noWitness, target.gate(Kind.and, ties)));
    return claim;
  }
}
