/** Bundles `qbf solve` and its worker for a quick start. As CommonJS, they load Node's own modules on demand too. */
import { writeFileSync } from 'node:fs';
import { buildSync } from 'esbuild';

buildSync({
  entryPoints: { qbf: 'src/cli/start-bundled.ts', worker: 'src/node/worker.ts' },
  outdir: 'dist/bundle',
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'cjs',
  target: 'node20',
  minifySyntax: true,
  define: { 'import.meta.url': 'importMetaUrl' },
  banner: { js: `'use strict';\nconst importMetaUrl = require('node:url').pathToFileURL(__filename);` },
  logLevel: 'warning',
});
writeFileSync('dist/bundle/package.json', '{ "type": "commonjs" }\n');
