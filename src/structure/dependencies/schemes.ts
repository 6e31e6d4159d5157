/** The names of the dependency schemes. Options read them at every start, so nothing heavy is imported. */

export const SCHEMES = [
  'trivial',
  'standard',
  'strict-standard',
  'triangle',
  'quadrangle',
  'resolution-path',
  'reflexive-resolution-path',
] as const;

/**
 * Every scheme allows reordering the prefix. Universal reduction is sound only with `trivial`, `standard`,
 * `strict-standard` and `reflexive-resolution-path`, and random tests do not show that the others fail.
 */
export type Scheme = (typeof SCHEMES)[number];
