import * as fs from 'node:fs';
import * as os from 'node:os';
import * as path from 'node:path';

/** Where the program may be. */
export interface Search {
  /** The value of lrls.path. */
  configured: string;
  /** The extension's own folder of programs. */
  bundledFolder: string;
  /** What a relative lrls.path starts from; undefined unless the workspace is trusted. */
  trustedFolder: string | undefined;
}

const suffix = process.platform === 'win32' ? '.exe' : '';
const howToInstall =
  'Install the .vsix for your platform, which includes it, or run "go install ./cmd/lrls" in a clone of the lrls repository.';

/** Returns the absolute path of the lrls program, or throws an error that says how to get one. */
export function findBinary(search: Search): string {
  if (search.configured === '') {
    const found = firstProgram([search.bundledFolder, ...programFolders()], 'lrls');
    if (found === undefined) {
      throw new Error(`The lrls program was not found. ${howToInstall} If you have it already, set lrls.path.`);
    }
    return found;
  }
  const name = search.configured.replace(/^~(?=[/\\])/, () => os.homedir());
  const found = firstProgram(foldersFor(name, search.trustedFolder), name);
  if (found === undefined) {
    throw new Error(`lrls.path is "${search.configured}", which is not a program. Correct or clear the setting. ${howToInstall}`);
  }
  return found;
}

function foldersFor(name: string, trustedFolder: string | undefined): string[] {
  if (path.isAbsolute(name)) {
    return [path.dirname(name)];
  }
  if (path.basename(name) === name) {
    return programFolders();
  }
  if (trustedFolder === undefined) {
    throw new Error(`lrls.path is "${name}", and a relative path needs a trusted workspace folder. Use an absolute path.`);
  }
  return [trustedFolder];
}

/**
 * Lists PATH and then the folders of "go install", which an editor started from a desktop often lacks.
 * Relative entries are left out, because they could lead into an untrusted workspace.
 */
function programFolders(): string[] {
  const { PATH = '', GOBIN = '', GOPATH = path.join(os.homedir(), 'go') } = process.env;
  const goFolders = GOPATH.split(path.delimiter).map((root) => path.join(root, 'bin'));
  return [...PATH.split(path.delimiter), GOBIN, ...goFolders].filter((folder) => path.isAbsolute(folder));
}

function firstProgram(folders: string[], name: string): string | undefined {
  return folders.flatMap((folder) => [path.resolve(folder, name + suffix), path.resolve(folder, name)]).find(isProgram);
}

function isProgram(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}
