/** A run of the solver as the user sees it: progress, the answer, the winning move and the certificate. */
import type { Certificate, Draft, Move, Remark, Solution } from '../messages.js';
import { byId, element, fill, messageOf, note, sign, valueList } from './dom.js';
import { GamePanel } from './game-panel.js';
import { Cancelled, Remote } from './remote.js';

const MILLISECONDS_BETWEEN_TICKS = 100;
const SUFFIXES = { infix: 'qbf', qdimacs: 'qdimacs', qcir: 'qcir', limboole: 'boole' };

export class AnswerPanel {
  private readonly solver = new Remote();
  private readonly game = new GamePanel(this.solver);
  private readonly verdict = byId('verdict');
  private readonly move = byId('winning-move');
  private readonly evidence = byId('evidence');
  private readonly welcome = [...this.verdict.childNodes];
  /** What the answer on show is about. */
  private solved?: Draft;
  private clock?: ReturnType<typeof setInterval>;
  private downloads: string[] = [];

  constructor(private readonly onError: (error: Remark) => void) {
    this.solver.onProgress = (progress) => fill(byId('work'), progress);
  }

  get isRunning(): boolean {
    return this.clock !== undefined;
  }

  /** The format in `shownAs` only names the file that the user can save. */
  async solve(draft: Draft, shownAs: keyof typeof SUFFIXES): Promise<void> {
    this.clear();
    fill(this.verdict);
    this.solved = draft;
    let solution: Solution | undefined;
    try {
      const seconds = this.begin('Solving');
      const { prefix, remarks } = await this.solver.call('read', draft);
      if (!prefix) {
        this.onError(remarks[0]);
        throw new Error(remarks[0].message);
      }
      solution = await this.solver.call('solve');
      this.showSolution(solution, seconds());
      this.begin('Making a certificate');
      const certificate = await this.solver.call('certify');
      await this.game.open();
      this.showCertificate(certificate, draft, `formula.${SUFFIXES[shownAs]}`);
    } catch (error) {
      if (error instanceof Cancelled) return;
      const problem = `${solution ? 'No certificate' : 'No answer'}: ${messageOf(error)}`;
      fill(solution ? this.evidence : this.verdict, element('p', { className: 'error' }, problem));
    }
    this.end();
  }

  stop(): void {
    if (!this.isRunning) return;
    this.solver.stop();
    this.end();
    if (this.verdict.hasChildNodes()) fill(this.evidence, note('Stopped before a certificate was checked.'));
    else fill(this.verdict, note('Stopped without an answer.'));
  }

  clear(): void {
    this.solver.stop();
    this.end();
    this.game.close();
    this.solved = undefined;
    for (const url of this.downloads.splice(0)) URL.revokeObjectURL(url);
    fill(this.verdict, ...this.welcome);
    fill(this.move);
    fill(this.evidence);
    this.markStale(false);
  }

  /** An edit does not throw a long run away, but its answer must not pass for that of the new text. */
  compareWith({ text, format }: Draft): void {
    const { solved } = this;
    this.markStale(solved !== undefined && (solved.text !== text || solved.format !== format));
  }

  markStale(isStale = this.solved !== undefined): void {
    byId('stale').hidden = !isStale;
    byId('results').classList.toggle('stale', isStale);
  }

  /** Returns a stopwatch for this stage. */
  private begin(stage: string): () => string {
    this.end();
    const start = performance.now();
    const seconds = (digits = 2): string => `${((performance.now() - start) / 1000).toFixed(digits)} s`;
    const tick = (): unknown => fill(byId('stage'), `${stage}: ${seconds(1)}`);
    tick();
    this.clock = setInterval(tick, MILLISECONDS_BETWEEN_TICKS);
    this.showRunning();
    return seconds;
  }

  private end(): void {
    clearInterval(this.clock);
    this.clock = undefined;
    this.showRunning();
  }

  private showRunning(): void {
    fill(byId('work'));
    byId('progress').hidden = !this.isRunning;
    fill(byId('solve'), this.isRunning ? 'Stop' : 'Solve').classList.toggle('stop', this.isRunning);
  }

  private showSolution({ truth, engine, move }: Solution, time: string): void {
    const [winner, loser] = truth ? (['exists', 'forall'] as const) : (['forall', 'exists'] as const);
    fill(
      this.verdict,
      element('strong', { className: `truth ${winner}` }, truth ? 'True' : 'False'),
      element('span', {}, sign(winner), ' wins, whatever ', sign(loser), ' does.'),
      element('span', { className: 'note timing' }, `${time}, ${engine}`),
    );
    this.showMove(move);
  }

  private showMove(move: Move | undefined): void {
    fill(this.move, move && element('h3', {}, 'A winning first move'), move && valueList(move));
  }

  private showCertificate({ text, move }: Certificate, draft: Draft, formulaName: string): void {
    const name = 'certificate.aag';
    const flag = draft.format ? ` --format ${draft.format}` : '';
    this.showMove(move);
    fill(
      this.evidence,
      element('h3', { className: 'checked' }, 'Certificate checked'),
      note(
        'Download ',
        this.download(name, text),
        ' and ',
        this.download(formulaName, draft.text),
        ' to check it yourself:',
      ),
      element('code', {}, `qbf check${flag} ${formulaName} ${name}`),
    );
  }

  private download(name: string, text: string): HTMLElement {
    const href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }));
    this.downloads.push(href);
    return element('a', { href, download: name }, name);
  }
}
