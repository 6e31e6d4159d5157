/** The schemes by their definitions, one pair at a time. */
import { clausesOf } from '../../src/formula/formula.js';

/** Whether a chain of clauses, neighbours sharing a connector in any sign, joins the two literals. */
function chained(clauses, isConnector, from, to) {
  const reached = new Set(clauses.filter((clause) => clause.includes(from)));
  for (const clause of reached) {
    const links = clause.map((literal) => literal >> 1).filter(isConnector);
    for (const other of clauses)
      if (other.some((literal) => links.includes(literal >> 1))) reached.add(other);
  }
  return [...reached].some((clause) => clause.includes(to));
}

function resolutionPath(clauses, isConnector, from, to) {
  const entries = new Set([from]);
  for (const entry of entries) {
    for (const clause of clauses.filter((candidate) => candidate.includes(entry))) {
      for (const exit of clause.filter((literal) => literal !== entry)) {
        if (exit === to) return true;
        if (isConnector(exit >> 1)) entries.add(exit ^ 1);
      }
    }
  }
  return false;
}

function dependsNaively(formula, clauses, scheme, x, y) {
  if (scheme === 'trivial') return true;
  const mayLinkThroughY = ['standard', 'strict-standard', 'reflexive-resolution-path'].includes(scheme);
  const isConnector = (v) => v > x && formula.player[v] === 0 && (mayLinkThroughY || v !== y);
  const path = scheme.endsWith('path') ? resolutionPath : chained;
  const [u, e] = formula.player[x] === 1 ? [x, y] : [y, x];
  const joins = (uSign, eSign) => path(clauses, isConnector, 2 * u + uSign, 2 * e + eSign);
  const [pp, pn, np, nn] = [joins(0, 0), joins(0, 1), joins(1, 0), joins(1, 1)];
  if (scheme === 'standard') return pp || pn || np || nn;
  if (scheme === 'strict-standard') return (pp || pn) && (np || nn);
  if (scheme === 'triangle') return (pp || np) && (pn || nn);
  return (pp && nn) || (pn && np);
}

/** The pairs `[outer, inner]` of opposing variables that pass a test, in order. */
export function pairsWhere(formula, holds) {
  const pairs = [];
  for (let x = 1; x <= formula.variableCount; x++) {
    for (let y = x + 1; y <= formula.variableCount; y++) {
      if (formula.player[x] !== formula.player[y] && holds(x, y)) pairs.push([x, y]);
    }
  }
  return pairs;
}

export function naivePairs(formula, scheme) {
  const clauses = [...clausesOf(formula)].map((clause) => [...clause]);
  return pairsWhere(formula, (x, y) => dependsNaively(formula, clauses, scheme, x, y));
}
