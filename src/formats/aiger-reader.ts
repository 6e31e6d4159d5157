/** Reads combinational AIGER, in text or binary. A text file may define its gates in any order. */
import { IntMap } from '../collections/int-map.js';
import { IntVector } from '../collections/int-vector.js';
import { Circuit } from '../formula/circuit.js';
import { type Literal, positive } from '../formula/literal.js';
import { InputError } from '../work/errors.js';
import type { Meter, Task } from '../work/task.js';
import { MAX_VARIABLES } from './reader.js';

export interface AigerPort {
  /** The literal in the file. */
  readonly literal: number;
  readonly symbol?: string;
}

export interface Aiger {
  /** Input `i` of the file, counted from 0, is node `i + 1`. */
  readonly circuit: Circuit;
  input(index: number): AigerPort;
  readonly outputs: readonly (AigerPort & { readonly edge: Literal })[];
  /** What follows the symbols, from the `c` on. */
  readonly comments: Uint8Array;
}

const HEADER_START = /^\s*a[ai]g\s+\d/;

const LINE_FEED = 10;
const LETTER_C = 99;
const LONGEST_LINE = 1 << 20;
const MAX_LITERAL = 2 ** 31 - 1;

/** In place of the edge of a gate that is not built yet, or waits for its operands. */
const UNSEEN = -1;
const OPEN = -2;

class Cursor {
  /** The line last read; unknown once binary data has passed. */
  line: number | undefined = 0;
  private at = 0;
  private readonly decoder = new TextDecoder();

  constructor(private readonly bytes: Uint8Array) {}

  get left(): number {
    return this.bytes.length - this.at;
  }

  get atComments(): boolean {
    return this.bytes[this.at] === LETTER_C;
  }

  fail(message: string): never {
    throw new InputError(message, this.line);
  }

  text(): string {
    if (this.left <= 0) this.fail('the file ends too early');
    if (this.line !== undefined) this.line++;
    const found = this.bytes.indexOf(LINE_FEED, this.at);
    const end = found < 0 ? this.bytes.length : found;
    if (end - this.at > LONGEST_LINE) this.fail(`a line is longer than ${LONGEST_LINE} bytes`);
    const text = this.decoder.decode(this.bytes.subarray(this.at, end));
    this.at = end + 1;
    return text.trim();
  }

  /** The next line that is not blank, as `count` literals up to `largest`. */
  literals(count: number, largest: number, what: string): number[] {
    let text = this.text();
    while (text === '') text = this.text();
    const words = text.split(/\s+/);
    if (words.length !== count || !/^[\d\s]+$/.test(text)) this.fail(`expected ${what}`);
    const literals = words.map(Number);
    if (literals.some((literal) => literal > largest))
      this.fail(`a literal is above the header's ${largest}`);
    return literals;
  }

  /** A binary number that is at most `largest`. */
  difference(largest: number): number {
    this.line = undefined;
    let value = 0;
    for (let weight = 1; weight < 2 ** 32 && value <= largest; weight *= 128) {
      if (this.left <= 0) this.fail('the file ends inside the gates');
      const byte = this.bytes[this.at++];
      value += weight * (byte & 127);
      if (byte < 128 && value <= largest) return value;
    }
    return this.fail('the binary gates are damaged');
  }
}

/** The file's variables, each an input or a gate, and their edges in the circuit. */
class Definitions {
  readonly circuit: Circuit;
  /** By the file's variable: its place in `operands`, from 1, with the inputs first. Binary files need none. */
  private readonly places = new IntMap();
  private readonly operands = new IntVector();
  private readonly edges = new IntVector();

  constructor(
    private readonly inputCount: number,
    private readonly binary: boolean,
  ) {
    this.circuit = new Circuit(inputCount);
  }

  /** Gives the literal the next place, unless it cannot be defined. */
  declare(literal: number): boolean {
    if (literal < 2 || literal & 1 || this.places.get(literal >> 1) !== 0) return false;
    this.places.set(literal >> 1, this.places.size + 1);
    return true;
  }

  addGate(left: number, right: number): void {
    this.operands.push(left);
    this.operands.push(right);
    this.edges.push(UNSEEN);
  }

  /** The circuit's edge for a literal of the file. Gates that no output reads are never built. */
  *edgeOf(literal: number, meter: Meter): Task<Literal> {
    const edges = this.edges.data;
    const pending = this.known(literal) < 0 ? [this.gateOf(literal)] : [];
    while (pending.length > 0) {
      const gate = pending[pending.length - 1];
      const left = this.operands.data[2 * gate];
      const right = this.operands.data[2 * gate + 1];
      const next = this.known(left) < 0 ? left : right;
      edges[gate] = OPEN;
      if (this.known(next) === OPEN) throw new InputError(`gate ${next & ~1} depends on itself`);
      if (this.known(next) === UNSEEN) pending.push(this.gateOf(next));
      else edges[pending.pop()!] = this.circuit.and(this.known(left), this.known(right));
      if (meter.spend(10)) yield;
    }
    return this.known(literal);
  }

  /** The literal's edge, or `UNSEEN` or `OPEN`. */
  private known(literal: number): Literal {
    if (literal < 2) return literal;
    const gate = this.gateOf(literal);
    const edge = gate < 0 ? positive(gate + this.inputCount + 1) : this.edges.data[gate];
    return edge < 0 ? edge : edge ^ (literal & 1);
  }

  /** Gates count from 0; an input comes out below that. */
  private gateOf(literal: number): number {
    const place = this.binary ? literal >> 1 : this.places.get(literal >> 1);
    if (place === 0) throw new InputError(`literal ${literal & ~1} is used, but never defined`);
    return place - this.inputCount - 1;
  }
}

export function* readAiger(bytes: Uint8Array, meter: Meter): Task<Aiger> {
  const cursor = new Cursor(bytes);
  const { binary, largest, inputCount, outputCount, gateCount } = readHeader(cursor);
  const definitions = new Definitions(inputCount, binary);
  const readDefinition = (count: number, what: string): number[] => {
    const literals = cursor.literals(count, largest, what);
    if (!definitions.declare(literals[0])) cursor.fail(`literal ${literals[0]} cannot be defined here`);
    return literals;
  };

  const inputLiterals: number[] = [];
  const outputLiterals: number[] = [];
  while (!binary && inputLiterals.length < inputCount) {
    inputLiterals.push(readDefinition(1, 'an input')[0]);
    if (meter.spend(60)) yield;
  }
  while (outputLiterals.length < outputCount) {
    outputLiterals.push(cursor.literals(1, largest, 'an output')[0]);
    if (meter.spend(60)) yield;
  }
  for (let gate = inputCount + 1; gate <= inputCount + gateCount; gate++) {
    if (binary) {
      const high = positive(gate) - cursor.difference(positive(gate));
      definitions.addGate(high, high - cursor.difference(high));
    } else {
      const [, left, right] = readDefinition(3, 'a gate of three literals');
      definitions.addGate(left, right);
    }
    if (meter.spend(binary ? 3 : 80)) yield;
  }

  const symbols = yield* readSymbols(cursor, { i: inputCount, o: outputCount }, meter);
  const outputs = [];
  for (const [index, literal] of outputLiterals.entries()) {
    outputs.push({ literal, symbol: symbols.o.get(index), edge: yield* definitions.edgeOf(literal, meter) });
    if (meter.spend(10)) yield;
  }
  return {
    circuit: definitions.circuit,
    input: (index) => ({
      literal: inputLiterals[index] ?? positive(index + 1),
      symbol: symbols.i.get(index),
    }),
    outputs,
    comments: bytes.subarray(bytes.length - cursor.left),
  };
}

interface Header {
  readonly binary: boolean;
  readonly largest: number;
  readonly inputCount: number;
  readonly outputCount: number;
  readonly gateCount: number;
}

/** Skips what a solver printed before the circuit. */
function readHeader(cursor: Cursor): Header {
  let text = cursor.text();
  while (!HEADER_START.test(text)) text = cursor.text();
  if (!/^a[ai]g(\s+\d+){5,9}$/.test(text)) cursor.fail('expected a header such as "aag 5 2 0 1 3"');
  const [variables, inputCount, latches, outputCount, gateCount, ...more] = text
    .split(/\s+/)
    .slice(1)
    .map(Number);
  const binary = text.startsWith('aig');
  if (latches > 0 || more.some(Boolean)) cursor.fail('a certificate has no latches and no properties');
  if (2 * variables + 1 > MAX_LITERAL || inputCount > MAX_VARIABLES || outputCount > MAX_VARIABLES) {
    cursor.fail(`the limits are ${MAX_VARIABLES} inputs, as many outputs, and the literal ${MAX_LITERAL}`);
  }
  if (binary ? variables !== inputCount + gateCount : variables < inputCount + gateCount) {
    cursor.fail("the header's counts do not add up");
  }
  return { binary, largest: 2 * variables + 1, inputCount, outputCount, gateCount };
}

type ByKind<Value> = Record<'i' | 'o', Value>;

function* readSymbols(
  cursor: Cursor,
  counts: ByKind<number>,
  meter: Meter,
): Task<ByKind<Map<number, string>>> {
  const symbols = { i: new Map<number, string>(), o: new Map<number, string>() };
  // ABC puts binary data of its own right after the `c` that opens the comments.
  while (cursor.left > 0 && !cursor.atComments) {
    const text = cursor.text();
    if (meter.spend(60)) yield;
    // Indented comments, or the answer line of a solver that printed the circuit.
    if (/^([crsV]|SAT|UNSAT)(\s|$)/.test(text)) break;
    if (text === '') continue;
    const [, kind, index, symbol] =
      /^([io])(\d+)\s+(.+)$/s.exec(text) ?? cursor.fail('expected a symbol such as "i0 7"');
    const table = symbols[kind as 'i' | 'o'];
    if (+index >= counts[kind as 'i' | 'o']) cursor.fail(`there is no ${kind}${index} to name`);
    if (table.has(+index)) cursor.fail(`${kind}${index} is named twice`);
    table.set(+index, symbol);
  }
  return symbols;
}
