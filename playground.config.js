/** Builds dist/playground, the static site that `qbf playground` serves or copies. */
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const SOURCE = 'src/playground';
const FOLDER = 'dist/playground';
const LICENCES = 'playground-licences.txt';
const common = { bundle: true, minify: true, target: 'es2022', legalComments: 'none', metafile: true };

/** The page opens with the first. */
function examples() {
  const models = readdirSync('docs/examples').filter((name) => name.endsWith('.qbf'));
  const names = new Set(['nim.qbf', ...models.sort(), 'match.qdimacs', 'nim.qcir']);
  return [...names].map((name) => ({ name, text: readFileSync(`docs/examples/${name}`, 'utf8') }));
}

/** Our own licence, and that of each package that went into the bundles. */
function licences(...results) {
  const inputs = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  return ['.', ...[...folders].sort()]
    .map((folder) => {
      const { name, version } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
      return `== ${name} ${version} ==\n\n${readFileSync(`${folder}/LICENSE`, 'utf8').trim()}\n`;
    })
    .join('\n');
}

rmSync(FOLDER, { recursive: true, force: true });
const worker = await build({ ...common, entryPoints: [`${SOURCE}/worker/main.ts`], write: false });
const page = await build({
  ...common,
  entryPoints: [`${SOURCE}/page/main.ts`, `${SOURCE}/page/style.css`].map((path) => ({
    in: path,
    out: 'playground',
  })),
  outdir: FOLDER,
  banner: { js: `// The licences of this script's parts are in ${LICENCES}.` },
  define: { EXAMPLES: JSON.stringify(examples()), WORKER_SCRIPT: JSON.stringify(worker.outputFiles[0].text) },
});
copyFileSync(`${SOURCE}/page/index.html`, `${FOLDER}/index.html`);
writeFileSync(`${FOLDER}/${LICENCES}`, licences(worker, page));
