/** Written by benchmarks/fit-portfolio.js: see benchmarks/README.md. */
import type { EntrantName } from './entrants.js';
import type { Odds } from './odds.js';

export const FITTED: Readonly<Record<EntrantName, Odds>> = {
  'search on clauses': {
    share: 0.5,
    wait: 80,
    factors: { 'many clauses a variable': 8, 'wide universal blocks': 0.5 },
    tickCost: 1.3,
  },
  'search on the circuit': { share: 0.25, wait: 80, factors: {}, tickCost: 1.6 },
  expansion: {
    share: 1,
    wait: 80,
    factors: { 'at most two blocks': 0.5, 'five blocks or more': 0.5, 'many outer variables': 0.5 },
    tickCost: 1.2,
  },
  'plain expansion': { share: 2, wait: 320, factors: { 'few binary clauses': 0.25 }, tickCost: 1 },
  'circuit abstraction': {
    share: 2,
    wait: 40,
    factors: {
      'few universals': 0.5,
      'many outer variables': 0.5,
      'few binary clauses': 0.5,
      'five blocks or more': 2,
    },
    tickCost: 0.9,
  },
  determinization: { share: 1, wait: 160, factors: {}, tickCost: 1.1 },
  'game search': { share: 2, wait: 160, factors: {}, tickCost: 1 },
  diagrams: { share: 0.25, wait: 640, factors: {}, tickCost: 1 },
  passes: {
    share: 1,
    wait: 160,
    factors: { 'few binary clauses': 2, 'many outer variables': 2 },
    tickCost: 0.9,
  },
  'abstraction after the passes': { share: 2, wait: 80, factors: { 'small size': 0.5 }, tickCost: 1 },
  'search after the passes': { share: 1, wait: 160, factors: {}, tickCost: 1.1 },
  'circuit abstraction after the passes': { share: 1, wait: 160, factors: {}, tickCost: 1.2 },
  'determinization after the passes': { share: 1, wait: 40, factors: {}, tickCost: 1 },
  'diagrams after the passes': { share: 0.5, wait: 40, factors: {}, tickCost: 0.9 },
};
