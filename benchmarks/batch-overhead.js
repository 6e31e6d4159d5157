// What `qbf batch` costs beyond its runs: node benchmarks/batch-overhead.js [FILES]
// It solves FILES tiny formulas (default 10,000) one at a time, from a shell loop and as a batch, and repeats the batch
// on a tenth of them to show how its memory grows. Linux only, after `npm run build`.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const QBF = fileURLToPath(new URL('../bin/qbf.js', import.meta.url));
const OPTIONS = ['--threads', '1', '--timeout', '60'];
const BARE_LOOP = `for file in "$2"/*; do "$0" "$1" solve "$file" --json ${OPTIONS.join(' ')}; [ $? = 10 ] || exit 1; done`;

const count = Number(process.argv[2] ?? 10_000);
if (!Number.isInteger(count) || count < 10) throw new Error('expected a number of files, at least 10');
const root = mkdtempSync(join(tmpdir(), 'qbf-overhead-'));

function makeFolder(files) {
  const folder = join(root, String(files));
  mkdirSync(folder);
  for (let index = 0; index < files; index++) {
    writeFileSync(join(folder, `${index}.qdimacs`), `c ${index}\np cnf 2 2\na 1 0\ne 2 0\n1 -2 0\n-1 2 0\n`);
  }
  return folder;
}

/** Of all the children that have ended, and of theirs. */
function childCpuSeconds() {
  const fields = readFileSync('/proc/self/stat', 'utf8').split(') ').at(-1).split(' ');
  return (Number(fields[13]) + Number(fields[14])) / 100;
}

/** The peak memory is that of the program itself, without its children. */
async function measure(program, words) {
  const [started, cpuBefore] = [performance.now(), childCpuSeconds()];
  const child = spawn(program, words, { stdio: ['ignore', 'ignore', 'inherit'] });
  let kilobytes = 0;
  const sampler = setInterval(() => {
    const status = readFileSync(`/proc/${child.pid}/status`, 'utf8');
    kilobytes = Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? kilobytes);
  }, 20);
  const [code] = await once(child, 'exit');
  clearInterval(sampler);
  if (code !== 0) throw new Error(`${program} ended with ${code}`);
  return {
    wall: (performance.now() - started) / 1000,
    cpu: childCpuSeconds() - cpuBefore,
    megabytes: kilobytes / 1024,
  };
}

function batch(folder) {
  return measure(process.execPath, [
    QBF,
    'batch',
    folder,
    ...OPTIONS,
    '--expect',
    'true',
    '--out',
    `${folder}.jsonl`,
  ]);
}

try {
  const [folder, tenth] = [makeFolder(count), Math.round(count / 10)];
  const bare = await measure('sh', ['-c', BARE_LOOP, process.execPath, QBF, folder]);
  const whole = await batch(folder);
  const part = await batch(makeFolder(tenth));
  for (const clock of ['wall', 'cpu']) {
    const ratio = (whole[clock] / bare[clock]).toFixed(2);
    console.log(
      `${clock}: bare ${bare[clock].toFixed(1)} s, batch ${whole[clock].toFixed(1)} s, ratio ${ratio}`,
    );
  }
  console.log(
    `peak memory: ${part.megabytes.toFixed(0)} MB for ${tenth} files, ${whole.megabytes.toFixed(0)} MB for ${count}`,
  );
} finally {
  rmSync(root, { recursive: true, force: true });
}
