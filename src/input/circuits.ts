/** All that circuit input needs, in one module that can be loaded on demand. */
import { InfixReader } from '../formats/infix-reader.js';
import { LimbooleReader } from '../formats/limboole-reader.js';
import { QcirReader } from '../formats/qcir-reader.js';
import type { Format, Reader, ReadOptions } from '../formats/reader.js';
import { sniffing } from '../formats/text.js';
import type { QuantifiedCircuit } from '../formula/expression-graph.js';
import { isLimboole } from './limboole-or-not.js';
import { SNIFFED_TEXT } from './sniff.js';

export { toFormula } from '../transform/to-formula.js';

const READERS = { qcir: QcirReader, infix: InfixReader, limboole: LimbooleReader };

/** A format that the options do not name is only a guess, which Limboole may overturn. */
export function circuitReader(
  format: Exclude<Format, 'qdimacs'>,
  options: ReadOptions,
): Reader<QuantifiedCircuit> {
  const Guessed = READERS[format];
  if (options.format || format === 'limboole') return new Guessed(options);
  const onTrial = (): Reader<unknown> => new Guessed({ ...options, onWarning: undefined });
  return sniffing<QuantifiedCircuit>(SNIFFED_TEXT, (head) =>
    isLimboole(head, head.length < SNIFFED_TEXT, onTrial, options)
      ? new LimbooleReader(options)
      : new Guessed(options),
  );
}
