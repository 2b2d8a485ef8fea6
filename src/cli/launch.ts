// dist/cli.js: runs the command line's bundle, with V8's bytecode for it where the build has left some.
import { createRequire } from 'node:module';
import path from 'node:path';
import v8 from 'node:v8';
import { loadScript } from './cached-script';

const main = path.join(__dirname, 'cli-main.js');
const { run, saveCache } = loadScript(main);
if (process.env.PERMLENS_SAVE_BYTECODE) process.once('exit', saveCache);
run(createRequire(main));
// By default, V8's compiler works for as long as a one-second job itself. This comes last, since bytecode is valid for one set of flags.
if (!process.env.PERMLENS_SAVE_BYTECODE) v8.setFlagsFromString('--max-inlined-bytecode-size-cumulative=200');
