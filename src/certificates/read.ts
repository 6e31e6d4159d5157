/** Tells the kinds of evidence apart, and ties the variables that a file names to those of a formula. */
import { IntMap } from '../collections/int-map.js';
import { type Aiger, type AigerPort, readAiger } from '../formats/aiger-reader.js';
import { symbolFor } from '../formats/aiger-writer.js';
import { QrpReader, type Trace } from '../formats/qrp-reader.js';
import { collecting } from '../formats/collecting.js';
import type { Reader } from '../formats/reader.js';
import { decoding, sniffing } from '../formats/text.js';
import { readWitness, type Witness } from '../formats/witness-reader.js';
import { Circuit } from '../formula/circuit.js';
import { type Formula, nameOf, ownCount } from '../formula/formula.js';
import { quoted } from '../formula/named-literals.js';
import { FALSE, literalOf, positive, TRUE, type Variable } from '../formula/literal.js';
import { EXISTS, FORALL, type Player, winner } from '../formula/prefix.js';
import { Substitution } from '../formula/substitution.js';
import type { Meter, Task } from '../work/task.js';
import { checkVanished, vanishedPorts } from './check-vanished.js';
import { isDerivation } from './derivation-format.js';
import { readHints } from './hints/format.js';
import { Mismatch } from './judgement.js';
import type { Proof } from './proof.js';
import type { Strategy } from './strategy.js';
import { RESULT_OUTPUT } from './write.js';

export type Evidence =
  | { readonly kind: 'certificate'; readonly bytes: Uint8Array }
  | { readonly kind: 'derivation'; readonly bytes: Uint8Array }
  | { readonly kind: 'proof'; readonly trace: Trace }
  | { readonly kind: 'witness'; readonly witness: Witness };

const SNIFFED_BYTES = 1 << 16;
const MAX_WITNESS_BYTES = 2 ** 28;
const TICKS_FOR_A_NAME = 50;
/** In place of a variable, for a port that belongs to a gate. */
const GATE = 0;

export function evidenceReader(): Reader<Evidence> {
  return decoding(
    sniffing<Evidence>(SNIFFED_BYTES, (head) => {
      const text = new TextDecoder().decode(head);
      if (isDerivation(text)) return collecting((bytes) => ({ kind: 'derivation', bytes }));
      if (/^[ \t]*a[ai]g[ \t]+\d/m.test(text)) return collecting((bytes) => ({ kind: 'certificate', bytes }));
      if (/^[ \t]*p[ \t]+b?qrp\b/m.test(text)) {
        const reader = new QrpReader();
        return {
          push: (chunk) => reader.push(chunk),
          finish: () => ({ kind: 'proof', trace: reader.finish() }),
        };
      }
      return collecting(
        (bytes) => ({ kind: 'witness', witness: readWitness(new TextDecoder().decode(bytes)) }),
        MAX_WITNESS_BYTES,
      );
    }),
  );
}

/**
 * The functions in an AIGER file. Two older habits are understood: without the output `result`, the functions
 * belong to the player of the first output, and a port without a name stands for its own AIGER variable.
 */
export function* readStrategy(
  formula: Formula,
  bytes: Uint8Array,
  meter: Meter,
  { withHints = false } = {},
): Task<Strategy> {
  const aiger = yield* readAiger(bytes, meter);
  const variableAt = yield* portVariables(formula, meter);
  const stated = statedPlayer(aiger);
  const ports = stated === undefined ? aiger.outputs : aiger.outputs.slice(0, -1);
  const vanished = vanishedPorts(formula, ports);
  const outputs = ports.filter((port) => !vanished.has(port) && variableAt(port) !== GATE);
  const player =
    stated ?? (outputs.length > 0 && formula.player[variableAt(outputs[0])] === FORALL ? FORALL : EXISTS);

  const circuit = new Circuit(formula.variableCount);
  const used = aiger.circuit.cone(outputs.map(({ edge }) => edge));
  const substitution = new Substitution(aiger.circuit, circuit, (input) => {
    const port = aiger.input(input - 1);
    if (variableAt(port) === GATE && used[input])
      throw new Mismatch(`a function reads ${quoted(symbolOf(port))}, which is no variable of the circuit`);
    return positive(variableAt(port));
  });
  // Gate by gate, so that one huge cone does not hold up the pauses.
  for (let node = 1; node < aiger.circuit.nodeCount; node++) {
    if (used[node] || !aiger.circuit.isGate(node)) substitution.apply(positive(node));
    if (meter.spend(20)) yield;
  }
  const functions = new Int32Array(formula.variableCount + 1);
  const defined = new Uint8Array(formula.variableCount + 1);
  for (const output of outputs) {
    const variable = variableAt(output);
    const name = nameOf(formula, variable);
    if (formula.player[variable] !== player)
      throw new Mismatch(`${name} has a function, but belongs to the loser`);
    if (defined[variable]++) throw new Mismatch(`${name} has two functions`);
    functions[variable] = substitution.apply(output.edge);
    if (meter.spend(TICKS_FOR_A_NAME)) yield;
  }
  const missing = findUndefined(formula, player, defined);
  if (missing) throw new Mismatch(`${nameOf(formula, missing)} has no function`);
  yield* checkVanished(formula, { player, circuit, functions }, aiger, vanished, variableAt, meter);
  // The hints of a certificate for the clause form speak of its gates too, so they are of no use for the circuit.
  const hasGates =
    formula.circuit && aiger.circuit.inputCount + ports.length - vanished.size > ownCount(formula);
  const hints =
    withHints && !hasGates ? yield* readHints(aiger.comments, ownCount(formula), meter) : undefined;
  return { player, circuit, functions, hints };
}

function symbolOf({ literal, symbol }: AigerPort): string {
  return symbol ?? String(literal >> 1);
}

/**
 * A certificate made for the clause form of a circuit knows the variables by number, and has ports for gates.
 * Each converter numbers those in its own way. They can be left aside, since the circuit says what a gate is worth.
 */
function* portVariables(formula: Formula, meter: Meter): Task<(port: AigerPort) => Variable> {
  const variables = new Map<string, Variable>();
  for (let variable = 1; variable <= ownCount(formula); variable++) {
    const number = String(formula.numbers[variable]);
    if (formula.circuit && !variables.has(number)) variables.set(number, variable);
    variables.set(symbolFor(nameOf(formula, variable)), variable);
    if (meter.spend(TICKS_FOR_A_NAME)) yield;
  }
  return (port) => {
    const symbol = symbolOf(port);
    const variable = variables.get(symbol);
    if (variable !== undefined) return variable;
    if (formula.circuit && /^\d+$/.test(symbol)) return GATE;
    throw new Mismatch(`the formula has no variable ${quoted(symbol)}`);
  };
}

function statedPlayer({ outputs }: Aiger): Player | undefined {
  const last = outputs.at(-1);
  if (last?.symbol !== RESULT_OUTPUT) return undefined;
  if (last.edge !== TRUE && last.edge !== FALSE)
    throw new Mismatch(`the output "${RESULT_OUTPUT}" is not constant`);
  return winner(last.edge === TRUE);
}

/** A variable of the player that the matrix reads and that has no function, or 0. Other tools omit unused ones. */
function findUndefined(formula: Formula, player: Player, defined: Uint8Array): Variable {
  const read = formula.circuit?.gates.cone([formula.circuit.output]) ?? new Uint8Array(defined.length);
  if (!formula.circuit) for (const literal of formula.literals) read[literal >> 1] = 1;
  for (let variable = 1; variable <= ownCount(formula); variable++) {
    if (read[variable] && formula.player[variable] === player && !defined[variable]) return variable;
  }
  return 0;
}

/** The trace over the formula's variables. */
export function* proofFrom(formula: Formula, trace: Trace, meter: Meter): Task<Proof> {
  const variables = new IntMap();
  for (let variable = 1; variable <= formula.variableCount; variable++) {
    variables.set(formula.numbers[variable], variable);
    if (meter.spend(5)) yield;
  }
  const literals = new Int32Array(trace.literals.length);
  for (let step = 1; step < trace.starts.length; step++) {
    for (let i = trace.starts[step - 1]; i < trace.starts[step]; i++) {
      const number = Math.abs(trace.literals[i]);
      literals[i] = literalOf(variables.get(number), trace.literals[i] > 0);
      if (literals[i] <= TRUE)
        throw new Mismatch(`step ${trace.labels[step]}: the formula has no variable ${number}`);
    }
    if (meter.spend(1 + trace.starts[step] - trace.starts[step - 1])) yield;
  }
  return { ...trace, literals };
}
