// Serves the VS Code of .vscode-host/ on loopback, with a profile of its own.
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { run, SetupError } from '../shell.mjs';
import { ensureHost, SERVER_ENTRY } from './install.mjs';

const QUIET_SETTINGS = {
  'extensions.autoCheckUpdates': false,
  'extensions.autoUpdate': false,
  'extensions.ignoreRecommendations': true,
  'git.enabled': false,
  'json.schemaDownload.enable': false,
  'npm.fetchOnlinePackageInfo': false,
  'telemetry.telemetryLevel': 'off',
  'typescript.disableAutomaticTypeAcquisition': true,
  'workbench.enableExperiments': false,
  'workbench.startupEditor': 'none',
};
const DISABLED = ['telemetry', 'update-check', 'proxy', 'getting-started-override'].map((name) => `--disable-${name}`);

const running = new Set();
process.on('exit', () => running.forEach((stop) => stop()));
// Node skips its exit handlers when a signal ends it.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'])
  process.once(signal, () => process.exit(128 + os.constants.signals[signal]));

function createProfile(settings) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'permlens-host-'));
  const [config, data, extensions] = ['config.yaml', 'data', 'extensions'].map((name) => path.join(folder, name));
  fs.mkdirSync(path.join(data, 'User'), { recursive: true });
  fs.writeFileSync(config, 'auth: none\n');
  fs.writeFileSync(path.join(data, 'User/settings.json'), JSON.stringify({ ...QUIET_SETTINGS, ...settings }));
  return { folder, args: [SERVER_ENTRY, '--config', config, '--user-data-dir', data, '--extensions-dir', extensions] };
}

function serverEnvironment(profile, extra) {
  // PORT and CODE_SERVER_HOST would override the loopback address; VSCODE_* would hand the call to an enclosing VS Code.
  const inherited = Object.entries(process.env).filter(([name]) => !/^(PORT$|CODE_SERVER_|VSCODE_)/.test(name));
  return { ...Object.fromEntries(inherited), EXTENSIONS_GALLERY: '{}', XDG_DATA_HOME: profile.folder, ...extra };
}

/** Ends the server with its extension hosts and watchers, which share its process group. */
function endGroup(server) {
  try {
    process.kill(-server.pid, 'SIGKILL');
  } catch (error) {
    if (error.code !== 'ESRCH') throw error;
  }
}

/** The address that opens a folder. `paths` are the workbench's path options, such as `openFile`. */
function workbenchUrl(origin, folder, paths = {}) {
  const toRemote = (file) =>
    `vscode-remote://${new URL(origin).host}${file.split('/').map(encodeURIComponent).join('/')}`;
  const payload = Object.entries(paths).map(([option, file]) => [option, toRemote(file)]);
  return `${origin}/?${new URLSearchParams({ folder, payload: JSON.stringify(payload) })}`;
}

/** Starts the server on a free port. It stops with this process at the latest. `folder` is what the bare address opens. */
export async function startServer({ vsix, folder, settings = {}, env: extraEnv = {} } = {}) {
  ensureHost();
  const profile = createProfile(settings);
  const env = serverEnvironment(profile, extraEnv);
  let server;
  const stop = () => {
    if (!running.delete(stop)) return;
    if (server) endGroup(server);
    fs.rmSync(profile.folder, { recursive: true, force: true, maxRetries: 5 });
  };
  running.add(stop);
  if (vsix) run(process.execPath, [...profile.args, '--install-extension', vsix], { env, stdio: 'pipe' });

  const args = [
    ...profile.args,
    '--bind-addr',
    '127.0.0.1:0',
    ...DISABLED,
    ...(settings['security.workspace.trust.enabled'] ? [] : ['--disable-workspace-trust']),
    ...(folder ? [folder] : []),
  ];
  server = spawn(process.execPath, args, { env, detached: true });
  let log = '';
  const origin = await new Promise((resolve, reject) => {
    const collect = (chunk) => {
      log += chunk;
      const address = /listening on (http:\/\/127\.0\.0\.1:\d+)\//.exec(log);
      if (address) resolve(address[1]);
    };
    server.stdout.on('data', collect);
    server.stderr.on('data', collect);
    server.once('exit', () => reject(new SetupError(`VS Code did not start:\n${log}`)));
  });
  return {
    url: (workspace, paths) => workbenchUrl(origin, workspace, paths),
    log: () => log,
    folder: profile.folder,
    stop,
  };
}
