import { QdimacsReader } from '../formats/qdimacs-reader.js';
import { CHUNK_BYTES, finishing, type Reader, type ReadOptions } from '../formats/reader.js';
import { decoding } from '../formats/text.js';
import { circuitOfExpression, type Expression } from '../formula/expression.js';
import type { QuantifiedCircuit } from '../formula/expression-graph.js';
import type { Formula } from '../formula/formula.js';
import type { CircuitOptions } from '../transform/to-formula.js';
import { drive, type Limits } from '../work/drive.js';
import { complete, Meter, step, type Task } from '../work/task.js';
import { circuitReader, toFormula } from './circuits.js';
import { sniffFormat } from './sniff.js';

export type ParseOptions = ReadOptions & CircuitOptions;

/** What a file holds: clauses, or a circuit that is neither prenexed nor clausified yet. */
export type Source = Formula | QuantifiedCircuit;

/** Reads a formula from text or its bytes. The format is told from the content, unless `options.format` names it. */
export function parse(text: string | Uint8Array, options: ParseOptions = {}): Formula {
  return complete(parsing(text, options, new Meter()));
}

export function parseSource(text: string | Uint8Array, options: ReadOptions = {}): Source {
  return complete(parsingSource(text, options, new Meter()));
}

/** What a library function was given, as a formula. A long text is read under the limits, and may throw `Stopped`. */
export async function formulaOf(
  given: string | Uint8Array | Formula,
  options: ParseOptions,
  limits: Limits,
): Promise<Formula> {
  if (typeof given !== 'string' && !(given instanceof Uint8Array)) return given;
  const meter = new Meter();
  return underLimits(parsing(given, options, meter), given.length, meter, limits);
}

/** As `formulaOf`, but leaves a circuit as it is written. */
export function sourceIn(text: string | Uint8Array, options: ReadOptions, limits: Limits): Promise<Source> {
  const meter = new Meter();
  return underLimits(parsingSource(text, options, meter), text.length, meter, limits);
}

async function underLimits<Result>(
  task: Task<Result>,
  length: number,
  meter: Meter,
  limits: Limits,
): Promise<Result> {
  // A short and simple text is read whatever the limits, so that its errors show.
  const start = step(task, meter, length > CHUNK_BYTES ? 0 : 4 * CHUNK_BYTES);
  return start.done ? start.value : drive(task, meter, limits);
}

function* parsing(text: string | Uint8Array, options: ParseOptions, meter: Meter): Task<Formula> {
  const source = yield* parsingSource(text, options, meter);
  return 'graph' in source ? yield* toFormula(source, options, meter) : source;
}

function* parsingSource(text: string | Uint8Array, options: ReadOptions, meter: Meter): Task<Source> {
  const bytes = typeof text === 'string' ? new TextEncoder().encode(text) : text;
  const format = sniffFormat(bytes, options);
  const reader: Reader<Source> = decoding<Source>(
    format === 'qdimacs' ? new QdimacsReader(options) : circuitReader(format, options),
  );
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
    const chunk = bytes.subarray(at, at + CHUNK_BYTES);
    reader.push(chunk);
    if (meter.spend(chunk.length)) yield;
  }
  return yield* finishing(reader, meter);
}

/** The formula that an expression stands for. Its free variables are existential and outermost. */
export function fromExpression(expression: Expression, options: CircuitOptions = {}): Formula {
  return complete(toFormula(circuitOfExpression(expression), options, new Meter()));
}
