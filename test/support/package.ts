/** The package as users get it. This needs the npm registry and git. */
import { cpSync, existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect } from 'vitest';
import { run } from './cli.js';

export const INSTALL = ['install', '--prefer-offline', '--no-audit', '--no-fund'];

export function succeed(program, args, cwd, env = process.env) {
  const { status, stdout, stderr } = run(program, args, { cwd, env });
  expect(status, stdout + stderr).toBe(0);
  return stdout.trim();
}

export function withOnPath(folder) {
  return { ...process.env, PATH: folder + delimiter + process.env.PATH };
}

/** What a fresh clone would hold, tests aside. */
export function copySources(folder) {
  const files = succeed('git', ['ls-files', '--cached', '--others', '--exclude-standard']).split('\n');
  for (const file of files)
    if (!file.startsWith('test/') && existsSync(file)) cpSync(file, join(folder, file));
}

/** Makes a repository of the sources, and returns its URL. */
export function gitUrl(folder) {
  copySources(folder);
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid'];
  for (const args of [['init'], ['add', '.'], [...identity, 'commit', '-m', 'test']])
    succeed('git', args, folder);
  return `git+file://${folder}`;
}

/** Packs the present build into a folder, and returns the tarball's path. */
export function tarball(folder) {
  const output = succeed('npm', ['pack', '--ignore-scripts', '--pack-destination', folder]);
  return join(folder, output.split('\n').at(-1));
}

/** Unpacking bzip2 needs a dependency, and `--help` the modules outside the bundle. */
export function expectWorkingCommand(qbf, env = process.env) {
  const input = run('bzip2', ['-c', 'docs/examples/match.qdimacs'], { encoding: 'buffer' }).stdout;
  expect(run(qbf, ['-'], { input, env })).toMatchObject({ status: 10, stderr: '' });
  expect(succeed(qbf, ['--help'], '.', env)).toContain('batch');
}
