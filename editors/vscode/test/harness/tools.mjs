// Finds the outside tools that tests need, and builds the product.
import { execFile } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { build } from 'esbuild';

export const run = promisify(execFile);
export const repository = path.resolve(import.meta.dirname, '../../../..');

/** How long to wait for anything, in milliseconds. Generous, since only a failing test waits it out. */
export const patience = Number(process.env.LRLS_PATIENCE ?? 90_000);

export function onPath(name) {
  return process.env.PATH.split(path.delimiter)
    .map((folder) => path.join(folder, name))
    .find((file) => fs.existsSync(file));
}

/** Returns a value for a test's "skip" option. With LRLS_REQUIRE_TOOLS=1, a missing tool is an error instead. */
export function skipUnless(found, tool) {
  if (!found && process.env.LRLS_REQUIRE_TOOLS === '1') {
    throw new Error(`${tool} is missing, and LRLS_REQUIRE_TOOLS is set`);
  }
  return !found && `needs ${tool}`;
}

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'lrls-')));
process.on('exit', () => fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 5 }));

/** Makes a folder that holds the given files and is removed when the process exits. */
export function temporaryFolder(files = {}) {
  const folder = fs.mkdtempSync(scratch + path.sep);
  writeFiles(folder, files);
  return folder;
}

/** Writes strings as they are, and other values as JSON. */
export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, typeof content === 'string' ? content : JSON.stringify(content));
  }
}

/** Imports a module of the extension that does not need VS Code. */
export async function importSource(name) {
  const outfile = path.join(temporaryFolder(), 'module.mjs');
  await build({ entryPoints: [path.join(repository, 'editors/vscode/src', name)], outfile, format: 'esm', logLevel: 'error' });
  return import(outfile);
}

export function fixture(name) {
  return fs.readFileSync(path.join(repository, 'editors/testdata', name), 'utf8');
}

/** Repeats a function until it stops throwing. */
export async function eventually(check) {
  const deadline = Date.now() + patience;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) {
        throw error;
      }
      await sleep(200);
    }
  }
}

let built;

/** Builds the release for this machine, once. Resolves to the paths of its .vsix, and of the binary among its archive's files. */
export function release() {
  built ??= buildRelease();
  return built;
}

async function buildRelease() {
  const folder = temporaryFolder();
  const platform = (await run('go', ['env', 'GOHOSTOS', 'GOHOSTARCH'])).stdout.trim().replace('\n', '/');
  const { stdout } = await run('bash', [path.join(repository, '.ci/release'), '-o', folder, platform]);
  const [archive, vsix] = stdout.trim().split('\n').slice(-2);
  await run('tar', ['-xzf', archive, '--strip-components=1'], { cwd: folder });
  return { vsix, binary: path.join(folder, 'lrls') };
}
