/**
 * Prepares a formula for `searchGame`. The innermost existentials are eliminated. A small universal block before
 * them is expanded: in encodings of games it names a square of the board, and each cofactor follows that square.
 */
import type { Verdict } from '../../../../certificates/verdict.js';
import type { Bdd } from '../../../../diagrams/bdd.js';
import type { Edge } from '../../../../diagrams/node-table.js';
import type { Formula } from '../../../../formula/formula.js';
import type { Variable } from '../../../../formula/literal.js';
import { blockSize, EXISTS, FORALL, variablesOf, winner } from '../../../../formula/prefix.js';
import type { RecoveredCircuit } from '../../../../structure/recover-circuit.js';
import type { Context } from '../../../../work/context.js';
import type { Meter, Task } from '../../../../work/task.js';
import { Scheduler, type Schedule } from '../buckets.js';
import { Elimination } from '../elimination.js';
import { searchGame } from './search.js';
import { gameStrategy } from './strategy.js';
import { Plays } from './plays.js';
import { collapse, DEEPEST_JUNCTION, TermBuilder } from '../terms.js';
import type { Workspace } from '../workspace.js';

const MOST_EXPANDED = 10;

/** Variables before `expanded` are searched, and those from `eliminated` on are eliminated. */
function stagesOf({ blocks }: Formula, inputCount: number): { expanded: Variable; eliminated: Variable } {
  const inner = blocks.filter((block) => block.first <= inputCount).slice(1);
  const eliminated = inner.at(-1)?.player === EXISTS ? inner.pop()!.first : inputCount + 1;
  const last = inner.at(-1);
  return { expanded: last && blockSize(last) <= MOST_EXPANDED ? last.first : eliminated, eliminated };
}

/** The prefix order, with the expanded variables on top and each eliminated one where it is first needed. */
export function* gameOrder(
  formula: Formula,
  { gates, output }: RecoveredCircuit,
  meter: Meter,
): Task<Int32Array> {
  const { expanded, eliminated } = stagesOf(formula, gates.inputCount);
  // By node: the last searched variable that it reads, or else the least such time among its readers.
  const time = new Int32Array(gates.nodeCount).map((_, node) => (node < expanded ? node : 0));
  for (let gate = gates.inputCount + 1; gate <= output >> 1; gate++) {
    for (const operand of gates.operandsOf(gate)) time[gate] = Math.max(time[gate], time[operand >> 1]);
    if (meter.spend(15)) yield;
  }
  const needed = new Int32Array(gates.nodeCount).fill(expanded);
  const isRead = gates.cone([output]);
  for (let gate = output >> 1; gates.isGate(gate); gate--) {
    if (!isRead[gate]) continue;
    const own = time[gate] || needed[gate];
    for (const operand of gates.operandsOf(gate)) needed[operand >> 1] = Math.min(needed[operand >> 1], own);
    if (meter.spend(15)) yield;
  }
  const placeOf = (variable: Variable): number =>
    variable < expanded ? variable : variable < eliminated ? 0 : needed[variable] + 0.5;
  return new Int32Array(gates.inputCount)
    .map((_, index) => index + 1)
    .sort((a, b) => placeOf(a) - placeOf(b) || a - b);
}

/** The workspace must have the order of `gameOrder`. The move leaves out variables that gates have replaced. */
export function* playOut(
  formula: Formula,
  matrix: RecoveredCircuit,
  schedule: Schedule,
  space: Workspace,
  context: Context,
): Task<Verdict> {
  const { gates, output } = matrix;
  const { meter } = context;
  const { expanded, eliminated } = stagesOf(formula, gates.inputCount);
  space.pinned = eliminated - 1;
  const firstLevels = space.bdd.level.slice();
  const elimination = new NotedElimination(space, new Scheduler(schedule, space.bdd.level, meter));
  const terms = yield* new TermBuilder(space, gates, output).conjunction(output, DEEPEST_JUNCTION);
  const innermost = variablesOf({ player: EXISTS, first: eliminated, last: gates.inputCount });
  const leaves: Edge[] = [];
  for (const term of yield* elimination.quantify(terms, innermost, EXISTS)) {
    leaves.push((yield* collapse(space, term)).edge);
  }
  const conjuncts = yield* cofactors(space.bdd, leaves, expanded);
  const plays = context.goal === 'strategy' ? new Plays(space.limits.nodes, meter) : undefined;
  const verdict = yield* searchGame(space.bdd, conjuncts, formula, space.limits.nodes, context, plays);
  if (!plays) return verdict;

  const universals = variablesOf({ player: FORALL, first: expanded, last: eliminated - 1 });
  const routes = [
    { levels: firstLevels, groups: [innermost] },
    { levels: space.bdd.level, groups: [...elimination.groups, innermost] },
  ].map(({ levels, groups }) => ({
    levels,
    groups: [...groups, ...universals.map((variable) => [variable])],
  }));
  const { truth } = verdict;
  return { truth, strategy: yield* gameStrategy(formula, matrix, winner(truth), plays, routes, context) };
}

/** Notes which variables leave together, in their order. */
class NotedElimination extends Elimination {
  readonly groups: (readonly Variable[])[] = [];

  protected override project(a: Edge, b: Edge, variables: readonly Variable[]): Task<Edge> {
    if (variables.length > 0) this.groups.push(variables);
    return super.project(a, b, variables);
  }
}

/** The distinct functions that remain under all assignments to the expanded variables. */
function* cofactors(bdd: Bdd, roots: readonly Edge[], expanded: Variable): Task<Edge[]> {
  const reached = new Set(roots);
  for (const edge of reached) {
    if (bdd.labelOf(edge) >= expanded) reached.add(bdd.low(edge)).add(bdd.high(edge));
    if (bdd.meter.spend(15)) yield;
  }
  return [...reached].filter((edge) => bdd.labelOf(edge) < expanded);
}
