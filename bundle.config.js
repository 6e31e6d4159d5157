/** Builds dist/bundle for a quick start: see src/cli/launch.ts. As CommonJS, it loads Node's modules on demand too. */
import { copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { Script } from 'node:vm';
import { buildSync } from 'esbuild';

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const prologue = `'use strict';\nconst importMetaUrl = require('node:url').pathToFileURL(__filename);`;
const common = {
  outdir: 'dist/bundle',
  bundle: true,
  external: Object.keys(dependencies).filter((name) => name !== 'commander'),
  platform: 'node',
  format: 'cjs',
  target: 'node20',
  minifySyntax: true,
  define: { 'import.meta.url': 'importMetaUrl' },
  banner: { js: prologue },
};

rmSync('dist/bundle', { recursive: true, force: true });
buildSync({ ...common, entryPoints: { launch: 'src/cli/launch.ts', worker: 'src/node/worker.ts' } });
buildSync({
  ...common,
  entryPoints: { solve: 'src/cli/start-solve.ts' },
  // A script that is started from bytecode cannot call import().
  supported: { 'dynamic-import': false },
  banner: { js: `(function (require, __filename) {\n${prologue}` },
  footer: { js: '})' },
});
copyFileSync(new URL('LICENSE', import.meta.resolve('commander')), 'dist/bundle/LICENSE.commander');
writeFileSync('dist/bundle/package.json', '{ "type": "commonjs" }\n');

// V8 compiles a function when it first runs, so solve something before saving the bytecode.
const filename = resolve('dist/bundle/solve.js');
const script = new Script(readFileSync(filename, 'utf8'), { filename });
process.on('exit', () => writeFileSync(`${filename}.bytecode`, script.createCachedData()));
process.argv.splice(
  2,
  Infinity,
  'solve',
  'docs/examples/match.qdimacs',
  '--witness',
  '--expect',
  'true',
  '--quiet',
);
script.runInThisContext()(createRequire(filename), filename);
