/**
 * Naming quantified subformulas and fusing quantifiers, after Da Mota, "Equivalences et forme prénexe pour
 * les formules booléennes quantifiées" (2009). A quantified subformula F under `xor` or `ite` gives way to
 * an existential name p, and `p -> F` and `F -> p` join the matrix, where the classic rules apply.
 */
import { Kind } from '../formula/expression-graph.js';
import { type Literal, positive } from '../formula/literal.js';
import { EXISTS, type Player } from '../formula/prefix.js';
import { copyOf, EVEN, EXACT, levelFor, ODD, Rewriter, type Visit } from './rewriter.js';

export class NamingPrenexing extends Rewriter {
  private readonly definitions: Literal[] = [];

  protected *root(output: Literal): Visit {
    const matrix = yield copyOf(output, EVEN);
    return this.target.gate(Kind.and, [...this.definitions, matrix]);
  }

  protected *quantifier(node: number, polarity: number): Visit {
    const player = this.source.kindOf(node) as Player;
    if (polarity !== EXACT) {
      const level = levelFor((player ^ polarity) as Player, this.levelOf(node));
      return yield* this.body(node, polarity, this.freshVariables(node, level), level);
    }
    const level = levelFor(EXISTS, this.levelOf(node));
    const name = positive(this.freshVariable(this.source.names[node] ?? 'part', level));
    for (const side of [EVEN, ODD]) {
      const copy =
        (player ^ side) === EXISTS
          ? yield* this.body(node, side, this.freshVariables(node, level), level)
          : yield* this.body(node, side, this.universalCopies(node, level + 1), level + 1);
      this.definitions.push(
        side === EVEN ? this.target.implies(name, copy) : this.target.implies(copy, name),
      );
    }
    return name;
  }

  protected universalCopies(node: number, level: number): number[] {
    return this.freshVariables(node, level);
  }
}

/** The definitions are conjuncts, and `forall` distributes over them: those of one level share their universals. */
export class FusingPrenexing extends NamingPrenexing {
  private readonly sharedByLevel: number[][] = [];

  protected override universalCopies(node: number, level: number): number[] {
    const shared = (this.sharedByLevel[level] ??= []);
    return this.source
      .boundBy(node)
      .map((_, index) => (shared[index] ??= this.freshVariable('fused', level)));
  }
}
