/**
 * The sequential-depth formulas of GhasemZadeh, Klotz and Meinel: some walk of `depth` steps ends in a state in
 * which no shorter walk ends. The shorter walks may wait in the initial state, so `depth - 1` steps cover them all.
 * Such a walk is a shortest one, so its states differ without a constraint that says so.
 */
import { readKiss, type StateMachine } from '../formats/kiss-reader.js';
import { integer } from '../work/options.js';
import { bitsFor, checkSize, defineGenerator, range } from './generator.js';

export const sequentialDepth = defineGenerator({
  name: 'sequential-depth',
  summary: 'true exactly if some state of a machine is so many steps from its initial state',
  parameters: { depth: integer('depth', 1, [1, 100_000], 'number of steps') },
  input: { kind: 'text', help: 'a state machine in the KISS2 format' },
  *generate({ depth }, { text, meter }) {
    const machine = readKiss(text!);
    const stepSize =
      (machine.transitions.length + machine.stateCount) * (machine.inputCount + bitsOf(machine) + 3);
    checkSize(2 * depth * stepSize);
    if (meter.spend(stepSize)) yield;
    return { answer: depth <= depthOf(machine), qcir: qcirLines(machine, depth) };
  },
});

function bitsOf(machine: StateMachine): number {
  return Math.max(1, bitsFor(machine.stateCount));
}

/** The known answer, by breadth-first search. */
function depthOf({ stateCount, initial, transitions }: StateMachine): number {
  const successors = range(stateCount).map((): number[] => []);
  for (const { from, to } of transitions) successors[from ?? initial].push(to);
  const distances = new Map([[initial, 0]]);
  let depth = 0;
  for (const [state, distance] of distances) {
    depth = distance;
    for (const next of successors[state]) if (!distances.has(next)) distances.set(next, distance + 1);
  }
  return depth;
}

function* qcirLines(machine: StateMachine, depth: number): Generator<string> {
  const bits = range(bitsOf(machine));
  const variables = (walk: string, steps: number): string[] =>
    range(steps, 1).flatMap((step) => [
      ...range(machine.inputCount).map((input) => `${walk}${step}_input${input}`),
      ...bits.map((bit) => `${walk}${step}_bit${bit}`),
    ]);
  yield '#QCIR-G14';
  yield `exists(${variables('far', depth).join(', ')})`;
  if (depth > 1) yield `forall(${variables('near', depth - 1).join(', ')})`;
  yield 'output(deep)';
  yield* walkLines(machine, 'far', depth, false);
  yield* walkLines(machine, 'near', depth - 1, true);
  if (depth === 1) yield `meet = and(far1_is${machine.initial})`;
  else {
    for (const bit of bits) yield `differ${bit} = xor(far${depth}_bit${bit}, near${depth - 1}_bit${bit})`;
    yield `meet = and(${bits.map((bit) => `-differ${bit}`).join(', ')})`;
  }
  yield 'shortcut = and(near, meet)';
  yield 'deep = and(far, -shortcut)';
}

/** Defines the gate named `walk`: each of its steps is a transition. */
function* walkLines(machine: StateMachine, walk: string, steps: number, mayWait: boolean): Generator<string> {
  const { initial, stateCount } = machine;
  const transitions = [
    ...machine.transitions,
    ...(mayWait ? [{ input: '', from: initial, to: initial }] : []),
  ];
  for (const step of range(steps, 1)) {
    const name = `${walk}${step}`;
    for (const state of range(stateCount)) {
      const code = range(bitsOf(machine)).map((bit) => `${(state >> bit) & 1 ? '' : '-'}${name}_bit${bit}`);
      yield `${name}_is${state} = and(${code.join(', ')})`;
    }
    const ways: string[] = [];
    for (const { input, from, to } of transitions) {
      if (step === 1 && (from ?? initial) !== initial) continue;
      const needs = [...input].flatMap((sign, i) =>
        sign === '-' ? [] : `${sign === '0' ? '-' : ''}${name}_input${i}`,
      );
      if (step > 1 && from !== undefined) needs.push(`${walk}${step - 1}_is${from}`);
      ways.push(`${name}_way${ways.length}`);
      yield `${ways.at(-1)} = and(${[...needs, `${name}_is${to}`].join(', ')})`;
    }
    yield `${name} = or(${ways.join(', ')})`;
  }
  yield `${walk} = and(${range(steps, 1)
    .map((step) => `${walk}${step}`)
    .join(', ')})`;
}
