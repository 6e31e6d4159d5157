/**
 * The infix language. A plain formula, which has Boolean variables alone, is read as it streams in, and may be huge.
 * Any other text is a model, with numbers, indices or parameters, which is parsed whole and then unrolled.
 * So the words that models reserve stay free as names in plain formulas.
 */
import type { QuantifiedCircuit } from '../formula/expression-graph.js';
import type { Literal } from '../formula/literal.js';
import { InputError, OptionError } from '../work/errors.js';
import { nearest } from '../work/nearest.js';
import { complete, Meter, type Task } from '../work/task.js';
import { readWhole } from './collecting.js';
import { descend, placed } from './infix/descent.js';
import { parseProgram } from './infix/parser.js';
import { PlainReader } from './infix/plain-reader.js';
import { freeVariableWarning } from './infix/symbols.js';
import type { Program, Syntax } from './infix/syntax.js';
import { Tokenizer } from './infix/tokens.js';
import { Unroller } from './infix/unroller.js';
import type { Constant, Reader, ReadOptions } from './reader.js';

/** A text that is still plain after so much is no model. */
const MOST_HELD_BYTES = 2 ** 24;

export class InfixReader implements Reader<QuantifiedCircuit> {
  private readonly plain: PlainReader;
  /** The text so far, in case it turns out not to be plain. */
  private held: Uint8Array[] = [];
  private heldBytes = 0;
  private fallback?: { readonly tokenizer: Tokenizer; readonly plainError: InputError };

  constructor(private readonly options: ReadOptions = {}) {
    this.plain = new PlainReader(options);
  }

  push(chunk: Uint8Array): void {
    if (this.fallback) return this.asModel((tokenizer) => tokenizer.push(chunk));
    if ((this.heldBytes += chunk.length) > MOST_HELD_BYTES) this.held = [];
    else this.held.push(new Uint8Array(chunk));
    this.asPlain(() => this.plain.push(chunk));
  }

  finish(): QuantifiedCircuit {
    return complete(this.finishing(new Meter()));
  }

  *finishing(meter: Meter): Task<QuantifiedCircuit> {
    const circuit = this.fallback ? undefined : this.asPlain(() => this.plain.finish());
    if (circuit) {
      setConstants({ definitions: new Map() }, this.options);
      return circuit;
    }
    const tokens = this.asModel((tokenizer) => tokenizer.finish());
    if (!this.fallback!.tokenizer.isModel) throw this.fallback!.plainError;
    return yield* unrolled(parseProgram(tokens), this.options, meter);
  }

  private asPlain<Result>(read: () => Result): Result | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof InputError) || this.heldBytes > MOST_HELD_BYTES) throw error;
      this.fallback = { tokenizer: new Tokenizer(), plainError: error };
      for (const chunk of this.held.splice(0)) this.push(chunk);
      return undefined;
    }
  }

  private asModel<Result>(read: (tokenizer: Tokenizer) => Result): Result {
    const { tokenizer, plainError } = this.fallback!;
    try {
      return read(tokenizer);
    } catch (error) {
      throw error instanceof InputError && !tokenizer.isModel ? plainError : error;
    }
  }
}

function* unrolled(program: Program, options: ReadOptions, meter: Meter): Task<QuantifiedCircuit> {
  const unroller = new Unroller({
    ...program,
    labels: new Set([...program.labels, ...setConstants(program, options)]),
  });
  const { model, variables, definitions } = unroller;
  let spent = 0;
  const isDue = (): boolean => {
    const before = spent;
    return meter.spend((spent = unroller.ticks) - before);
  };
  try {
    const output = (yield* descend(unroller.formula(program.formula), isDue)) as Literal;
    const free = [...variables.free.values()];
    if (free.length > 0 && free.length < model.variables.length)
      options.onWarning?.({ message: freeVariableWarning(free[0].variable.name), line: free[0].at.line });
    return {
      ...model.finish(
        output,
        free.map(({ variable }) => variable),
      ),
      definitions,
    };
  } catch (error) {
    throw placed(error, program.formula.at);
  }
}

/** Replaces the bodies of the constants that the options set. Returns the labels that the new ones bring. */
function setConstants(
  { definitions }: Pick<Program, 'definitions'>,
  { constants = {} }: ReadOptions,
): string[] {
  const known = [...definitions.values()].filter(({ isConstant }) => isConstant).map(({ name }) => name.text);
  return Object.entries(constants).flatMap(([name, value]) => {
    if (!known.includes(name)) {
      const hint =
        known.length === 0 ? 'it has none' : `choose from ${nearest(name, known) ?? known.join(', ')}`;
      throw new OptionError(`the formula has no constant '${name}': ${hint}`);
    }
    const definition = definitions.get(name)!;
    const { formula, labels } = parseConstant(name, value);
    definitions.set(name, { ...definition, body: { ...formula, at: definition.name } as Syntax });
    return [...labels];
  });
}

function parseConstant(name: string, value: Constant): Program {
  try {
    const text = typeof value === 'object' ? JSON.stringify(value).replaceAll('"', '') : String(value);
    return parseProgram(readWhole(new Tokenizer(), text));
  } catch (error) {
    if (error instanceof InputError)
      throw new OptionError(`the value of the constant ${name}: ${error.message}`);
    throw error;
  }
}
