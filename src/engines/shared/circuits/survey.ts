/**
 * What a circuit's shape says about its variables. If a variable matters only through one gate, and its owner can
 * only gain from that gate holding, then the owner may as well obey whatever the gate says about it.
 */
import { IntVector } from '../../../collections/int-vector.js';
import type { Circuit } from '../../../formula/circuit.js';
import { type Literal, positive, type Variable } from '../../../formula/literal.js';
import { choiceClauses } from '../../../formula/multiplexer.js';
import type { Prefix } from '../../../formula/prefix.js';
import { type Meter, sweep, type Task } from '../../../work/task.js';
import { aimOf, playerOf } from './layered-formula.js';

/** Beyond this many steps up the dominator tree the output will do, since it dominates everything. */
const LONGEST_CLIMB = 200;

/** Variables, and the clauses of the survey that their owner has no reason to break by them. */
export interface Scope {
  /** The edge that the clauses come from. */
  readonly aim: Literal;
  readonly variables: Variable[];
  firstClause: number;
  endClause: number;
}

export class Survey {
  /** The literals that their variable's owner can only gain from. */
  readonly pure: Literal[] = [];
  readonly scopes: Scope[] = [];
  /** By node: the innermost block that it reads. */
  readonly depth: Int32Array;
  /** By node: the aim of the scope that it is a variable of, or 0. */
  readonly aims: Int32Array;
  /** Clause `i` is `edges[starts[i] .. starts[i + 1])`, and holds a variable of its scope. */
  readonly starts = new IntVector();
  readonly edges = new IntVector();

  /** By edge: 1 if the output may gain from it. */
  private readonly isWanted: Uint8Array;
  /** By node: a gate on every path from the output to it. */
  private readonly dominator: Int32Array;
  private readonly scopeByAim = new Map<Literal, Scope>();

  constructor(
    private readonly prefix: Prefix,
    private readonly circuit: Circuit,
    private readonly output: Literal,
  ) {
    this.depth = new Int32Array(circuit.nodeCount);
    this.depth.set(prefix.depth.subarray(0, circuit.inputCount + 1));
    this.aims = new Int32Array(circuit.nodeCount);
    this.dominator = new Int32Array(circuit.nodeCount);
    this.isWanted = new Uint8Array(2 * circuit.nodeCount);
    this.isWanted[output] = 1;
    this.starts.push(0);
  }

  /** The steps that it calls return their ticks. */
  *take(meter: Meter): Task<void> {
    const { circuit, starts } = this;
    const { inputCount } = circuit;
    const root = this.output >> 1;
    yield* sweep(root - inputCount, meter, (index) => this.passDown(root - index));
    yield* sweep(root - inputCount, meter, (index) => this.findDepth(inputCount + 1 + index));
    yield* sweep(inputCount, meter, (index) => this.classify(index + 1));
    for (const scope of this.scopes) {
      const { aim } = scope;
      const conjuncts = aim & 1 ? Int32Array.of(aim) : circuit.operandsOf(aim >> 1);
      scope.firstClause = starts.length - 1;
      yield* sweep(conjuncts.length, meter, (index) => this.addClauses(conjuncts[index], aim));
      scope.endClause = starts.length - 1;
      meter.ticks += 50;
    }
  }

  private passDown(node: number): number {
    const { isWanted, dominator } = this;
    if (!isWanted[2 * node] && !isWanted[2 * node + 1]) return 1;
    const starts = this.circuit.starts.data;
    const operands = this.circuit.operands.data;
    let ticks = 2;
    for (let i = starts[node]; i < starts[node + 1]; i++) {
      const operand = operands[i];
      isWanted[operand] |= isWanted[2 * node];
      isWanted[operand ^ 1] |= isWanted[2 * node + 1];
      let a = dominator[operand >> 1] || node;
      let steps = 0;
      for (let b = node; a !== b && steps < LONGEST_CLIMB; steps++) {
        if (a < b) a = dominator[a];
        else b = dominator[b];
      }
      dominator[operand >> 1] = steps < LONGEST_CLIMB ? a : this.output >> 1;
      ticks += 2 + steps;
    }
    return ticks;
  }

  private findDepth(node: number): number {
    const { depth } = this;
    const starts = this.circuit.starts.data;
    const operands = this.circuit.operands.data;
    for (let i = starts[node]; i < starts[node + 1]; i++)
      depth[node] = Math.max(depth[node], depth[operands[i] >> 1]);
    return starts[node + 1] - starts[node];
  }

  private classify(variable: Variable): number {
    const { isWanted } = this;
    const literal = positive(variable);
    if (!isWanted[literal] && !isWanted[literal ^ 1]) return 1;
    const player = playerOf(this.prefix, variable);
    const gate = positive(this.dominator[variable]);
    if (isWanted[literal] !== isWanted[literal ^ 1])
      this.pure.push(aimOf(literal ^ isWanted[literal ^ 1], player));
    else if (isWanted[gate] !== isWanted[gate ^ 1]) {
      const aim = (this.aims[variable] = aimOf(gate ^ isWanted[gate ^ 1], player));
      let scope = this.scopeByAim.get(aim);
      if (!scope) {
        this.scopeByAim.set(aim, (scope = { aim, variables: [], firstClause: 0, endClause: 0 }));
        this.scopes.push(scope);
      }
      scope.variables.push(variable);
    }
    return 5;
  }

  /** Adds clauses over edges that together say that the conjunct holds. */
  private addClauses(conjunct: Literal, aim: Literal): number {
    const { circuit, edges } = this;
    const node = conjunct >> 1;
    const starts = circuit.starts.data;
    const choice = choiceClauses(circuit, node);
    if (choice) {
      for (let i = 0; i < 4; i += 2) {
        edges.push(choice[i]);
        edges.push(choice[i + 1] ^ 1 ^ (conjunct & 1));
        this.endClause(aim);
      }
      return 20;
    }
    const before = edges.length;
    if (conjunct & 1 && circuit.isGate(node)) {
      for (let i = starts[node]; i < starts[node + 1]; i++) edges.push(circuit.operands.data[i] ^ 1);
    } else edges.push(conjunct);
    const ticks = 5 + edges.length - before;
    this.endClause(aim);
    return ticks;
  }

  /** A clause with none of the scope's variables is in no definition of theirs, and is dropped. */
  private endClause(aim: Literal): void {
    const { edges, starts, aims } = this;
    let at = starts.last();
    while (at < edges.length && aims[edges.data[at] >> 1] !== aim) at++;
    if (at < edges.length) starts.push(edges.length);
    else edges.length = starts.last();
  }
}
