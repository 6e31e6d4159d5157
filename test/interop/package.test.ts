/** The package as users get it. These tests need the npm registry and git. */
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run, scratch } from '../support/cli.js';
import { examplesIn, runExamples } from '../support/manual.js';
import {
  copySources,
  expectWorkingCommand,
  gitUrl,
  INSTALL,
  succeed,
  tarball,
  withOnPath,
} from '../support/package.js';

const PROGRAM = `
import { generate, solve } from 'qbf';
const { text } = await generate('parity', { parameters: { size: 40 } });
console.log((await solve(text, { threads: 2 })).answer);
`;

function expectWorkingInstall(path, source) {
  const project = path('project');
  mkdirSync(project);
  path('project/package.json', '{ "type": "module" }');
  succeed('npm', [...INSTALL, source], project);
  const example = 'node_modules/qbf/docs/examples/match.qdimacs';
  expect(run(join(project, 'node_modules/.bin/qbf'), [example], { cwd: project }).status).toBe(10);
  expect(succeed(process.execPath, ['--input-type=module', '-e', PROGRAM], project)).toBe('false');
  return project;
}

test("the README's commands work in a fresh clone", () => {
  const path = scratch();
  copySources(path('clone'));
  const env = {
    ...withOnPath(path('global/bin')),
    npm_config_prefix: path('global'),
    npm_config_prefer_offline: 'true',
  };
  runExamples(
    examplesIn('README.md').filter(({ kind }) => kind !== 'exempt'),
    { cwd: path('clone'), env },
  );
});

test('it installs from a tarball, with its declarations and all that the tutorial needs', () => {
  const path = scratch();
  const project = expectWorkingInstall(path, tarball(path()));
  path(
    'project/use.ts',
    "import { solve } from 'qbf';\nexport const seconds: number = (await solve('1')).seconds;\n",
  );
  const flags = ['--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2023', 'use.ts'];
  succeed(join(process.cwd(), 'node_modules/.bin/tsc'), flags, project);
  const env = withOnPath(join(project, 'node_modules/.bin'));
  runExamples(examplesIn('docs/tutorial.md'), { cwd: join(project, 'node_modules/qbf'), env });
});

test('it installs from a git URL, into a project and as a command', () => {
  const path = scratch();
  const url = gitUrl(path('repository'));
  expectWorkingInstall(path, url);
  succeed('npm', [...INSTALL, '-g', url], path(), { ...process.env, npm_config_prefix: path('global') });
  expectWorkingCommand(path('global/bin/qbf'));
}, 600_000);
