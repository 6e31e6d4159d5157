import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { QBF } from './cli.js';

/** Starts `qbf playground`, and gives the line that it prints. The caller must `stop` it. */
export async function startPlayground(...args) {
  const child = spawn(process.execPath, [QBF, 'playground', ...args], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const ended = once(child, 'exit');
  const [line] = await Promise.race([once(createInterface(child.stdout), 'line'), ended]);
  const url = /http:\/\/[\d.:]+\//.exec(line)?.[0];
  if (!url) throw new Error(`the playground did not start: ${line}`);
  return { line, url, stop: () => child.kill('SIGINT') && ended };
}
