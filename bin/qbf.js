#!/usr/bin/env node
try {
  require.resolve('../dist/bundle/launch.js');
} catch {
  console.error(`qbf: not built yet: run \`npm ci\` in ${require('node:path').dirname(__dirname)}`);
  process.exit(1);
}
require('../dist/bundle/launch.js');
