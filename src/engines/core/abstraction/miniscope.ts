/**
 * Pushes quantifiers inwards as far as conjunctions allow. Going through the prefix from the inside out, an
 * existential variable joins the parts that hold it, while a universal one gets a copy in each.
 */
import { IntVector } from '../../../collections/int-vector.js';
import type { Formula, Matrix } from '../../../formula/formula.js';
import { FALSE, type Variable } from '../../../formula/literal.js';
import { EXISTS, type Player } from '../../../formula/prefix.js';
import type { Meter, Task } from '../../../work/task.js';
import { ScopeTree, type Scope } from './scope-tree.js';

export interface Miniscoped {
  /** Its first scope is existential, and may be empty. It has no constraints yet. */
  readonly tree: ScopeTree;
  /** The clauses over the tree's inputs. A universally reduced literal has become `FALSE`. */
  readonly matrix: Matrix;
  /** By input: the formula's variable. */
  readonly origins: Int32Array;
}

/** Inputs count from 1, innermost first, so that a parent has a higher number than its children. */
class Forest {
  readonly origins = new IntVector();
  readonly parents = new IntVector();
  private readonly shortcuts = new IntVector();

  add(origin: Variable): number {
    this.origins.push(origin);
    this.parents.push(0);
    this.shortcuts.push(0);
    return this.origins.length - 1;
  }

  link(root: number, parent: number): void {
    this.parents.data[root] = this.shortcuts.data[root] = parent;
  }

  rootOf(input: number): number {
    const shortcuts = this.shortcuts.data;
    for (; shortcuts[input] !== 0; input = shortcuts[input])
      shortcuts[input] = shortcuts[shortcuts[input]] || shortcuts[input];
    return input;
  }
}

/** Every clause must hold an existential variable, or be empty. */
export function* miniscope(formula: Formula, meter: Meter): Task<Miniscoped> {
  const { variableCount, player, literals } = formula;
  const { owners, firstPlace, nextPlace } = yield* indexPlaces(formula, meter);
  const forest = new Forest();
  forest.add(0);
  const inputOf = new Int32Array(variableCount + 1);
  const renamed = new Int32Array(literals.length).fill(FALSE);
  for (let variable = variableCount; variable > 0; variable--) {
    if (player[variable] === EXISTS && firstPlace[variable] >= 0) inputOf[variable] = forest.add(variable);
    for (let place = firstPlace[variable]; place >= 0; place = nextPlace[place]) {
      if (owners[place] < variable) continue;
      let root = forest.rootOf(inputOf[owners[place]]);
      if (forest.origins.data[root] !== variable) {
        const input = inputOf[variable] || forest.add(variable);
        forest.link(root, input);
        root = input;
      }
      renamed[place] = 2 * root + (literals[place] & 1);
      if (meter.spend(4)) yield;
    }
  }
  const { clauseCount, starts } = formula;
  const tree = yield* gatherScopes(forest, player, meter);
  return { tree, matrix: { clauseCount, starts, literals: renamed }, origins: forest.origins.view() };
}

/** Links the places in `literals` of each variable, and gives each place its clause's last existential. */
function* indexPlaces(
  { variableCount, player, clauseCount, starts, literals }: Formula,
  meter: Meter,
): Task<Record<'owners' | 'firstPlace' | 'nextPlace', Int32Array>> {
  const owners = new Int32Array(literals.length);
  const firstPlace = new Int32Array(variableCount + 1).fill(-1);
  const nextPlace = new Int32Array(literals.length);
  for (let clause = 0; clause < clauseCount; clause++) {
    let owner = 0;
    for (let place = starts[clause]; place < starts[clause + 1]; place++) {
      const variable = literals[place] >> 1;
      if (player[variable] === EXISTS && variable > owner) owner = variable;
      nextPlace[place] = firstPlace[variable];
      firstPlace[variable] = place;
    }
    owners.fill(owner, starts[clause], starts[clause + 1]);
    if (meter.spend(4 + starts[clause + 1] - starts[clause])) yield;
  }
  return { owners, firstPlace, nextPlace };
}

/** An input joins its parent's scope if they belong to one player, and else opens a scope below it. */
function* gatherScopes({ origins, parents }: Forest, players: Uint8Array, meter: Meter): Task<ScopeTree> {
  const tree = new ScopeTree(origins.length - 1, meter);
  const root = tree.addScope(EXISTS, undefined);
  for (let input = origins.length - 1; input > 0; input--) {
    const parent = parents.data[input];
    const player = players[origins.data[input]] as Player;
    const above: Scope = parent === 0 ? root : tree.scopes[tree.scopeOf[parent]];
    tree.addInput(above.player === player ? above : tree.addScope(player, above), input);
    if (meter.spend(above.player === player ? 5 : 30)) yield;
  }
  tree.measureHeights();
  return tree;
}
