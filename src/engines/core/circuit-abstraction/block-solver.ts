/** What one block's player knows: constraints over its own variables and over subformulas of earlier blocks. */
import { IntVector } from '../../../collections/int-vector.js';
import { type Literal, positive } from '../../../formula/literal.js';
import type { Block } from '../../../formula/prefix.js';
import type { Meter, Task } from '../../../work/task.js';
import { Constraints } from '../../shared/circuits/constraints.js';
import type { LayeredFormula } from '../../shared/circuits/layered-formula.js';
import type { Play } from './play.js';

export class BlockSolver {
  private readonly constraints: Constraints;
  private readonly block: Block;
  /** The boundary edges, outermost first, so that a defeat is blamed on moves as early as possible. */
  private readonly boundary: { edge: Literal; denial: Literal; depth: number }[] = [];
  private readonly assumptions = new IntVector();

  constructor(
    private readonly layered: LayeredFormula,
    private readonly depth: number,
    private readonly play: Play,
    private readonly meter: Meter,
    seed: number,
  ) {
    // A move that changes little keeps most of what the inner blocks have learned relevant.
    this.constraints = new Constraints(layered.circuit, meter, depth, { repairsModels: true, seed });
    this.block = layered.blocks[depth];
  }

  /** Adds the constraint that one of the edges holds. */
  *require(edges: readonly Literal[]): Task<void> {
    const { constraints, boundary } = this;
    yield* constraints.require(edges);
    if (boundary.length === constraints.boundary.length) return;
    for (const edge of constraints.boundary.view().subarray(boundary.length)) {
      this.play.watch(edge >> 1);
      boundary.push({
        edge,
        denial: constraints.literalOf(edge ^ 1),
        depth: this.layered.circuit.depth[edge >> 1],
      });
    }
    boundary.sort((a, b) => a.depth - b.depth);
    this.meter.ticks += boundary.length;
  }

  /** Makes a move that meets the constraints. If there is none, returns edges that hold and leave none. */
  *move(): Task<Literal[] | undefined> {
    const { constraints, play, block } = this;
    const { solver } = constraints;
    if (!(yield* solver.solve(this.assume()))) {
      return solver.failedAssumptions().map((literal) => constraints.edgeOf(literal));
    }
    for (let variable = block.first; variable <= block.last; variable++) {
      play.values[variable] = constraints.holds(positive(variable)) ? 1 : 0;
    }
    this.meter.ticks += 30 + 2 * (block.last - block.first);
    play.update(this.depth);
    return undefined;
  }

  /** Only what hurts is assumed: the solver is free to count on the other boundary edges. */
  private assume(): Int32Array {
    const { assumptions, boundary, play } = this;
    assumptions.clear();
    for (let i = 0; i < boundary.length; i++)
      if (!play.holds(boundary[i].edge)) assumptions.push(boundary[i].denial);
    this.meter.ticks += boundary.length;
    return assumptions.view();
  }
}
