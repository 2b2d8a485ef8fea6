import fs from 'node:fs';
import path from 'node:path';
import { ROOT } from './shell.mjs';

const { name, version } = JSON.parse(fs.readFileSync(path.join(ROOT, 'package.json'), 'utf8'));

/** Where `npm run package` writes, and what `npm start` and the UI tests install. */
export const VSIX = path.resolve(ROOT, process.env.PERMLENS_VSIX || `${name}-${version}.vsix`);
