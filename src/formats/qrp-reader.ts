/** Reads a Q-resolution trace in the text form of QRP. */
import { IntMap } from '../collections/int-map.js';
import { IntVector } from '../collections/int-vector.js';
import { pastLimit } from '../work/errors.js';
import { DimacsScanner } from './dimacs-scanner.js';
import { MAX_LITERALS, type Reader } from './reader.js';

const MAX_STEPS = 2 ** 27;

/** Steps count from 1 in the order of the file, and are laid out as in a `Proof`. */
export interface Trace {
  readonly truth: boolean;
  /** By step: its number in the file. */
  readonly labels: Int32Array;
  readonly starts: Int32Array;
  /** Signed, in the file's numbers. */
  readonly literals: Int32Array;
  /** Two for each step: 0 for none, and the negated label for one that no earlier step has. */
  readonly parents: Int32Array;
}

type Expecting = 'step' | 'literals' | 'parents' | 'format' | 'answer' | 'cnf' | 'code' | 'nothing';

/** The header and the prefix are skipped: a proof is judged against the formula's own. */
export class QrpReader extends DimacsScanner implements Reader<Trace> {
  private expecting: Expecting = 'step';
  private truth: boolean | undefined;
  private readonly steps = new IntMap();
  private readonly labels = new IntVector();
  private readonly starts = new IntVector();
  private readonly literals = new IntVector();
  private readonly parents = new IntVector();

  constructor() {
    super();
    this.labels.push(0);
    this.starts.push(0);
  }

  finish(): Trace {
    this.endToken();
    const { truth } = this;
    if (truth === undefined) this.fail('the trace ends before its line "r SAT" or "r UNSAT"');
    const { labels, starts, literals, parents } = this;
    return {
      truth,
      labels: labels.view(),
      starts: starts.view(),
      literals: literals.view(),
      parents: parents.view(),
    };
  }

  protected onInteger(value: number): void {
    if (this.expecting === 'literals') this.addLiteral(value);
    else if (this.expecting === 'parents') this.addParent(value);
    else if (this.expecting === 'step') this.startStep(value);
    else if (this.expecting === 'code') this.endWithCode(value);
    else this.fail(`unexpected ${value}`);
  }

  protected onWord(word: string): void {
    const { expecting } = this;
    if (expecting === 'step' && word === 'p') this.expecting = 'format';
    else if (expecting === 'step' && word === 'r') this.expecting = 'answer';
    else if (expecting === 'step' && (word === 'a' || word === 'e')) this.skipLine();
    else if (expecting === 'format') {
      if (word !== 'qrp') this.fail(`only the text form "p qrp" is read, not '${word}'`);
      this.expecting = 'step';
      this.skipLine();
    } else if (expecting === 'answer' && /^(un)?sat$/i.test(word)) {
      this.truth = word.length === 'sat'.length;
      this.expecting = 'nothing';
    } else if (expecting === 'answer' && word === 's') this.expecting = 'cnf';
    else if (expecting === 'cnf' && word === 'cnf') this.expecting = 'code';
    else if (expecting === 'answer' && /^unknown$/i.test(word)) this.fail('the solver gave no answer');
    else if (expecting === 'nothing' && /^(s|V|SAT|UNSAT)$/.test(word)) this.skipLine();
    else this.fail(`unexpected '${word}'`);
  }

  protected onComment(): void {}

  protected onLineEnd(): void {}

  /** With `--qdo`, DepQBF's last line is `r s cnf 1 3 2`. */
  private endWithCode(code: number): void {
    if (code !== 0 && code !== 1) this.fail('the solver gave no answer');
    this.truth = code === 1;
    this.expecting = 'nothing';
    this.skipLine();
  }

  private startStep(label: number): void {
    if (label <= 0) this.fail(`${label} cannot number a step`);
    if (this.steps.get(label) !== 0) this.fail(`there is already a step ${label}`);
    if (this.labels.length > MAX_STEPS) throw pastLimit(MAX_STEPS, 'steps', this.line);
    this.labels.push(label);
    this.expecting = 'literals';
  }

  private addLiteral(value: number): void {
    if (this.literals.length >= MAX_LITERALS) throw pastLimit(MAX_LITERALS, 'literals', this.line);
    if (value !== 0) return this.literals.push(value);
    this.starts.push(this.literals.length);
    this.expecting = 'parents';
  }

  private addParent(label: number): void {
    const step = this.labels.length - 1;
    if (label < 0) this.fail(`${label} cannot number a step`);
    if (label > 0) {
      if (this.parents.length === 2 * step) this.fail(`step ${this.labels.last()} has more than two parents`);
      return this.parents.push(this.steps.get(label) || -label);
    }
    while (this.parents.length < 2 * step) this.parents.push(0);
    this.steps.set(this.labels.last(), step);
    this.expecting = 'step';
  }
}
