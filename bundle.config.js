/** Builds dist/bundle, from which `qbf solve` and its workers start quickly: see src/cli/pieces.ts. */
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { build, transform } from 'esbuild';

const FOLDER = 'dist/bundle';
const ENTRIES = { solve: 'src/cli/start-solve.ts', worker: 'src/node/worker.ts' };
/** What even the shortest run loads. */
const OPENING = [ENTRIES.solve, 'src/engines/core/search/search.ts'];
const SMALL_BYTES = 4000;
/** The other dependencies stay in node_modules. */
const BUNDLED = { commander: 'LICENSE', chalk: 'license' };

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const URL_OF_FILE = `const importMetaUrl = () => require('node:url').pathToFileURL(__filename).href;`;
const common = {
  outdir: FOLDER,
  bundle: true,
  external: Object.keys(dependencies).filter((name) => !(name in BUNDLED)),
  platform: 'node',
  target: 'node20',
  minifySyntax: true,
};

const forPieces = {
  name: 'pieces',
  setup({ onLoad }) {
    // Commander needs this module only for subcommands that are programs, and it takes 2 ms to load.
    onLoad({ filter: /commander.lib.command\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replace("require('node:child_process')", 'undefined'),
    }));
    onLoad({ filter: /\.ts$/ }, ({ path }) => {
      if (/^export (let|var) /m.test(readFileSync(path, 'utf8')))
        throw new Error('pieces copy what they import, so a module cannot export a variable');
    });
  },
};

/** Turns a module as esbuild prints it into a function, since V8 cannot save the bytecode of a module for us. */
function asFunction(module, fileOf) {
  const load = (path) =>
    path.startsWith('./')
      ? `loadPiece("${fileOf(basename(path))}", "${basename(path)}")`
      : `require("${path}")`;
  const body = module
    .replace(/^import "(.+)";$/gm, (_, path) => `${load(path)};`)
    .replace(/^import (?:\* as )?([\w$]+) from "(.+)";$/gm, (_, name, path) => `var ${name} = ${load(path)};`)
    .replace(
      /^import (\{[^}]*\}) from "(.+)";$/gm,
      (_, names, path) => `var ${names.replaceAll(' as ', ': ')} = ${load(path)};`,
    )
    .replace(/\bimport\("([^"]+)"\)/g, (_, path) => `Promise.resolve().then(() => ${load(path)})`)
    .replace(
      /^export (\{[^}]*\});$/m,
      (_, names) => `return ${names.replace(/(\S+) as ([\w$]+)/g, '$2: $1')};`,
    )
    .replaceAll('import.meta.url', 'importMetaUrl()');
  const prologue = body.includes('importMetaUrl') ? URL_OF_FILE : '';
  return `(function (loadPiece, require, __filename) {'use strict';${prologue}\n${body}\n})`;
}

/** Opening a file costs more than a small piece, so those that every run needs share one, and so do other small ones. */
function fileChooser({ outputs }) {
  const opening = new Set(Object.keys(outputs).filter((path) => OPENING.includes(outputs[path].entryPoint)));
  for (const path of opening)
    for (const other of outputs[path].imports)
      if (other.kind === 'import-statement' && !other.external) opening.add(other.path);
  return (name) => {
    const path = `${FOLDER}/${name}`;
    if (Object.hasOwn(ENTRIES, basename(name, '.js'))) return name;
    if (opening.has(path)) return 'opening.js';
    return outputs[path].bytes < SMALL_BYTES ? 'small.js' : name;
  };
}

async function compact(script) {
  // Names stay, for stack traces and profiles.
  const { code } = await transform(script, { minifyWhitespace: true, lineLimit: 200, legalComments: 'none' });
  // A script is read as Latin-1, which is quickest, and esbuild leaves regular expressions as they are.
  return code.replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** Returns a hash of all that it wrote. */
async function writePieces() {
  const { outputFiles, metafile } = await build({
    ...common,
    entryPoints: ENTRIES,
    format: 'esm',
    splitting: true,
    write: false,
    metafile: true,
    plugins: [forPieces],
  });
  const fileOf = fileChooser(metafile);
  const files = {};
  for (const { path, text } of outputFiles)
    (files[fileOf(basename(path))] ??= []).push(`"${basename(path)}": ${asFunction(text, fileOf)}`);
  const hash = createHash('sha256');
  mkdirSync(`${FOLDER}/pieces`, { recursive: true });
  for (const [file, pieces] of Object.entries(files)) {
    const script = await compact(`({${pieces.join(',\n')}})`);
    hash.update(script);
    writeFileSync(`${FOLDER}/pieces/${file}`, script);
  }
  return hash.digest('hex').slice(0, 16);
}

rmSync(FOLDER, { recursive: true, force: true });
const hash = await writePieces();
await build({
  ...common,
  entryPoints: {
    launch: 'src/cli/launch.ts',
    worker: 'src/cli/launch-worker.ts',
    prepare: 'src/cli/prepare-bytecode.ts',
  },
  format: 'cjs',
  define: { 'import.meta.url': 'importMetaUrl', BUILD: JSON.stringify(hash) },
  banner: { js: `'use strict';\nconst importMetaUrl = require('node:url').pathToFileURL(__filename);` },
});
for (const [name, file] of Object.entries(BUNDLED))
  copyFileSync(`node_modules/${name}/${file}`, `${FOLDER}/LICENSE.${name}`);
writeFileSync(`${FOLDER}/package.json`, '{ "type": "commonjs" }\n');
for (const flags of ['plain', 'tuned']) execFileSync(process.execPath, [`${FOLDER}/prepare.js`, flags]);
rmSync(`${FOLDER}/prepare.js`);
