// Opens the extension on examples/, in desktop VS Code if there is one and else in a browser.
import path from 'node:path';
import { startServer } from './host/server.mjs';
import { findProgram, ROOT, run, runScript } from './shell.mjs';
import { VSIX } from './vsix.mjs';

const EXAMPLES = path.join(ROOT, 'examples');
const FIRST_EXAMPLE = path.join(EXAMPLES, 'gene-expression.csv');

function openOnDesktop() {
  run(process.execPath, ['esbuild.mjs']);
  run('code', ['--new-window', `--extensionDevelopmentPath=${ROOT}`, EXAMPLES, FIRST_EXAMPLE]);
  console.log('PermLens is opening in a new VS Code window.');
}

async function serveOnLoopback() {
  run(process.execPath, ['scripts/package.mjs']);
  const server = await startServer({ vsix: VSIX, folder: EXAMPLES });
  console.log(
    `\nPermLens is running. Open this address in a browser:\n\n  ${server.url(EXAMPLES, { openFile: FIRST_EXAMPLE })}\n`,
  );
  console.log('It has no login, so other users of this machine can open it too. Ctrl+C stops it.');
}

await runScript(findProgram('code') ? openOnDesktop : serveOnLoopback);
