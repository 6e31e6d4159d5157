/**
 * Finds symmetries that move a variable of the outermost block: permutations that keep each variable in its block,
 * and turn the circuit into itself. Colours only suggest them, after Darga, Sakallah and Markov, "Faster Symmetry Discovery
 * using Sparsity of Symmetries", 2008. Each is confirmed gate by gate, so a clash of hashes can lose one but not invent one.
 */
import { scramble } from '../../../collections/hash.js';
import { Circuit } from '../../../formula/circuit.js';
import { positive, type Variable } from '../../../formula/literal.js';
import { variablesOf } from '../../../formula/prefix.js';
import { Substitution } from '../../../formula/substitution.js';
import type { Meter, Task } from '../../../work/task.js';
import type { LayeredFormula } from '../circuits/layered-formula.js';
import { Colouring, type Colours, singledOut } from './colouring.js';

/** By variable: its image. */
export type Symmetry = Int32Array;

/** A search for one symmetry singles out at most this many more variables. */
const MOST_GUESSES = 12;

export class SymmetryFinder {
  /** Grows while `run` goes on, which may be abandoned at any pause. */
  readonly found: Symmetry[] = [];
  private readonly colouring: Colouring;
  /** Colours that all differ. */
  private readonly labels: Colours;
  private scratch?: Circuit;

  constructor(
    private readonly layered: LayeredFormula,
    private readonly meter: Meter,
  ) {
    this.colouring = new Colouring(layered, meter);
    this.labels = layered.depth.map((_, variable) => scramble(variable + 1));
  }

  /** For each variable in turn, it seeks those that fix the variables before it and take it to each place where it can go. */
  *run(): Task<void> {
    const { colouring, layered, meter } = this;
    const outer = variablesOf(layered.blocks[0]);
    const hash = colouring.hashOf(this.labels);
    let [colours] = yield* colouring.settle(layered.depth.map((depth) => scramble(depth + 1)));
    for (const variable of outer) {
      const alike = outer.filter((other) => other > variable && colours[other] === colours[variable]);
      if (meter.spend(outer.length)) yield;
      if (alike.length === 0) continue;
      const [fixed, rounds] = yield* colouring.settle(singledOut(colours, variable));
      const orbit = new Set([variable]);
      for (const other of alike) {
        if (orbit.has(other)) continue;
        const symmetry = yield* this.match(
          fixed,
          yield* colouring.refine(singledOut(colours, other), rounds),
          hash,
        );
        if (!symmetry) continue;
        this.found.push(symmetry);
        for (const member of orbit) orbit.add(symmetry[member]);
        meter.ticks += 5 * orbit.size;
      }
      colours = fixed;
    }
  }

  /** A symmetry that turns one colouring into the other. It never takes back a guess. */
  private *match(from: Colours, to: Colours, hash: number): Task<Symmetry | undefined> {
    const { colouring, labels } = this;
    for (let guesses = 0; guesses <= MOST_GUESSES; guesses++) {
      if (this.meter.due) yield;
      const { images, doubtful } = this.pairUp(from, to) ?? {};
      if (!images) return undefined;
      const fits = colouring.hashOf(images.map((image) => labels[image])) === hash;
      if (fits && (yield* this.confirm(images))) return images;
      if (!doubtful) return undefined;
      const [finer, rounds] = yield* colouring.settle(singledOut(from, doubtful));
      [from, to] = [finer, yield* colouring.refine(singledOut(to, images[doubtful]), rounds)];
    }
    return undefined;
  }

  /** Leaves alone the variables whose colours agree, and pairs the others in their order. `doubtful` had a choice. */
  private pairUp(from: Colours, to: Colours): { images: Symmetry; doubtful?: Variable } | undefined {
    const places = new Map<number, Variable[]>();
    for (let variable = to.length - 1; variable > 0; variable--) {
      if (from[variable] === to[variable]) continue;
      if (!places.has(to[variable])) places.set(to[variable], []);
      places.get(to[variable])!.push(variable);
    }
    this.meter.ticks += 6 * to.length;
    const images = new Int32Array(from.length);
    let doubtful: Variable | undefined;
    for (let variable = 1; variable < from.length; variable++) {
      const left = from[variable] === to[variable] ? [variable] : places.get(from[variable]);
      if (!left?.length) return undefined;
      if (left.length > 1) doubtful ??= variable;
      images[variable] = left.pop()!;
    }
    return { images, doubtful };
  }

  /** Equal gates are one node, so the renamed circuit is the same exactly if its output is. */
  private *confirm(images: Symmetry): Task<boolean> {
    const { circuit, output, depth } = this.layered;
    if (images.some((image, variable) => depth[image] !== depth[variable])) return false;
    this.scratch ??= Circuit.fromData(circuit.toData());
    const renaming = new Substitution(circuit, this.scratch, (input) => positive(images[input]));
    for (let gate = images.length; gate < circuit.nodeCount; gate++) {
      const before = renaming.work;
      renaming.apply(positive(gate));
      if (this.meter.spend(2 + renaming.work - before)) yield;
    }
    return renaming.apply(output) === output;
  }
}
