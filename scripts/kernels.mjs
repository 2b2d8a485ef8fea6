// Compiles assembly/ into the JSON file that the engine imports: node scripts/kernels.mjs [--check]
import fs from 'node:fs';
import asc from 'assemblyscript/asc';

const TARGET = 'src/engine/numeric/kernels.json';

let binary;
// Warning 112 is about vectors that cross to JavaScript, which none does.
const flags = [
  '--optimizeLevel',
  '3',
  '--shrinkLevel',
  '0',
  '--runtime',
  'stub',
  '--noAssert',
  '--use',
  'abort=',
  '--enable',
  'simd',
  '--disableWarning',
  '112',
];
const { error } = await asc.main(['assembly/kernels.ts', '--outFile', 'kernels.wasm', ...flags], {
  stderr: process.stderr,
  writeFile: (_name, contents) => void (binary = contents),
});
if (error) throw error;

const contents = `${JSON.stringify({ base64: Buffer.from(binary).toString('base64') })}\n`;
if (!process.argv.includes('--check')) fs.writeFileSync(TARGET, contents);
else if (fs.readFileSync(TARGET, 'utf8').trim() !== contents.trim())
  throw new Error(`${TARGET} is out of date. Run npm run kernels.`);
