/** All that circuit input needs, in one module that can be loaded on demand. */
import { InfixReader } from '../formats/infix-reader.js';
import { QcirReader } from '../formats/qcir-reader.js';
import type { Reader, ReadOptions } from '../formats/reader.js';
import type { QuantifiedCircuit } from '../formula/expression-graph.js';

export { toFormula } from '../transform/to-formula.js';

export function circuitReader(format: 'qcir' | 'infix', options: ReadOptions): Reader<QuantifiedCircuit> {
  return format === 'qcir' ? new QcirReader(options) : new InfixReader(options);
}
