import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const QBF = fileURLToPath(new URL('../../bin/qbf.js', import.meta.url));

/** Runs a program to its end. A missing program is an error, so that an interop test fails rather than skips. */
export function run(program, args, options = {}) {
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    ...options,
  });
  if (error && error.code !== 'EPIPE') throw error;
  return { status, stdout, stderr };
}

/** Runs the compiled command line. */
export function qbf(args, options = {}) {
  return run(process.execPath, [QBF, ...args], options);
}

/** A folder that lasts as long as the test. The function returned gives a path in it, and writes any content. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'qbf-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return (name = '', content = undefined) => {
    const path = join(folder, name);
    if (content !== undefined) writeFileSync(path, content);
    return path;
  };
}
