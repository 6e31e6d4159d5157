/** Reads the text form of LRAT: `number literals 0 reasons 0` adds a clause, and `number d clauses 0` deletes some. */
import { IntMap } from '../collections/int-map.js';
import { IntVector } from '../collections/int-vector.js';
import type { LratSteps } from './lrat-steps.js';
import { DimacsScanner } from './dimacs-scanner.js';
import type { Reader } from './reader.js';

/** Passes the steps on as they come, with the clauses numbered without gaps, and 0 for one that never was. */
export class LratReader extends DimacsScanner implements Reader<void> {
  /** The number in the file of the step that is being read. */
  label = 0;
  private expecting: 'step' | 'literals' | 'reasons' | 'deletions' = 'step';
  private lastLabel: number;
  private readonly numbers = new IntMap();
  private readonly literals = new IntVector();
  private readonly reasons = new IntVector();

  constructor(
    private readonly givenCount: number,
    private readonly steps: LratSteps,
  ) {
    super();
    this.lastLabel = givenCount;
  }

  finish(): void {
    this.endToken();
    if (this.expecting !== 'step') this.fail(`the log ends inside step ${this.label}`);
  }

  protected onInteger(value: number): void {
    if (this.expecting === 'step') {
      if (value < 0) this.fail(`${value} cannot number a step`);
      this.label = value;
      this.expecting = 'literals';
    } else if (value === 0) this.endList();
    else if (this.expecting === 'literals') this.literals.push(value);
    else if (value < 0) this.fail(`step ${this.label} has a negative reason: RAT steps are not read`);
    else if (this.expecting === 'reasons') this.reasons.push(this.numberOf(value));
    else this.steps.delete(this.numberOf(value));
  }

  protected onWord(word: string): void {
    if (word !== 'd' || this.expecting !== 'literals' || this.literals.length > 0)
      this.fail(`unexpected '${word}': only the text form of LRAT is read`);
    this.expecting = 'deletions';
  }

  protected onComment(): void {}

  protected onLineEnd(): void {}

  private numberOf(label: number): number {
    return label <= this.givenCount ? label : this.numbers.get(label);
  }

  private endList(): void {
    if (this.expecting === 'reasons') {
      if (this.label <= this.lastLabel)
        this.fail(`step ${this.label} must have a number above ${this.lastLabel}`);
      this.steps.derive(this.literals.view(), this.reasons.view());
      this.numbers.set((this.lastLabel = this.label), this.givenCount + this.numbers.size + 1);
      this.literals.clear();
      this.reasons.clear();
    }
    this.expecting = this.expecting === 'literals' ? 'reasons' : 'step';
  }
}
