/** All the processes that a run has started, as Linux's /proc shows them. Elsewhere only their group is known. */
import { readdirSync, readFileSync } from 'node:fs';

/** Descendants inherit this variable, so it gives away one that has left both its session and its parent. */
export const MARK_VARIABLE = 'QBF_BATCH_RUN';

/** The unit of the times in /proc, whatever the kernel's own clock. */
const TICKS_PER_SECOND = 100;

export interface Usage {
  readonly cpuSeconds: number;
  readonly megabytes: number;
}

export class ProcessTree {
  /** The processes that were started directly. Each leads a session and a group. */
  readonly leaders = new Set<number>();
  private members = new Set<number>();

  /** The tree takes in every process whose mark starts with `mark`. The `strangers` need no look. */
  constructor(
    private readonly mark: string,
    private strangers = new Set(listProcesses()),
  ) {}

  /** The CPU time so far, and the memory now or at the peak of one process, whichever is more. */
  sample(): Usage | undefined {
    this.refresh();
    if (this.members.size === 0) return undefined;
    let [ticks, resident, peak] = [0, 0, 0];
    for (const id of this.members) {
      const status = readEntry(id, 'status');
      ticks += statisticsOf(id)?.ticks ?? 0;
      resident += Number(/^VmRSS:\s*(\d+)/m.exec(status)?.[1] ?? 0);
      peak = Math.max(peak, Number(/^VmHWM:\s*(\d+)/m.exec(status)?.[1] ?? 0));
    }
    return { cpuSeconds: ticks / TICKS_PER_SECOND, megabytes: Math.max(resident, peak) / 1024 };
  }

  kill(): void {
    // Look first: a child is known by its parent only while that lives.
    this.refresh();
    for (const leader of this.leaders) kill(process.platform === 'win32' ? leader : -leader);
    const killed = new Set<number>();
    for (let left; (left = [...this.members].filter((id) => !killed.has(id))).length > 0; this.refresh()) {
      for (const id of left) killed.add(id);
      left.forEach(kill);
    }
  }

  /** Forgets the processes that have gone, since their numbers will be used again, and sorts the new ones. */
  private refresh(): void {
    const [members, strangers] = [new Set<number>(), new Set<number>()];
    for (const id of listProcesses()) {
      const isMember = this.members.has(id) || (!this.strangers.has(id) && this.belongs(id, members));
      (isMember ? members : strangers).add(id);
    }
    [this.members, this.strangers] = [members, strangers];
  }

  private belongs(id: number, members: ReadonlySet<number>): boolean {
    const statistics = statisticsOf(id);
    if (!statistics || statistics.started < OWN_START) return false;
    if (this.leaders.has(statistics.session) || members.has(statistics.parent)) return true;
    return readEntry(id, 'environ').includes(`${MARK_VARIABLE}=${this.mark}`);
  }
}

const OWN_START = statisticsOf(process.pid)?.started ?? 0;

function listProcesses(): number[] {
  try {
    return readdirSync('/proc').map(Number).filter(Number.isInteger);
  } catch {
    return [];
  }
}

/** Empty once the process has gone. */
function readEntry(id: number, name: string): string {
  try {
    return readFileSync(`/proc/${id}/${name}`, 'utf8');
  } catch {
    return '';
  }
}

interface Statistics extends Record<'parent' | 'session' | 'started', number> {
  /** The CPU time of the process and of the children that it has waited for. */
  readonly ticks: number;
  readonly isZombie: boolean;
}

export function statisticsOf(id: number): Statistics | undefined {
  const text = readEntry(id, 'stat');
  if (text === '') return undefined;
  // The program's name comes before these fields, and may hold spaces and brackets.
  const words = text.slice(text.lastIndexOf(')') + 2).split(' ');
  const fields = words.map(Number);
  const ticks = fields[11] + fields[12] + fields[13] + fields[14];
  return { parent: fields[1], session: fields[3], ticks, started: fields[19], isZombie: words[0] === 'Z' };
}

function kill(id: number): void {
  try {
    process.kill(id, 'SIGKILL');
  } catch {
    // It has ended already.
  }
}
