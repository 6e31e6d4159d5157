/** The lanes that `auto` can race, before they have their shares. */
import { hasShortPlays, isGame } from '../../engines/core/bdd/game-search/traits.js';
import { determinizationApplies } from '../../engines/core/determinization/applies.js';
import type { Formula } from '../../formula/formula.js';
import { TICKS_PER_SECOND as SECOND } from '../../work/task.js';
import { type Lane, PREPROCESS } from '../pipeline/lane.js';

export interface Entrant extends Omit<Lane, 'share' | 'wait' | 'tickCost' | 'next'> {
  /** It plays on what the passes leave. */
  readonly isBehindPasses?: boolean;
  /** Asked of the formula as it was read. */
  readonly suits?: (formula: Formula) => boolean;
}

const isClauseForm = (formula: Formula): boolean => !formula.circuit;

/** The other engines make use of the gates, so the search need not. */
const SEARCH_ON_CLAUSES = { engine: 'search', settings: { 'search.dual': 'never' } };
const ELIMINATION_ON_DIAGRAMS = { engine: 'bdd', settings: { 'bdd.method': 'eliminate' } };

export const ENTRANTS = {
  'search on clauses': { ...SEARCH_ON_CLAUSES, suits: isClauseForm },
  'search on the circuit': { engine: 'search', suits: (formula) => !isClauseForm(formula) },
  expansion: { engine: 'expansion' },
  'plain expansion': { engine: 'expansion', settings: { 'expansion.repair': 0, 'expansion.learn': 0 } },
  'circuit abstraction': { engine: 'circuit-abstraction' },
  determinization: { engine: 'determinization', suits: determinizationApplies },
  // Building the diagram of a game mostly fails. Where it succeeds, the search on it is the best bet.
  'game search': {
    engine: 'bdd',
    settings: { 'bdd.method': 'search' },
    suits: (formula) => isGame(formula) && hasShortPlays(formula),
    budget: 0.7 * SECOND,
    breakthrough: { counter: 'bdd.positions', factor: 6 },
  },
  diagrams: {
    ...ELIMINATION_ON_DIAGRAMS,
    suits: (formula) => !isClauseForm(formula) || formula.variableCount <= 3000,
  },
  passes: { engine: PREPROCESS },
  'abstraction after the passes': { engine: 'abstraction', isBehindPasses: true },
  'search after the passes': { ...SEARCH_ON_CLAUSES, isBehindPasses: true },
  'circuit abstraction after the passes': {
    engine: 'circuit-abstraction',
    settings: { 'circuit-abstraction.symmetry': 0 },
    isBehindPasses: true,
    suits: isClauseForm,
  },
  'determinization after the passes': {
    engine: 'determinization',
    isBehindPasses: true,
    suits: determinizationApplies,
  },
  'diagrams after the passes': {
    ...ELIMINATION_ON_DIAGRAMS,
    isBehindPasses: true,
    suits: isClauseForm,
    mostVariables: 3000,
  },
} satisfies Record<string, Entrant>;

export type EntrantName = keyof typeof ENTRANTS;

export function entrantsFor(formula: Formula): [EntrantName, Entrant][] {
  const all = Object.entries(ENTRANTS) as [EntrantName, Entrant][];
  return all.filter(([, { suits }]) => suits?.(formula) ?? true);
}
