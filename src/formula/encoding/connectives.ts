import { pastLimit } from '../../work/errors.js';
import { ExpressionGraph, Kind } from '../expression-graph.js';
import { FALSE, type Literal, negate, TRUE } from '../literal.js';

/** The graph limits its nodes. This limit also counts the gates that fold away. */
const MAX_OPERANDS = 2 ** 26;

/** Gates that fold constants, so that an encoding needs no special case for a constant operand. */
export class Connectives {
  readonly graph = new ExpressionGraph();
  operandCount = 0;

  and(operands: readonly Literal[]): Literal {
    return this.junction(Kind.and, operands, TRUE);
  }

  or(operands: readonly Literal[]): Literal {
    return this.junction(Kind.or, operands, FALSE);
  }

  xor(a: Literal, b: Literal): Literal {
    this.count(2);
    return a <= TRUE || b <= TRUE || a >> 1 === b >> 1 ? a ^ b : this.graph.gate(Kind.xor, [a, b]);
  }

  iff(a: Literal, b: Literal): Literal {
    return negate(this.xor(a, b));
  }

  majority(a: Literal, b: Literal, c: Literal): Literal {
    if (c <= TRUE) return c === TRUE ? this.or([a, b]) : this.and([a, b]);
    return this.or([this.and([a, b]), this.and([c, this.or([a, b])])]);
  }

  /** The option whose condition holds. Exactly one must. */
  choose(conditions: readonly Literal[], options: readonly Literal[]): Literal {
    this.count(options.length);
    if (options.every((option) => option === options[0])) return options[0];
    return this.or(options.map((option, index) => this.and([conditions[index], option])));
  }

  private junction(kind: Kind, operands: readonly Literal[], neutral: Literal): Literal {
    this.count(operands.length);
    if (operands.includes(negate(neutral))) return negate(neutral);
    const open = operands.filter((operand) => operand !== neutral);
    return open.length < 2 ? (open[0] ?? neutral) : this.graph.gate(kind, open);
  }

  /** Also for an encoding's own work on operands, before it makes the gates. */
  count(operands: number): void {
    if ((this.operandCount += operands) > MAX_OPERANDS) throw pastLimit(MAX_OPERANDS, 'operands of gates');
  }
}
