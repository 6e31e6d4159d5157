/** Generated CNF for the SAT benchmark: random, combinatorial and arithmetic, satisfiable and not. */
import { Random } from '../dist/collections/random.js';
import { Circuit } from '../dist/formula/circuit.js';
import { FALSE, TRUE } from '../dist/formula/literal.js';

const several = (count, make) => Array.from({ length: count }, (_, index) => make(index));

function dimacs(clauses) {
  const largest = clauses.flat().reduce((most, literal) => Math.max(most, Math.abs(literal)), 0);
  return `p cnf ${largest} ${clauses.length}\n${clauses.map((clause) => `${clause.join(' ')} 0\n`).join('')}`;
}

function random3(variables, seed) {
  const random = new Random(seed);
  const literal = () => random.between(1, variables) * random.pick([1, -1]);
  return several(Math.round(4.26 * variables), () => several(3, literal));
}

function colouring(vertices, edges, colours) {
  const has = (vertex, colour) => 1 + vertex * colours + colour;
  return [
    ...several(vertices, (vertex) => several(colours, (colour) => has(vertex, colour))),
    ...edges.flatMap(([a, b]) => several(colours, (colour) => [-has(a, colour), -has(b, colour)])),
  ];
}

function pigeonholes(holes) {
  return colouring(holes + 1, several(holes + 1, (a) => several(a, (b) => [a, b])).flat(), holes);
}

function randomColouring(vertices, seed) {
  const random = new Random(seed);
  const edges = several(Math.round(4.4 * vertices), () => several(2, () => random.below(vertices)));
  return colouring(
    vertices,
    edges.filter(([a, b]) => a !== b),
    4,
  );
}

function tseitin(circuit, output) {
  const signed = (edge) => (edge & 1 ? -1 : 1) * (edge >> 1);
  const clauses = [[signed(output)]];
  circuit.cone([output]).forEach((reached, node) => {
    if (!reached || !circuit.isGate(node)) return;
    const operands = Array.from(circuit.operandsOf(node), signed);
    clauses.push(
      [node, ...operands.map((operand) => -operand)],
      ...operands.map((operand) => [-node, operand]),
    );
  });
  return clauses;
}

function multiply(circuit, left, right) {
  const sum = several(left.length + right.length, () => FALSE);
  right.forEach((factor, shift) => {
    let carry = FALSE;
    left.forEach((bit, index) => {
      const term = circuit.and(bit, factor);
      const half = circuit.xor(sum[shift + index], term);
      sum[shift + index] = circuit.xor(half, carry);
      carry = circuit.ite(half, carry, term);
    });
    sum[shift + left.length] = carry;
  });
  return sum;
}

/** Asks for two numbers of `bits` bits whose product has the given property. */
function aboutProducts(bits, property) {
  const circuit = new Circuit(2 * bits);
  const [a, b] = several(2, (side) => several(bits, (index) => 2 * (1 + side * bits + index)));
  return tseitin(circuit, property(circuit, multiply(circuit, a, b), a, b));
}

const factoring = (bits, number) =>
  aboutProducts(bits, (circuit, product) =>
    circuit.andAll(product.map((bit, index) => bit ^ ((number >> BigInt(index)) & 1n ? FALSE : TRUE))),
  );

const commuting = (bits) =>
  aboutProducts(bits, (circuit, product, a, b) =>
    circuit.orAll(multiply(circuit, b, a).map((bit, index) => circuit.xor(bit, product[index]))),
  );

export function* generatedCnfs() {
  const instance = (make, ...parameters) => [
    `generated/${make.name}-${parameters.join('-')}`,
    () => dimacs(make(...parameters)),
  ];
  for (const seed of [1, 2, 3]) for (const size of [250, 270]) yield instance(random3, size, seed);
  for (const seed of [1, 2]) for (const size of [150, 170]) yield instance(randomColouring, size, seed);
  for (const holes of [9, 10]) yield instance(pigeonholes, holes);
  for (const bits of [7, 8]) yield instance(commuting, bits);
  yield instance(factoring, 19, 137438953447n);
  yield instance(factoring, 20, 549755813881n);
  yield instance(factoring, 21, 2000003n * 1500007n);
  yield instance(factoring, 22, 4000037n * 3000017n);
}
