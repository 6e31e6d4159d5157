/** The folder of `--work`: `work.json` names the version and the formula, and `parts/` holds a file for each finished part. */
import { existsSync, mkdirSync, readdirSync, readFileSync, rmdirSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Lock } from '../batch/lock.js';
import type { Formula } from '../formula/formula.js';
import { asFileError } from '../node/file-errors.js';
import { writeOutput } from '../node/output.js';
import type { Checkpoints, FinishedPart, Path } from '../solver/parallel/crew.js';
import type { Goal } from '../work/context.js';
import type { Limits } from '../work/drive.js';
import { FileError, OptionError } from '../work/errors.js';
import { fingerprint, parseRecord, recordLines, sha256 } from './record.js';

const FORMAT = 'qbf-work';
const VERSION = 1;
const LABEL = 'work.json';
const LOCK = '.qbf-lock';
const PART_NAME = /^[\da-f]{24}\.(truth|move|strategy)\.part$/;

/** A part that was finished for one goal serves those before it too. */
const GOALS: readonly Goal[] = ['truth', 'move', 'strategy'];

/** The finished parts that serve one goal. Slurm tasks add to them while the driver holds the folder. */
export class Parts implements Checkpoints {
  constructor(
    readonly folder: string,
    readonly formula: string,
    private readonly goal: Goal,
    private readonly onNotice: (message: string) => void,
  ) {}

  /** Runs for different goals may have split differently, so the parts that serve the most come first. */
  *restore(): Generator<FinishedPart> {
    const names = readdirSync(join(this.folder, 'parts')).sort();
    for (const goal of GOALS.slice(GOALS.indexOf(this.goal)).reverse()) {
      for (const name of names.filter((each) => PART_NAME.exec(each)?.[1] === goal)) {
        const file = join(this.folder, 'parts', name);
        const part = this.read(file);
        if (part) yield part;
        else this.onNotice(`${file} is damaged, so its part will be solved again`);
      }
    }
  }

  find(path: Path): FinishedPart | undefined {
    const file = this.fileOf(path);
    return existsSync(file) ? this.read(file) : undefined;
  }

  /** A full disk must not cost the answer. */
  async keep(part: FinishedPart): Promise<void> {
    const lines = recordLines({ ...part, formula: this.formula, goal: this.goal });
    await writeOutput(this.fileOf(part.path), lines).catch((error: Error) =>
      this.onNotice(`a finished part could not be kept: ${error.message}`),
    );
  }

  private fileOf(path: Path): string {
    return join(this.folder, 'parts', `${sha256(path.join()).slice(0, 24)}.${this.goal}.part`);
  }

  private read(file: string): FinishedPart | undefined {
    const record = parseRecord(readFileSync(file, 'utf8'));
    if (record?.formula !== this.formula || GOALS.indexOf(record.goal) < GOALS.indexOf(this.goal))
      return undefined;
    return record;
  }
}

export class WorkFolder {
  private constructor(
    readonly path: string,
    private readonly formula: string,
    private readonly lock: Lock,
    private readonly onNotice: (message: string) => void,
  ) {}

  /** Makes the folder, or takes up one that belongs to this formula. Any other is refused, and left as it is. */
  static async open(
    given: string,
    formula: Formula,
    { signal }: Limits,
    onNotice: (message: string) => void,
  ): Promise<WorkFolder> {
    const path = resolve(given);
    const own = fingerprint(formula);
    const lock = new Lock(join(path, LOCK));
    try {
      mkdirSync(path, { recursive: true });
      checkLabel(given, own);
      const rival = await lock.take({ signal });
      if (rival !== undefined) throw new FileError(`${given}: the work folder is in use by ${rival}`);
      if (!checkLabel(given, own))
        await writeOutput(join(path, LABEL), [
          JSON.stringify({ format: FORMAT, version: VERSION, formula: own }),
        ]);
      mkdirSync(join(path, 'parts'), { recursive: true });
    } catch (error) {
      lock.release();
      throw asFileError(error, 'write', given);
    }
    return new WorkFolder(path, own, lock, onNotice);
  }

  partsFor(goal: Goal): Parts {
    return new Parts(this.path, this.formula, goal, this.onNotice);
  }

  /** Only our own files go, and the folder if nothing else is in it. */
  remove(): void {
    const parts = join(this.path, 'parts');
    for (const name of readdirSync(parts))
      if (PART_NAME.test(name)) rmSync(join(parts, name), { force: true });
    rmSync(join(this.path, LABEL), { force: true });
    this.close();
    for (const folder of [parts, this.path]) if (readdirSync(folder).length === 0) rmdirSync(folder);
  }

  close(): void {
    this.lock.release();
  }
}

/** Whether the folder has its label yet. */
function checkLabel(folder: string, formula: string): boolean {
  const names = readdirSync(folder).filter((name) => !name.startsWith(LOCK) && !name.startsWith(`.${LABEL}`));
  if (names.length === 0) return false;
  const refusal = (why: string): OptionError =>
    new OptionError(`${folder} ${why}: choose another folder for --work`);
  if (!names.includes(LABEL)) throw refusal('holds other files');
  const label = jsonIn(join(folder, LABEL));
  if (label?.format !== FORMAT) throw refusal(`has a ${LABEL} that is damaged or not ours`);
  if (label.version !== VERSION) throw refusal('was written by a later release of qbf');
  if (label.formula !== formula) throw refusal('belongs to another formula');
  return true;
}

/** Nothing if the file is missing or is no JSON. */
export function jsonIn(file: string): Record<string, unknown> | undefined {
  try {
    return JSON.parse(readFileSync(file, 'utf8'));
  } catch {
    return undefined;
  }
}
