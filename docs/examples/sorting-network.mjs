// The least number of comparators that sort any input on so many wires: `node sorting-network.mjs 4`.
// A network that sorts all inputs of zeros and ones sorts everything, so the inputs are Boolean.
import { and, array, at, eq, exists, forall, implies, int, ite, lt, or, solve, valueOf } from 'qbf';

const wires = Number(process.argv[2] ?? 4);
const input = array('input', wires);

/** The comparator puts the smaller of the values on the wires `low` and `high` on `low`. */
function compare(values, [low, high]) {
  const [a, b] = [at(values, low), at(values, high)];
  return values.map((value, wire) => ite(eq(low, wire), and(a, b), ite(eq(high, wire), or(a, b), value)));
}

for (let size = 0; ; size++) {
  const network = array('end', [size, 2], (name) => int(name, 0, wires - 1));
  const where = and(network.map(([low, high]) => lt(low, high)));
  const output = network.reduce(compare, input);
  const isSorted = and(output.slice(1).map((value, wire) => implies(output[wire], value)));

  const result = await solve(exists(network, { where }, forall(input, isSorted)), { witness: true });
  if (result.truth === undefined) throw new Error(result.message);
  if (result.truth) {
    console.log(`${size} comparators:`, JSON.stringify(valueOf(network, result)));
    break;
  }
}
