// Runs code-server on loopback, with a fresh profile and one extension.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import readline from 'node:readline';
import { run, skipUnless, temporaryFolder } from './tools.mjs';

const installation = process.env.LRLS_CODE_SERVER;

export const withoutCodeServer = skipUnless(installation, 'LRLS_CODE_SERVER, the folder that .ci/install-code-server prints');

const quietSettings = {
  'chat.commandCenter.enabled': false,
  // See VSCode.type.
  'editor.experimental.asyncTokenization': false,
  'editor.minimap.enabled': false,
  'extensions.autoCheckUpdates': false,
  'extensions.ignoreRecommendations': true,
  'files.autoSave': 'off',
  'git.enabled': false,
  'json.schemaDownload.enable': false,
  // Only the tests that ask for it may start clangd or gopls.
  'lrls.code.enabled': false,
  'security.workspace.trust.startupPrompt': 'never',
  'telemetry.telemetryLevel': 'off',
  'workbench.enableExperiments': false,
  'workbench.reduceMotion': 'on',
  'workbench.startupEditor': 'none',
};

// Signals would otherwise end the process without its "exit" handlers.
process.once('SIGINT', () => process.exit(130));
process.once('SIGTERM', () => process.exit(143));

/** Resolves to the server's URL and a function that stops it. */
export async function startCodeServer({ vsix, settings, trusted }) {
  const home = temporaryFolder({ 'User/settings.json': { ...quietSettings, ...settings } });
  // With only the system's folders on PATH, no lrls that a developer installed can be found.
  const env = { HOME: home, PATH: '/usr/bin:/bin', EXTENSIONS_GALLERY: '{}' };
  const command = [path.join(installation, 'out/node/entry.js'), '--user-data-dir', home];
  await run(process.execPath, [...command, '--install-extension', vsix], { env });

  command.push('--bind-addr=127.0.0.1:0', '--auth=none', '--disable-proxy', '--disable-telemetry', '--disable-update-check');
  if (trusted) {
    command.push('--disable-workspace-trust');
  }
  // In a process group of its own, so that its extension host and lrls end with it.
  const server = spawn(process.execPath, command, { env, detached: true, stdio: ['ignore', 'pipe', 'ignore'] });
  const exited = once(server, 'exit');
  const kill = () => {
    if (server.exitCode === null) {
      process.kill(-server.pid, 'SIGKILL');
    }
  };
  process.prependListener('exit', kill);

  const url = await listeningAddress(server.stdout);
  const stop = async () => {
    process.off('exit', kill);
    kill();
    await exited;
  };
  return { url, stop };
}

async function listeningAddress(output) {
  const lines = [];
  for await (const line of readline.createInterface({ input: output })) {
    const address = /listening on (http:\S+)/.exec(line);
    if (address) {
      output.resume();
      return new URL(address[1]);
    }
    lines.push(line);
  }
  throw new Error(`code-server did not start:\n${lines.join('\n')}`);
}
