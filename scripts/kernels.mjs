// Compiles assembly/ into the JSON files that the source imports: node scripts/kernels.mjs [--check]
import fs from 'node:fs';
import asc from 'assemblyscript/asc';

const TARGETS = {
  'assembly/kernels.ts': 'src/engine/numeric/kernels.json',
  'assembly/sampler.ts': 'src/engine/computed/sampler.json',
  'assembly/scanner.ts': 'src/formats/decode/text/scanner.json',
};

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

for (const [source, target] of Object.entries(TARGETS)) {
  let binary;
  const { error } = await asc.main([source, '--outFile', 'module.wasm', ...flags], {
    stderr: process.stderr,
    writeFile: (_name, contents) => void (binary = contents),
  });
  if (error) throw error;

  const contents = `${JSON.stringify({ base64: Buffer.from(binary).toString('base64') })}\n`;
  if (!process.argv.includes('--check')) fs.writeFileSync(target, contents);
  else if (fs.readFileSync(target, 'utf8').trim() !== contents.trim())
    throw new Error(`${target} is out of date. Run npm run kernels.`);
}
