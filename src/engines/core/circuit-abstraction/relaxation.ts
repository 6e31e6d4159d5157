/** What a player must achieve by a given block, even if every later variable suits it at every use. */
import { IntVector } from '../../../collections/int-vector.js';
import { type Literal, TRUE } from '../../../formula/literal.js';
import { type Meter, sweep, type Task } from '../../../work/task.js';
import type { LayeredCircuit } from '../../shared/circuits/layered-circuit.js';

/** An edge over the blocks up to `depth` that holds whenever `aim` does. */
export function* relax(circuit: LayeredCircuit, aim: Literal, depth: number, meter: Meter): Task<Literal> {
  const root = aim >> 1;
  const isLater = (edge: Literal): boolean => circuit.depth[edge >> 1] > depth;
  const isWanted = new Uint8Array(2 * root + 2);
  isWanted[aim] = 1;
  const firstEdge = 2 * circuit.inputCount + 2;
  yield* sweep(aim + 1 - firstEdge, meter, (index) => {
    const edge = aim - index;
    if (!isWanted[edge] || !isLater(edge)) return 1;
    const { starts, operands } = circuit;
    for (let i = starts.data[edge >> 1]; i < starts.data[(edge >> 1) + 1]; i++)
      isWanted[operands.data[i] ^ (edge & 1)] = 1;
    return 3;
  });

  const images = new Int32Array(isWanted.length).fill(TRUE);
  const imageOf = (edge: Literal): Literal => (isLater(edge) ? images[edge] : edge);
  const relaxed = new IntVector();
  yield* sweep(aim + 1 - firstEdge, meter, (index) => {
    const edge = firstEdge + index;
    if (!isWanted[edge] || !isLater(edge)) return 0;
    const { starts, operands } = circuit;
    const sign = edge & 1;
    relaxed.clear();
    for (let i = starts.data[edge >> 1]; i < starts.data[(edge >> 1) + 1]; i++) {
      const image = imageOf(operands.data[i] ^ sign) ^ sign;
      if (image !== TRUE) relaxed.push(image);
    }
    images[edge] = circuit.conjoin(relaxed) ^ sign;
    return 15 + 4 * relaxed.length;
  });
  return imageOf(aim);
}
