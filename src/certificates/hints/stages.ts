/**
 * The matrix as a conjunction of diagrams, from which variables leave stage by stage. Whoever wins what is left
 * wins the matrix too, by choosing the variables that have left as `functions.ts` does.
 */
import { FALSE, type Literal, TRUE } from '../../formula/literal.js';
import { EXISTS, type Player, type Prefix } from '../../formula/prefix.js';
import type { Meter, Task } from '../../work/task.js';
import { Mismatch } from '../judgement.js';
import { Diagrams, type Edge } from './diagrams.js';
import type { Hints, Matrix } from './hints.js';

/** Existentials leave together, and a universal alone. */
export interface Stage {
  readonly player: Player;
  readonly levels: Set<number>;
  /** For existentials: the product of the conjuncts that read them. For a universal: what its value true leaves. */
  readonly guards: Edge[];
}

export interface Staged {
  readonly diagrams: Diagrams;
  /** By level: its variable. */
  readonly order: Int32Array;
  readonly stages: readonly Stage[];
  /** The conjuncts that are left. */
  readonly rest: readonly Edge[];
  /** The plays that the winner allows. */
  readonly plays: Edge;
}

export function* runStages(prefix: Prefix, matrix: Matrix, hints: Hints, meter: Meter): Task<Staged> {
  const diagrams = new Diagrams(meter);
  const levels = new Int32Array(hints.order.length + 1);
  hints.order.forEach((variable, level) => (levels[variable] = level));
  const stages = stagesOf(prefix, hints);
  /** A conjunct waits for the first stage whose variables it reads. The last bucket is for the rest. */
  const buckets = Array.from({ length: stages.length + 1 }, () => new Set<Edge>());
  const countdowns = new Map<Edge, number>();
  const countdown = (level: number, low: number, high: number): number =>
    Math.max(low, high, 1 + buckets.length - (hints.stages[hints.order[level]] || buckets.length));
  function* file(conjunct: Edge): Task<void> {
    const count = yield* diagrams.fold(conjunct, countdowns, countdown);
    buckets[buckets.length - Math.max(count, 1)].add(conjunct);
  }

  for (const conjunct of yield* conjunctsOf(matrix, levels, diagrams, meter)) yield* file(conjunct);
  for (const [index, { player, levels: leaving, guards }] of stages.entries()) {
    if (player === EXISTS) {
      guards.push(yield* conjoin([...buckets[index]], diagrams));
      const project = (level: number, low: Edge, high: Edge): Edge | Task<Edge> =>
        leaving.has(level) ? disjoin(low, high, diagrams) : diagrams.node(level, low, high);
      yield* file(yield* diagrams.fold(guards[0], new Map(), project));
      continue;
    }
    for (const value of [false, true]) {
      const known = new Map<Edge, Edge>();
      const restrict = (level: number, low: Edge, high: Edge): Edge =>
        leaving.has(level) ? (value ? high : low) : diagrams.node(level, low, high);
      for (const conjunct of buckets[index]) {
        const cofactor = yield* diagrams.fold(conjunct, known, restrict);
        if (value) guards.push(cofactor);
        yield* file(cofactor);
      }
    }
  }
  const plays = yield* playsOf(hints, levels, diagrams, meter);
  return { diagrams, order: hints.order, stages, rest: [...buckets[stages.length]], plays };
}

function* playsOf({ plays }: Hints, levels: Int32Array, diagrams: Diagrams, meter: Meter): Task<Edge> {
  const edges = new Int32Array(2 + plays.length / 3);
  edges[1] = TRUE;
  for (let node = 2, at = 0; node < edges.length; node++, at += 3) {
    const level = levels[plays[at]];
    const low = edges[plays[at + 1]];
    const high = edges[plays[at + 2]];
    if (!(level < diagrams.levelOf(low) && level < diagrams.levelOf(high)))
      throw new Mismatch(`node ${node} of the hints breaks their order of the variables`);
    edges[node] = diagrams.node(level, low, high);
    if (meter.spend(10)) yield;
  }
  return edges[edges.length - 1];
}

function stagesOf(prefix: Prefix, { order, stages: numbers }: Hints): Stage[] {
  const stages: (Stage | undefined)[] = [];
  order.forEach((variable, level) => {
    if (numbers[variable] === 0) return;
    const player = prefix.player[variable] as Player;
    const stage = (stages[numbers[variable] - 1] ??= { player, levels: new Set(), guards: [] });
    if (stage.levels.add(level).size > 1 && (player !== EXISTS || stage.player !== EXISTS))
      throw new Mismatch(`stage ${numbers[variable]} of the hints has a universal that is not alone`);
  });
  return Array.from(stages, (stage, index) => {
    if (stage) return stage;
    throw new Mismatch(`the hints leave stage ${index + 1} empty`);
  });
}

function* conjunctsOf(
  { gates, output }: Matrix,
  levels: Int32Array,
  diagrams: Diagrams,
  meter: Meter,
): Task<Edge[]> {
  const implied = new Set([output]);
  const conjuncts: Literal[] = [];
  for (const edge of implied) {
    if (edge & 1 || !gates.isGate(edge >> 1)) conjuncts.push(edge);
    else for (const operand of gates.operandsOf(edge >> 1)) implied.add(operand);
    if (meter.spend(10)) yield;
  }
  const used = gates.cone(conjuncts);
  const images = new Int32Array(gates.nodeCount);
  const imageOf = (edge: Literal): Edge => images[edge >> 1] ^ (edge & 1);
  for (let node = 1; node < used.length; node++) {
    if (!used[node]) continue;
    images[node] = gates.isGate(node)
      ? yield* conjoin(Array.from(gates.operandsOf(node), imageOf), diagrams)
      : diagrams.node(levels[node], FALSE, TRUE);
  }
  return conjuncts.map(imageOf);
}

/** From the bottom up, so that each factor adds little. */
function* conjoin(factors: Edge[], diagrams: Diagrams): Task<Edge> {
  let product = TRUE;
  for (const factor of factors.sort((a, b) => diagrams.levelOf(b) - diagrams.levelOf(a)))
    product = yield* diagrams.and(product, factor);
  return product;
}

function* disjoin(a: Edge, b: Edge, diagrams: Diagrams): Task<Edge> {
  return (yield* diagrams.and(a ^ 1, b ^ 1)) ^ 1;
}
