/**
 * Three passes that try each literal. Failed and extended failed literals follow Van Gelder, Wood and Lonsing,
 * "Extended Failed-Literal Preprocessing for Quantified Boolean Formulas", 2012. A probe may use the rule
 * for pure universals, but never that for pure existentials, which makes what both signs imply unsound. Hyper-binary resolution follows Samulowitz, Davies and Bacchus,
 * "Preprocessing QBF", 2006.
 */
import { type Literal, negate, negative, positive, type Variable } from '../../formula/literal.js';
import { FORALL } from '../../formula/prefix.js';
import type { Task } from '../../work/task.js';
import { variablesWhere } from '../levels.js';
import { Prober } from '../prober.js';
import type { ClauseStore } from '../store.js';
import { eachVariable, type Workbench } from '../workbench.js';

export function failedLiterals(workbench: Workbench): Task<void> {
  const { store } = workbench;
  const prober = proberFor(workbench);
  return eachVariable(workbench, 'failed', (variable) => {
    if (survives(store, prober, positive(variable))) survives(store, prober, negative(variable));
    prober.lemmas.clear();
  });
}

export function extendedFailedLiterals(workbench: Workbench): Task<void> {
  const { store } = workbench;
  const prober = proberFor(workbench);
  return eachVariable(workbench, 'extended', (variable) => {
    compareSigns(store, prober, variable);
    prober.lemmas.clear();
  });
}

export function hyperBinaryResolution(workbench: Workbench): Task<void> {
  const { store } = workbench;
  const prober = new Prober(store);
  prober.keepsResolvents = true;
  return eachVariable(workbench, 'hyper-binary', (variable) => {
    for (const literal of [positive(variable), negative(variable)])
      if (survives(store, prober, literal)) prober.commitLemmas();
  });
}

function proberFor({ store, options, isNamed }: Workbench): Prober {
  const prober = new Prober(store);
  if (options.pureUniversals === 'on' || (options.pureUniversals === 'named' && isNamed))
    prober.mayBePure = variablesWhere(store, (variable) => store.playerOf(variable) === FORALL);
  return prober;
}

/** Probes the literal. If it fails, its negation becomes a clause, which is empty for a universal. */
function survives(store: ClauseStore, prober: Prober, literal: Literal): boolean {
  if (prober.probe(literal)) return true;
  conclude(store, prober, [[negate(literal)]]);
  return false;
}

/** The lemmas enter the store only for the sake of the journal, and leave it again. */
function conclude(store: ClauseStore, prober: Prober, conclusions: readonly Literal[][]): void {
  const first = store.clauseEnd;
  prober.commitLemmas();
  for (let lemma = first; lemma < store.clauseEnd; lemma++) if (store.size[lemma] > 1) store.remove(lemma);
  for (const clause of conclusions) store.addClause(clause);
}

/** What both signs imply is a unit, and what they imply in opposite signs equals the variable. */
function compareSigns(store: ClauseStore, prober: Prober, variable: Variable): void {
  const { marks } = store;
  const { trail } = prober;
  if (!survives(store, prober, positive(variable))) return;
  marks.clear();
  for (let i = 1; i < trail.length; i++) if (prober.isImplied(trail.data[i])) marks.add(trail.data[i]);
  if (!survives(store, prober, negative(variable))) return;
  const conclusions: Literal[][] = [];
  for (let i = 1; i < trail.length; i++) {
    const implied = trail.data[i];
    if (marks.has(implied)) conclusions.push([implied]);
    else if (marks.has(negate(implied)) && (store.isOpen(variable) || store.isOpen(implied >> 1)))
      conclusions.push([positive(variable), implied], [negative(variable), negate(implied)]);
  }
  if (conclusions.some((clause) => !store.holds(clause))) conclude(store, prober, conclusions);
}
