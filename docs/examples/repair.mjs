// A full adder has a fault. Find a repair that changes one gate, and makes it add for all inputs.
import { add, and, atMost, enumeration, eq, exists, forall, ite, ne, or, sum, xor } from 'qbf';
import { solve, valueOf } from 'qbf';

// Each gate has a name, a type and two inputs.
const circuit = [
  ['half', 'xor', 'a', 'b'],
  ['low', 'xor', 'half', 'c'],
  ['both', 'and', 'a', 'b'],
  ['passed', 'or', 'half', 'c'],
  ['high', 'or', 'both', 'passed'],
];

const wires = { a: 'a', b: 'b', c: 'c' };
const types = {};
const changes = [];
for (const [name, type, left, right] of circuit) {
  const [x, y] = [wires[left], wires[right]];
  const chosen = (types[name] = enumeration(name, ['and', 'or', 'xor']));
  wires[name] = ite(eq(chosen, 'and'), and(x, y), ite(eq(chosen, 'or'), or(x, y), xor(x, y)));
  changes.push(ne(chosen, type));
}

const adds = eq(sum([wires.low, wires.high], [1, 2]), add('a', 'b', 'c'));
const repair = exists(Object.values(types), { where: atMost(1, changes) }, forall('a', 'b', 'c', adds));

const repaired = valueOf(types, await solve(repair, { witness: true }));
for (const [name, type] of circuit)
  if (repaired[name] !== type) console.log(`gate ${name} must be ${repaired[name]}, not ${type}`);
