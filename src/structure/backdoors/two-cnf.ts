/** Decides a quantified 2CNF in linear time, by the criterion of Aspvall, Plass and Tarjan. */
import { IntVector } from '../../collections/int-vector.js';
import type { Formula } from '../../formula/formula.js';
import { FALSE, type Literal, TRUE } from '../../formula/literal.js';
import { EXISTS } from '../../formula/prefix.js';
import type { Meter, Task } from '../../work/task.js';
import { type Graph, GraphBuilder } from '../graph.js';

/** Nothing if a clause is empty. */
function* implications(formula: Formula, meter: Meter): Task<Graph | undefined> {
  const { starts, literals } = formula;
  const arcs = new GraphBuilder(2 * formula.variableCount + 2);
  for (let clause = 0; clause < formula.clauseCount; clause++) {
    if (starts[clause] === starts[clause + 1]) return undefined;
    const first = literals[starts[clause]];
    const last = literals[starts[clause + 1] - 1];
    arcs.add(first ^ 1, last);
    arcs.add(last ^ 1, first);
    if (meter.spend(3)) yield;
  }
  return yield* arcs.build(meter);
}

/** The nodes in the order in which a depth-first search leaves them. */
function* postorder({ starts, heads }: Graph, meter: Meter): Task<Int32Array> {
  const nextArc = starts.slice(0, -1);
  const isSeen = new Uint8Array(nextArc.length);
  const path = new IntVector();
  const order = new IntVector();
  for (let root = 0; root < nextArc.length; root++) {
    if (!isSeen[root]) path.push(root);
    while (path.length > 0) {
      const node = path.last();
      isSeen[node] = 1;
      if (nextArc[node] === starts[node + 1]) order.push(path.pop());
      else if (!isSeen[heads[nextArc[node]++]]) path.push(heads[nextArc[node] - 1]);
      if (meter.spend(2)) yield;
    }
  }
  return order.view();
}

/** Gives the mark to all that the pending nodes reach through unmarked nodes. */
function* flood(
  { starts, heads }: Graph,
  pending: IntVector,
  marks: Int32Array,
  mark: number,
  meter: Meter,
): Task<void> {
  while (pending.length > 0) {
    const node = pending.pop();
    for (let arc = starts[node]; arc < starts[node + 1]; arc++) {
      if (marks[heads[arc]] !== 0) continue;
      marks[heads[arc]] = mark;
      pending.push(heads[arc]);
    }
    if (meter.spend(3 + 2 * (starts[node + 1] - starts[node]))) yield;
  }
}

/** By literal: its strongly connected component, from 1. Negating all literals reverses the graph. */
function* strongComponents(graph: Graph, meter: Meter): Task<Int32Array> {
  const order = yield* postorder(graph, meter);
  const component = new Int32Array(order.length);
  const pending = new IntVector();
  for (let turn = order.length; turn > 0; turn--) {
    const root = order[turn - 1] ^ 1;
    if (component[root] !== 0) continue;
    component[root] = turn;
    pending.push(root);
    yield* flood(graph, pending, component, turn, meter);
  }
  return component;
}

/** The matrix forces `to` wherever `from` holds. Either both are constants, or `to` is the universal player's to deny. */
export interface Trap {
  readonly from: Literal;
  readonly to: Literal;
}

export interface Implications {
  readonly graph: Graph;
  /** By literal. An arc never leads to a lower number. */
  readonly component: Int32Array;
}

const NO_MODEL: Trap = { from: TRUE, to: FALSE };

/** Why the formula is false, or else its implications. */
export function* analyseTwoCnf(formula: Formula, meter: Meter): Task<Trap | Implications> {
  const graph = yield* implications(formula, meter);
  if (!graph) return NO_MODEL;
  const component = yield* strongComponents(graph, meter);
  const member = new Int32Array(component.length + 1);
  const universals = new IntVector();
  for (let literal = 2; literal < component.length; literal++) {
    if (component[literal] === component[literal ^ 1]) return NO_MODEL;
    if (formula.player[literal >> 1] !== EXISTS) {
      // A universal literal must not be equivalent to one that is chosen before it.
      if (member[component[literal]]) return { from: member[component[literal]], to: literal };
      universals.push(literal);
    }
    member[component[literal]] = literal;
  }
  return (yield* pathBetween(universals.view(), graph, component, meter)) ?? { graph, component };
}

export function* solveTwoCnf(formula: Formula, meter: Meter): Task<boolean> {
  return 'graph' in (yield* analyseTwoCnf(formula, meter));
}

/** Each universal literal is the only one in its component, so a path between two enters the second's. */
function* pathBetween(
  universals: Int32Array,
  graph: Graph,
  component: Int32Array,
  meter: Meter,
): Task<Trap | undefined> {
  const { starts, heads } = graph;
  const universalIn = new Int32Array(component.length + 1);
  const impliedBy = new Int32Array(component.length);
  const pending = new IntVector();
  for (const literal of universals) universalIn[component[literal]] = impliedBy[literal] = literal;
  for (const literal of universals) {
    pending.push(literal);
    yield* flood(graph, pending, impliedBy, literal, meter);
  }
  for (let tail = 0; tail < component.length; tail++) {
    if (!impliedBy[tail]) continue;
    for (let arc = starts[tail]; arc < starts[tail + 1]; arc++) {
      const entered = component[heads[arc]];
      if (universalIn[entered] && entered !== component[tail])
        return { from: impliedBy[tail], to: universalIn[entered] };
    }
    if (meter.spend(1 + starts[tail + 1] - starts[tail])) yield;
  }
  return undefined;
}
