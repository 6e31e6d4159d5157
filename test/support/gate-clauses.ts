/** Clauses that inprocessing has much to do with: gates, equal literals, and random constraints on both. */
export class GateClauses {
  variableCount = 50;

  constructor(private readonly random) {}

  literal() {
    return this.random.between(2, 2 * this.variableCount + 1);
  }

  /** So many new gates, with about as many constraints. */
  next(count) {
    const { random } = this;
    return Array.from({ length: count }).flatMap(() => {
      const [a, b, c] = [this.literal(), this.literal(), this.literal()];
      const g = 2 * ++this.variableCount + random.below(2);
      // prettier-ignore
      const gate = random.pick([
        [[g ^ 1, a], [g, a ^ 1]],
        [[g ^ 1, a], [g ^ 1, b], [g, a ^ 1, b ^ 1]],
        [[g ^ 1, a, b], [g ^ 1, a ^ 1, b ^ 1], [g, a ^ 1, b], [g, a, b ^ 1]],
        [[g ^ 1, a ^ 1, b], [g ^ 1, a, c], [g, a ^ 1, b ^ 1], [g, a, c ^ 1]],
      ]);
      const constraint = () => Array.from({ length: random.between(3, 4) }, () => this.literal());
      return [...gate, ...Array.from({ length: random.between(2, 4) }, constraint)];
    });
  }
}
