// Stands in for an outside solver. It does what the instance's first comment says, or what `--do=ACTION` says.
import { spawn } from 'node:child_process';
import { appendFileSync, existsSync, readFileSync } from 'node:fs';

const file = process.argv.at(-1);
const forced = process.argv.find((word) => word.startsWith('--do='));
const action = forced?.slice('--do='.length) ?? /^c (\S+)/.exec(readFileSync(file, 'utf8'))[1];

const log = (entry) => appendFileSync(process.env.FAKE_SOLVER_LOG, `${JSON.stringify(entry)}\n`);
const IDLE = 'setTimeout(() => {}, 170_000);';
const idle = () => setTimeout(() => {}, 170_000);
const start = (code, options) => spawn(process.execPath, ['-e', code], { stdio: 'inherit', ...options }).pid;

const ACTIONS = {
  true: () => process.exit(10),
  false: () => process.exit(20),
  unknown: () => process.exit(0),
  fail() {
    process.stderr.write('out of luck\n    at somewhere\n');
    process.exit(1);
  },
  signal: () => process.kill(process.pid, 'SIGUSR2'),
  /** Never ends, ignores SIGTERM, and has one child in its session and one outside. */
  hang() {
    process.on('SIGTERM', () => {});
    log({ children: [start(IDLE), start(IDLE, { detached: true })] });
    idle();
  },
  /** Answers at once, and leaves a child that has neither its session nor its parent. */
  daemon() {
    log({ children: [start(IDLE, { detached: true })] });
    process.exit(10);
  },
  /** Stays small itself. */
  hog: () => log({ children: [start(`globalThis.held = Buffer.alloc(300 * 2 ** 20, 1); ${IDLE}`)] }),
  /** Holds 100 MB for 0.3 s of CPU time. */
  work() {
    globalThis.held = Buffer.alloc(100 * 2 ** 20, 1);
    const { user, system } = process.cpuUsage();
    for (let used; (used = process.cpuUsage()).user + used.system < user + system + 300_000;);
    process.exit(10);
  },
  /** Answers once the test has made the file `open` beside the log. */
  gate: () => setInterval(() => existsSync(`${process.env.FAKE_SOLVER_LOG}.open`) && process.exit(10), 50),
};

log({ pid: process.pid, file, words: process.argv.slice(2), task: process.env.SLURM_ARRAY_TASK_ID });
ACTIONS[action]();
