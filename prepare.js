/** npm's `prepare` step: builds the package, also where npm has not installed the tools, as under `install -g`. */
import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { basename, join } from 'node:path';

const { npm_config_global, npm_config_location, npm_config_global_prefix, npm_package_name } = process.env;
const isGlobal = npm_config_global === 'true' || npm_config_location === 'global';
const LOCAL = '--global=false --location=project';

/**
 * To install from git, npm clones the repository, runs a second npm there, and then packs the clone. Before npm 12,
 * the second inherits `-g` and links the clone into the package's place. The clone is then deleted, and the package
 * with it, unless the link gives way to a folder. The second npm also wipes what the first had put in that place, which
 * is why package.json bundles the dependencies.
 */
function replaceLinkToClone() {
  const modules = process.platform === 'win32' ? 'node_modules' : 'lib/node_modules';
  const place = join(npm_config_global_prefix, modules, npm_package_name);
  const here = realpathSync('.');
  if (!basename(here).startsWith('git-clone') || !existsSync(place) || realpathSync(place) !== here) return;
  unlinkSync(place);
  mkdirSync(place);
}

function npm(command) {
  execSync(`npm ${command}`, { stdio: 'inherit' });
}

// Within that second npm there is nothing to do, since the first one runs this step again.
const isInSecondNpm = process.env._PACOTE_NO_PREPARE_ && isGlobal;
if (!isInSecondNpm) {
  if (isGlobal) replaceLinkToClone();
  if (!existsSync('node_modules/typescript') || !existsSync('node_modules/esbuild'))
    npm(`install ${LOCAL} --include=dev --ignore-scripts --no-save --no-audit --no-fund`);
  npm(`run build ${LOCAL}`);
}
