/**
 * The tree of scopes that follows an incremental formula. A scope of switches lies outside all blocks, and
 * the clauses of a frame bind only while its switch is on. All that is learned names the switches that it
 * rests on, so it stays true after a `pop`.
 */
import { IntMap } from '../../collections/int-map.js';
import { ScopeTree, type Scope } from '../../engines/core/abstraction/scope-tree.js';
import { Refinement, type RefinementOptions } from '../../engines/core/abstraction/refinement.js';
import {
  FALSE,
  isNegative,
  type Literal,
  literalOf,
  negative,
  positive,
  type Variable,
  variableOf,
} from '../../formula/literal.js';
import { EXISTS, opponent } from '../../formula/prefix.js';
import type { Context } from '../../work/context.js';
import type { Task } from '../../work/task.js';
import type { Constraint, Frame, IncrementalFormula } from './formula.js';

/** A tree has room for twice the variables that it starts with and this many more; likewise for popped clauses. */
const SPARE = 4096;

export interface Play {
  readonly truth: boolean;
  /** Where the outermost player wins. */
  readonly witness?: number[];
  /** Where that player loses. */
  readonly failed?: number[];
}

export class IncrementalTree {
  private readonly tree: ScopeTree;
  private readonly refinement: Refinement;
  private readonly switches: Scope;
  private readonly top: Scope;
  private readonly inputOf = new IntMap();
  /** By input: the user's number, or 0 for a switch. */
  private readonly numbers = [0];
  /** The frames that the tree has seen and that still stood at its last update. */
  private readonly frames: { frame: Frame; switchInput: Variable; taken: number }[] = [];
  private poppedClauses = 0;

  constructor(
    private readonly formula: IncrementalFormula,
    options: RefinementOptions,
    context: Context,
  ) {
    this.tree = new ScopeTree(2 * (formula.variableCount + formula.frames.length) + SPARE, context.meter);
    this.refinement = new Refinement(this.tree, options, context);
    this.switches = this.tree.addScope(EXISTS, undefined);
    this.top = this.tree.addScope(formula.outerPlayer, this.switches);
  }

  /** False if a new tree must take over: the outermost player has changed, or this one is full or cluttered. */
  get canFollow(): boolean {
    const { formula, tree } = this;
    const needed = formula.variableCount + this.switches.inputs.length + formula.frames.length + 1;
    const standing = formula.frames.reduce((sum, frame) => sum + frame.length, 0);
    const cluttered = this.poppedClauses > 2 * standing + SPARE;
    return formula.outerPlayer === this.top.player && needed <= tree.circuit.inputCount && !cluttered;
  }

  /** Decides the formula as it now is. The switch of a listing, if given, is on for this call alone. */
  *play(assumptions: readonly number[], listing?: Variable): Task<Play> {
    const { tree, top } = this;
    this.followPrefix();
    yield* this.followClauses();
    for (const input of this.switches.inputs) tree.values[input] = input === listing ? 1 : 0;
    for (const { switchInput } of this.frames.slice(1)) tree.values[switchInput] = 1;
    tree.commitMove(this.switches);

    const { winner, reason } = yield* this.refinement.play(top, this.literalsOf(assumptions));
    const truth = winner === EXISTS;
    if (winner === top.player) return { truth, witness: this.numbersOf(tree.moveOf(top)) };
    const blamed = new Set(this.numbersOf(reason.filter((edge) => tree.scopeOf[edge >> 1] === top.index)));
    return { truth, failed: assumptions.filter((literal) => blamed.delete(literal)) };
  }

  addSwitch(): Variable {
    return this.addInput(this.switches, 0);
  }

  /** Bars the outermost player from a move while the switch is on. */
  forbid(move: readonly number[], listing: Variable): Task<void> {
    return this.refinement.forbid(this.top, [positive(listing), ...this.literalsOf(move)]);
  }

  private followPrefix(): void {
    const { blocks } = this.formula;
    const { tree } = this;
    for (let last = tree.scopes.at(-1)!; last.index < blocks.length || last.player !== EXISTS;)
      last = tree.addScope(opponent(last.player), last);
    blocks.forEach(({ numbers }, depth) => {
      const scope = tree.scopes[depth + 1];
      for (const number of numbers.slice(scope.inputs.length))
        this.inputOf.set(number, this.addInput(scope, number));
    });
    tree.measureHeights();
  }

  private *followClauses(): Task<void> {
    const { tree, frames, formula } = this;
    while (frames.length > 0 && frames.at(-1)!.frame !== formula.frames[frames.length - 1])
      this.poppedClauses += frames.pop()!.taken;
    for (const frame of formula.frames.slice(frames.length))
      frames.push({ frame, switchInput: frames.length === 0 ? 0 : this.addSwitch(), taken: 0 });
    for (const entry of frames) {
      const off = entry.switchInput === 0 ? FALSE : negative(entry.switchInput);
      if (entry.taken < entry.frame.length) this.refinement.forgetUniversalLosses();
      while (entry.taken < entry.frame.length) {
        const item = entry.frame[entry.taken];
        const clauses = Array.isArray(item) ? [this.literalsOf(item)] : yield* this.clausesOf(item);
        for (const clause of clauses) tree.require(tree.or([off, ...clause]), this.top);
        entry.taken++;
        if (tree.meter.spend(40)) yield;
      }
    }
  }

  /** Copies the gates, and gives each conjunct of the output by itself. A limit may cut this short with no harm. */
  private *clausesOf({ gates, output, numbers }: Constraint): Task<Literal[][]> {
    const { tree } = this;
    const images = [FALSE, ...this.literalsOf(numbers)];
    const imageOf = (edge: Literal): Literal => images[edge >> 1] ^ (edge & 1);
    for (let node = gates.inputCount + 1; node < gates.nodeCount; node++) {
      images.push(tree.and(Array.from(gates.operandsOf(node), imageOf)));
      if (tree.meter.spend(20)) yield;
    }
    const clauses = [];
    const conjuncts = new Set([output]);
    for (const edge of conjuncts) {
      if (isNegative(edge) || !gates.isGate(edge >> 1)) clauses.push([imageOf(edge)]);
      else for (const operand of gates.operandsOf(edge >> 1)) conjuncts.add(operand);
    }
    return clauses;
  }

  private addInput(scope: Scope, number: number): Variable {
    const input = this.numbers.push(number) - 1;
    this.tree.addInput(scope, input);
    return input;
  }

  private literalsOf(signedNumbers: readonly number[]): Literal[] {
    return signedNumbers.map((signed) => literalOf(this.inputOf.get(Math.abs(signed)), signed > 0));
  }

  private numbersOf(literals: readonly Literal[]): number[] {
    return literals.map((literal) => this.numbers[variableOf(literal)] * (isNegative(literal) ? -1 : 1));
  }
}
