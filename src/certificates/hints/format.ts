/** Hints as lines in the comment section of an AIGER file. docs/certificates.md describes them. */
import { IntVector } from '../../collections/int-vector.js';
import { DimacsScanner } from '../../formats/dimacs-scanner.js';
import { CHUNK_BYTES } from '../../formats/reader.js';
import { Circuit } from '../../formula/circuit.js';
import { positive } from '../../formula/literal.js';
import { InputError } from '../../work/errors.js';
import type { Meter, Task } from '../../work/task.js';
import { Mismatch } from '../judgement.js';
import type { Hints } from './hints.js';

const MARK = 'qbf-hints';
const VERSION = 1;

/** In this order. The three in the middle come together or not at all. */
const SECTIONS = ['order', 'stages', 'gates', 'output', 'definitions', 'plays', 'end'] as const;
type Section = (typeof SECTIONS)[number];

export function* hintLines({ matrix, order, stages, plays }: Hints): Generator<string> {
  yield `${MARK} ${VERSION}`;
  yield `order ${order.join(' ')}`;
  yield `stages ${stages.subarray(1).join(' ')}`;
  if (matrix) {
    const { inputCount, starts, operands } = matrix.gates;
    yield 'gates';
    for (let gate = inputCount + 1; gate + 1 < starts.length; gate++)
      yield `${operands.subarray(starts[gate], starts[gate + 1]).join(' ')} 0`;
    yield `output ${matrix.output}`;
    yield `definitions ${matrix.definitions.subarray(1).join(' ')}`;
  }
  yield 'plays';
  for (let at = 0; at < plays.length; at += 3) yield `${plays[at]} ${plays[at + 1]} ${plays[at + 2]}`;
  yield 'end';
}

function damaged(cause: string): InputError {
  return new InputError(`the hints are damaged: ${cause} (--ignore-hints checks without them)`);
}

class SectionScanner extends DimacsScanner {
  readonly sections = new Map<Section | typeof MARK, IntVector>();
  private current = new IntVector();

  protected onInteger(value: number): void {
    if (this.sections.has('end')) return;
    if (value < 0) this.fail(`unexpected ${value}`);
    if (this.current === this.sections.get(MARK) && value !== VERSION)
      throw new InputError(`the hints have version ${value}: update qbf, or use --ignore-hints`);
    this.current.push(value);
  }

  protected onWord(word: string): void {
    if (this.sections.has('end')) return;
    const section = ([MARK, ...SECTIONS] as const).find((name) => name === word);
    if (!section || this.sections.has(section)) this.fail(`unexpected '${word}'`);
    this.sections.set(section, (this.current = new IntVector()));
  }

  protected override fail(message: string): never {
    throw damaged(message);
  }

  protected onComment(): void {}

  protected onLineEnd(): void {}
}

/** The hints with which the comments begin, if any, for a formula with so many variables of its own. */
export function* readHints(comments: Uint8Array, count: number, meter: Meter): Task<Hints | undefined> {
  if (!new RegExp(`^c\\s+${MARK}\\s`).test(new TextDecoder().decode(comments.subarray(0, 40))))
    return undefined;
  const scanner = new SectionScanner();
  for (let at = 0; at < comments.length; at += CHUNK_BYTES) {
    scanner.push(comments.subarray(at, at + CHUNK_BYTES));
    if (meter.spend(CHUNK_BYTES)) yield;
  }
  scanner.push(new TextEncoder().encode('\n'));
  const numbers = (section: Section | typeof MARK, length?: number, bound = Infinity): Int32Array => {
    const found = scanner.sections.get(section)?.view();
    if (!found) throw damaged(`'${section}' is missing`);
    if (found.length !== (length ?? found.length)) throw damaged(`'${section}' needs ${length} numbers`);
    if (found.some((value) => value >= bound)) throw damaged(`a number in '${section}' is too large`);
    return found;
  };
  const byVariable = (section: Section, bound: number): Int32Array => {
    const array = new Int32Array(count + 1);
    array.set(numbers(section, count, bound), 1);
    return array;
  };

  numbers(MARK, 1);
  numbers('end');
  const order = numbers('order');
  if (order.length !== count)
    throw new Mismatch(`the hints are for ${order.length} variables, and the formula has ${count}`);
  if (order.toSorted().some((variable, index) => variable !== index + 1))
    throw damaged("'order' does not list each variable once");
  const hints = {
    order,
    stages: byVariable('stages', count + 1),
    plays: checkedPlays(numbers('plays'), count),
  };
  if (!(['gates', 'output', 'definitions'] as const).some((name) => scanner.sections.has(name))) return hints;
  const gates = yield* circuitOf(numbers('gates'), count, meter);
  const bound = positive(gates.nodeCount);
  const [output] = numbers('output', 1, bound);
  return {
    ...hints,
    matrix: { gates: gates.toData(), output, definitions: byVariable('definitions', bound) },
  };
}

function checkedPlays(plays: Int32Array, count: number): Int32Array {
  for (let node = 2, at = 0; at < plays.length; node++, at += 3) {
    if (!(plays[at] >= 1 && plays[at] <= count && plays[at + 1] < node && plays[at + 2] < node))
      throw damaged(`node ${node} needs a variable and two earlier nodes`);
  }
  return plays;
}

function* circuitOf(numbers: Int32Array, count: number, meter: Meter): Task<Circuit> {
  const gates = new Circuit(count);
  for (let start = 0, end; start < numbers.length; start = end + 1) {
    end = numbers.indexOf(0, start);
    const gate = positive(gates.nodeCount);
    const operands = numbers.subarray(start, end);
    if (end < 0 || operands.some((operand) => operand >= gate) || gates.andAll(operands) !== gate)
      throw damaged(`gate ${gate} is no new conjunction of earlier ones`);
    if (meter.spend(30 + 3 * operands.length)) yield;
  }
  return gates;
}
