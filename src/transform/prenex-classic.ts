/**
 * The classic rules: expand `xor` and `ite` above a quantifier, and pull each quantifier out, turned over
 * by the negations that it crosses. A gate is copied once for each polarity rather than for each path,
 * so the size doubles only where such quantifiers nest.
 */
import { Kind } from '../formula/expression-graph.js';
import { type Literal, negate } from '../formula/literal.js';
import type { Player } from '../formula/prefix.js';
import { copyOf, EVEN, EXACT, levelFor, Rewriter, type Visit } from './rewriter.js';

export class ClassicPrenexing extends Rewriter {
  protected *root(output: Literal): Visit {
    return yield copyOf(output, EVEN);
  }

  protected *quantifier(node: number, polarity: number): Visit {
    const level = levelFor((this.source.kindOf(node) ^ polarity) as Player, this.levelOf(node));
    return yield* this.body(node, polarity, this.freshVariables(node, level), level);
  }

  protected override connective(node: number, polarity: number): Visit {
    const kind = this.source.kindOf(node);
    if (polarity === EXACT || kind === Kind.and || kind === Kind.or) return super.connective(node, polarity);
    const [a, b, c] = this.source.operandsOf(node);
    return kind === Kind.xor ? this.expanded(a, negate(b), b, polarity) : this.expanded(a, b, c, polarity);
  }

  private *expanded(condition: Literal, then: Literal, otherwise: Literal, polarity: number): Visit {
    const { target } = this;
    const first = [yield copyOf(condition, polarity), yield copyOf(then, polarity)];
    const second = [yield copyOf(negate(condition), polarity), yield copyOf(otherwise, polarity)];
    return target.gate(Kind.or, [target.gate(Kind.and, first), target.gate(Kind.and, second)]);
  }
}
