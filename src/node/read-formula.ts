/** Reads a formula from a file, or from standard input for `-`. Format and compression are told from the content. */
import { QdimacsReader } from '../formats/qdimacs-reader.js';
import { finishing, type ReadOptions } from '../formats/reader.js';
import { decoding } from '../formats/text.js';
import type { Formula } from '../formula/formula.js';
import type { ParseOptions, Source } from '../input/parse.js';
import { SNIFFED_BYTES, sniffFormat } from '../input/sniff.js';
import { drive, type Limits } from '../work/drive.js';
import { Meter } from '../work/task.js';
import { type Chunks, peek, reading } from './input.js';

export function readFormula(path: string, options: ParseOptions = {}, limits: Limits = {}): Promise<Formula> {
  return reading(path, limits, (chunks) => formulaFrom(chunks, optionsFor(path, options), limits));
}

/** For a caller that has opened the stream itself. */
export async function formulaFrom(chunks: Chunks, options: ParseOptions, limits: Limits): Promise<Formula> {
  const source = await consume(chunks, options, limits);
  if (!('graph' in source)) return source;
  const { toFormula } = await import('../input/circuits.js');
  const meter = new Meter();
  return drive(toFormula(source, options, meter), meter, limits);
}

/** Leaves a circuit as it is written. */
export function readSource(path: string, options: ReadOptions = {}, limits: Limits = {}): Promise<Source> {
  return reading(path, limits, (chunks) => consume(chunks, optionsFor(path, options), limits));
}

/** Only Limboole is known by a file's name, since its content can pass for infix. */
export function optionsFor<Options extends ReadOptions>(path: string, options: Options): Options {
  const isLimboole = /\.(lim)?boole(\.(gz|xz|bz2|zst))?$/i.test(path);
  return isLimboole ? { ...options, format: options.format ?? 'limboole' } : options;
}

async function consume(chunks: Chunks, options: ReadOptions, limits: Limits): Promise<Source> {
  const [head, whole] = await peek(chunks, SNIFFED_BYTES);
  const format = sniffFormat(head, options);
  const reader = decoding<Source>(
    format === 'qdimacs'
      ? new QdimacsReader(options)
      : (await import('../input/circuits.js')).circuitReader(format, options),
  );
  for await (const chunk of whole) reader.push(chunk);
  if (format === 'qdimacs') return reader.finish();
  const meter = new Meter();
  return drive(finishing(reader, meter), meter, limits);
}
