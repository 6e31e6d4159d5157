/** The values of a variable in order. One without a domain is Boolean. */
import { type Domain, sizeOf, type Value } from '../formula/domain.js';

export function countOf(domain: Domain | undefined): number {
  return domain ? sizeOf(domain) : 2;
}

export function valueAt(domain: Domain | undefined, index: number): Value {
  if (!domain) return index === 1;
  return 'labels' in domain ? domain.labels[index] : domain.low + index;
}

export function valuesIn(domain: Domain | undefined): Value[] {
  return Array.from({ length: countOf(domain) }, (_, index) => valueAt(domain, index));
}
