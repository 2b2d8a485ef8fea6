import fs from 'node:fs';
import path from 'node:path';
import { ROOT } from './shell.mjs';

/**
 * Works around a fault of `npm install --global git+…`. npm prepares its temporary clone with a second install that inherits
 * --global, and so leaves a link to the clone where the package is about to be unpacked. The package would vanish with the clone.
 * This puts the empty folder back. It does nothing in any other install.
 */
export function undoLinkToTemporaryClone() {
  const {
    npm_config_global_prefix: prefix,
    npm_package_name: name,
    _PACOTE_NO_PREPARE_: isSecondInstall,
  } = process.env;
  if (!prefix || !name || isSecondInstall || !path.basename(ROOT).startsWith('git-clone')) return;
  const target = path.join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', name);
  if (!fs.existsSync(target) || fs.realpathSync(target) !== fs.realpathSync(ROOT)) return;
  fs.unlinkSync(target);
  fs.mkdirSync(target);
}
