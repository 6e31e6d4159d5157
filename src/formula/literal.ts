/**
 * Variables count from 1. A literal is `2 * variable` when positive and `2 * variable + 1` when negative,
 * which leaves 0 and 1 for the constants. Hot loops write `literal >> 1` and `literal ^ 1` directly.
 */
export type Variable = number;
export type Literal = number;

export const FALSE: Literal = 0;
export const TRUE: Literal = 1;

export function positive(variable: Variable): Literal {
  return variable << 1;
}

export function negative(variable: Variable): Literal {
  return (variable << 1) | 1;
}

/** The literal that holds when the variable has this value. */
export function literalOf(variable: Variable, value: boolean): Literal {
  return (variable << 1) | (value ? 0 : 1);
}

export function variableOf(literal: Literal): Variable {
  return literal >> 1;
}

export function negate(literal: Literal): Literal {
  return literal ^ 1;
}

export function isNegative(literal: Literal): boolean {
  return (literal & 1) === 1;
}
