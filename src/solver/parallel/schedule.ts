/**
 * Shares one formula among a crew. Some workers, the keepers, race the lanes on the whole formula. The others take
 * parts, shallowest first, each for a lease. A part runs beside its own children, so a poor split loses little
 * (Hyvärinen, Junttila and Niemelä, "Partitioning SAT Instances for Distributed Solving", 2010).
 */
import { firstMove } from '../../certificates/strategy.js';
import { type Literal, negate } from '../../formula/literal.js';
import { EXISTS } from '../../formula/prefix.js';
import { count } from '../../work/context.js';
import { CounterMoves } from '../../work/counter-moves.js';
import { drive, type Limits } from '../../work/drive.js';
import { GaveUp, Stopped } from '../../work/errors.js';
import { Meter } from '../../work/task.js';
import type { Decision, Lane } from '../pipeline/lane.js';
import type { Race } from '../pipeline/race.js';
import { reservesFor } from '../portfolio/reserves.js';
import { type Checkpoints, type Crew, endsJob, type Job, type Report } from './crew.js';
import { isFirstMove } from './part.js';
import { type Node, Tree } from './tree.js';

const MOST_LOSING_MOVES = 1000;

/** Up to twelve workers gain more from lanes of their own than from parts. Only parts can be kept, though. */
function keepersAmong(workers: number, keepsParts: boolean): number {
  const keepers = Math.min(workers, Math.ceil(Math.sqrt(12 * workers)));
  return keepsParts ? Math.max(1, Math.min(keepers, workers >> 1)) : keepers;
}

/** Goes on with the race until the formula is decided. Throws `Stopped` if there is no answer. */
export async function conduct(
  race: Race,
  crew: Crew,
  limits: Limits,
  checkpoints?: Checkpoints,
): Promise<Decision> {
  const schedule = new Schedule(race, crew, checkpoints);
  try {
    await schedule.run(limits);
  } finally {
    await crew.end();
  }
  const meter = new Meter();
  return drive(schedule.tree.decision(meter), meter, limits);
}

class Schedule {
  readonly tree: Tree;
  private readonly running = new Map<number, { readonly job: Job; readonly node: Node }>();
  private readonly waitingLanes: (readonly Lane[])[] = [];
  private waitingParts: Node[] = [];
  private readonly losingMoves: (readonly Literal[])[] = [];
  private readonly counterMoves = new CounterMoves();
  private jobs = 0;
  private favourite?: string;
  private lastWords: Stopped = new GaveUp('no engine reached an answer within its budget');

  constructor(
    private readonly race: Race,
    private readonly crew: Crew,
    private readonly checkpoints: Checkpoints | undefined,
  ) {
    this.tree = new Tree(race.formula);
  }

  async run(limits: Limits): Promise<void> {
    const { race, crew, tree } = this;
    this.restore();
    if (!tree.root.matters) return;
    const others = keepersAmong(crew.size, !!this.checkpoints) - 1;
    const teams = race.handOver(others);
    teams.push(...reservesFor(race.formula, race.request, others - teams.length).map((lane) => [lane]));
    race.observer.log(`${crew.size} workers, of which ${teams.length + 1} keep the whole formula`);
    this.start(tree.root, race.lanes, race);
    this.waitingLanes.push(...teams);
    this.waitingParts = tree.frontier();
    for (await this.fill(); tree.root.matters; await this.fill()) {
      if (this.running.size === 0) throw this.lastWords;
      await this.accept(await crew.next(limits));
    }
  }

  private restore(): void {
    const { stats, log } = this.race.observer;
    for (const { path, decision } of this.checkpoints?.restore() ?? []) {
      const node = this.tree.grow(path);
      if (!node?.matters) continue;
      this.tree.settle(node, this.trimmed(decision));
      count(stats, 'parts.restored');
    }
    const restored = stats['parts.restored'];
    if (restored) log(`going on from ${restored} finished part${restored > 1 ? 's' : ''}`);
  }

  /** Parts are put together by one kind of evidence, so a stored strategy gives way to what was asked for. */
  private trimmed(decision: Decision): Decision {
    const { formula, request } = this.race;
    const { truth, engine, strategy } = decision;
    return strategy && request.goal !== 'strategy'
      ? { truth, engine, move: firstMove(formula, strategy) }
      : decision;
  }

  private async fill(): Promise<void> {
    const { waitingLanes, waitingParts, tree } = this;
    while (tree.root.matters && this.running.size < this.crew.size) {
      if (waitingLanes.length > 0) this.start(tree.root, waitingLanes.shift());
      else if (waitingParts.length === 0) return;
      else {
        const node = await this.avoidLosingMoves(waitingParts.shift()!);
        if (node.matters) this.start(node);
      }
    }
  }

  private start(node: Node, lanes?: readonly Lane[], begun?: Race): void {
    const { crew, favourite } = this;
    // Leases grow, so that a long run keeps what its engines learn. The keepers have the root: it is only split.
    const lease = node.parent ? Math.sqrt(crew.shortestLease * Math.max(crew.shortestLease, crew.now())) : 0;
    const counterMoves = this.counterMoves.since(0);
    const job: Job = { id: this.jobs++, path: node.path, lanes, lease, favourite, counterMoves };
    this.running.set(job.id, { job, node });
    if (node.parent) count(this.race.observer.stats, 'parts.started');
    crew.start(job, begun);
  }

  private async accept(report: Report): Promise<void> {
    const { job, node } = this.running.get(report.job)!;
    if (endsJob(report)) this.running.delete(job.id);
    if (!node.matters) return;
    if (report.kind === 'split') {
      if (!node.children) this.waitingParts.push(...node.split(report.literal));
    } else if (report.kind === 'losing') {
      if (this.losingMoves.push(report.move) > MOST_LOSING_MOVES) this.losingMoves.shift();
    } else if (report.kind === 'counter-move') {
      this.counterMoves.hear(report.move);
      for (const other of this.running.keys()) if (other !== job.id) this.crew.pass?.(other, report.move);
    } else if (report.kind === 'decided') {
      this.favourite = report.decision.engine;
      if (node.parent) count(this.race.observer.stats, 'parts.decided');
      await this.settle(node, report.decision);
    } else if (report.kind === 'returned') {
      if (job.lanes) this.waitingLanes.push(job.lanes);
      else this.waitingParts.unshift(node);
    } else if (report.kind === 'stopped') this.lastWords = new Stopped(report.reason, report.message);
  }

  private async settle(node: Node, decision: Decision): Promise<void> {
    const mattered = [...this.running.values()].filter((other) => other.node.matters);
    this.tree.settle(node, decision);
    for (const other of mattered) if (!other.node.matters) this.crew.cancel(other.job.id);
    await this.checkpoints?.keep({ path: node.path, decision });
  }

  /** Closes a part whose path holds a losing move, and steps past each choice that would complete one. */
  private async avoidLosingMoves(start: Node): Promise<Node> {
    const { formula, observer } = this.race;
    let node = start;
    if (!isFirstMove(formula, node.path)) return node;
    const played = new Set(node.path);
    for (const move of this.losingMoves) {
      if (!node.matters || node.children) break;
      const [last, ...more] = move.filter((literal) => !played.has(literal));
      if (more.length > 0 || played.has(negate(last))) continue;
      const [lost, left] = last === undefined ? [node, node] : node.split(last);
      count(observer.stats, 'parts.excluded');
      await this.settle(lost, { truth: formula.blocks[0].player !== EXISTS, engine: 'search' });
      played.add((node = left).literal);
    }
    return node;
  }
}
