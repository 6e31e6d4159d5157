/** What a player must achieve by a given block, even if every later variable suits it at every use. */
import { IntVector } from '../../collections/int-vector.js';
import { type Literal, TRUE } from '../../formula/literal.js';
import type { Meter, Task } from '../../work/task.js';
import type { LayeredCircuit } from '../circuit-game/layered-circuit.js';

/** An edge over the blocks up to `depth` that holds whenever `aim` does. */
export function* relax(circuit: LayeredCircuit, aim: Literal, depth: number, meter: Meter): Task<Literal> {
  const root = aim >> 1;
  const isLater = (edge: Literal): boolean => circuit.depth[edge >> 1] > depth;
  const isWanted = new Uint8Array(2 * root + 2);
  isWanted[aim] = 1;
  for (let edge = aim; edge >> 1 > circuit.inputCount; edge--) {
    if (!isWanted[edge] || !isLater(edge)) continue;
    const { starts, operands } = circuit;
    for (let i = starts.data[edge >> 1]; i < starts.data[(edge >> 1) + 1]; i++)
      isWanted[operands.data[i] ^ (edge & 1)] = 1;
  }
  if (meter.spend(2 * root)) yield;

  const images = new Int32Array(isWanted.length).fill(TRUE);
  const imageOf = (edge: Literal): Literal => (isLater(edge) ? images[edge] : edge);
  const relaxed = new IntVector();
  for (let edge = 2 * circuit.inputCount + 2; edge <= aim; edge++) {
    if (!isWanted[edge] || !isLater(edge)) continue;
    const { starts, operands } = circuit;
    const sign = edge & 1;
    relaxed.clear();
    for (let i = starts.data[edge >> 1]; i < starts.data[(edge >> 1) + 1]; i++) {
      const image = imageOf(operands.data[i] ^ sign) ^ sign;
      if (image !== TRUE) relaxed.push(image);
    }
    images[edge] = circuit.andAll(relaxed.view()) ^ sign;
    if (meter.spend(15 + 4 * relaxed.length)) yield;
  }
  return imageOf(aim);
}
