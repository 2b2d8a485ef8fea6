// Builds the extension and packs it: npm run package [-- --out FILE --skip-build]
import path from 'node:path';
import { parseArgs } from 'node:util';
import { ROOT, run, runScript } from './shell.mjs';
import { VSIX } from './vsix.mjs';

await runScript(async () => {
  const { values } = parseArgs({
    options: { out: { type: 'string', default: VSIX }, 'skip-build': { type: 'boolean' } },
  });
  if (!values['skip-build']) run(process.execPath, ['esbuild.mjs']);
  const { createVSIX } = await import('@vscode/vsce');
  await createVSIX({
    cwd: ROOT,
    packagePath: path.resolve(values.out),
    dependencies: false,
    allowMissingRepository: true,
    rewriteRelativeLinks: false,
  });
});
