/**
 * Compiles by search: both values of every variable are tried, a losing one gets the guard `FALSE`, and the bases
 * of two winning ones are merged by a case split (Stéphan, "Propos sur les formules booléennes quantifiées",
 * 2010, algorithm 5). The merging is done for one literal at a time, over the graph of winning positions.
 */
import type { Bdd } from '../diagrams/bdd.js';
import type { Edge } from '../diagrams/node-table.js';
import { FALSE, literalOf, TRUE, type Variable } from '../formula/literal.js';
import type { OwnMatrix } from '../formula/own-matrix.js';
import { type Prefix, winner } from '../formula/prefix.js';
import type { Meter, Task } from '../work/task.js';
import { createBdd, type Guards, openGuards } from './base.js';
import { type Position, Positions } from './positions.js';

/** A winning position. A value that loses has no successor. */
interface Stage {
  readonly variable: Variable;
  readonly successors: (Stage | undefined)[];
  /** The guard under construction, for the plays through this position. */
  guard: Edge;
}

export function* bySearch(prefix: Prefix, { circuit, conjuncts }: OwnMatrix, meter: Meter): Task<Guards> {
  const root = circuit.andAll(conjuncts);
  const positions = new Positions(prefix, circuit, meter);
  const truth = yield* positions.isTrue(root);
  const stages = yield* winningStages(positions, root, truth, meter);
  const bdd = createBdd(prefix, meter);
  const guards = openGuards(prefix);
  for (let variable = 1; variable <= prefix.variableCount; variable++) {
    if (prefix.player[variable] !== winner(truth)) continue;
    for (const value of [0, 1])
      guards[literalOf(variable, value === 1)] = yield* merge(stages, variable, value, bdd);
  }
  return { winner: winner(truth), bdd, guards };
}

/** The positions that winning plays pass, latest variable first. The root is therefore last. */
function* winningStages(positions: Positions, root: Position, truth: boolean, meter: Meter): Task<Stage[]> {
  const stages = new Map<Position, Stage>();
  const stageAt = (position: Position): Stage => {
    if (!stages.has(position))
      stages.set(position, { variable: positions.variableAt(position), successors: [], guard: TRUE });
    return stages.get(position)!;
  };
  stageAt(root);
  for (const [position, stage] of stages) {
    for (let value = 0; value < 2 && position > TRUE; value++) {
      const next = yield* positions.after(position, value);
      stage.successors.push((yield* positions.isTrue(next)) === truth ? stageAt(next) : undefined);
    }
    if (meter.spend(50)) yield;
  }
  return [...stages.values()].sort((a, b) => b.variable - a.variable);
}

function* merge(stages: readonly Stage[], variable: Variable, value: number, bdd: Bdd): Task<Edge> {
  for (const stage of stages) {
    const [low, high] = stage.successors;
    if (stage.variable > variable) stage.guard = TRUE;
    else if (stage.variable === variable) stage.guard = stage.successors[value] ? TRUE : FALSE;
    else stage.guard = low && high ? bdd.node(stage.variable, low.guard, high.guard) : (low ?? high)!.guard;
    if (bdd.meter.spend(5)) yield;
  }
  return stages[stages.length - 1].guard;
}
