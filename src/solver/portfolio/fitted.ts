/** Written by benchmarks/fit-portfolio.js: see benchmarks/README.md. */
import type { EntrantName } from './entrants.js';
import type { Odds } from './odds.js';

export const FITTED: Readonly<Record<EntrantName, Odds>> = {
  'search on clauses': {
    share: 0.5,
    factors: { 'many clauses a variable': 4, 'five blocks or more': 2 },
    wait: 80,
    tickCost: 1.3,
  },
  'search on the circuit': { share: 0.5, factors: {}, wait: 80, tickCost: 1.3 },
  expansion: { share: 2, factors: { 'five blocks or more': 0.5 }, wait: 80, tickCost: 1.2 },
  'plain expansion': {
    share: 2,
    factors: { 'five blocks or more': 0.5, 'few binary clauses': 0.25 },
    wait: 40,
    tickCost: 1.1,
  },
  'circuit abstraction': {
    share: 2,
    factors: { 'five blocks or more': 2, 'few binary clauses': 0.5 },
    wait: 80,
    tickCost: 1,
  },
  determinization: { share: 2, factors: {}, wait: 80, tickCost: 1 },
  'game search': { share: 8, factors: {}, wait: 160, tickCost: 1 },
  diagrams: { share: 0.25, factors: {}, wait: 40, tickCost: 0.9 },
  passes: {
    share: 4,
    factors: { 'circuit input': 0.25, 'few binary clauses': 2 },
    wait: 320,
    tickCost: 0.9,
  },
  'abstraction after the passes': { share: 2, factors: {}, wait: 20, tickCost: 0.8 },
  'search after the passes': { share: 0.5, factors: { 'five blocks or more': 2 }, wait: 20, tickCost: 1.2 },
  'circuit abstraction after the passes': {
    share: 2,
    factors: { 'five blocks or more': 2 },
    wait: 160,
    tickCost: 1,
  },
  'determinization after the passes': { share: 1, factors: {}, wait: 20, tickCost: 1 },
  'diagrams after the passes': { share: 0.5, factors: {}, wait: 20, tickCost: 0.8 },
};
