/** What is known of a lane's chances, and the share that follows for a formula. */
import type { Trait } from './traits.js';

export const LEAST_SHARE = 1 / 8;
export const MOST_SHARE = 8;

export interface Odds {
  /** Its share on a formula with none of the traits. */
  readonly share: number;
  /** By trait: what the share is multiplied with. */
  readonly factors: Partial<Record<Trait, number>>;
  /** It starts as if it had already had this many milliseconds. */
  readonly wait: number;
  /** What one of its ticks takes in the median, against that of a typical lane. */
  readonly tickCost: number;
}

export function shareFor({ share, factors }: Odds, traits: readonly Trait[]): number {
  const product = traits.reduce((sofar, trait) => sofar * (factors[trait] ?? 1), share);
  return Math.min(MOST_SHARE, Math.max(LEAST_SHARE, product));
}
