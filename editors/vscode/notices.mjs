// Collects the licences of the libraries that a release holds, which ask to be passed on with each copy.
//
//   node notices.mjs go          those in the lrls program, for the platform in GOOS and GOARCH
//   node notices.mjs npm         those in dist/extension.js
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

/** @typedef {{ name: string, folder: string }} Library */

/** @param {...string} args */
function go(...args) {
  return execFileSync('go', args, { cwd: path.join(import.meta.dirname, '../..'), encoding: 'utf8' }).trim();
}

/** @returns {Library[]} */
function goLibraries() {
  const format = '{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}{{end}}{{end}}';
  const modules = new Set(go('list', '-deps', '-f', format, './cmd/lrls').split('\n').filter(Boolean));
  return [
    { name: `The Go standard library, ${go('env', 'GOVERSION')}`, folder: goLicenceFolder() },
    ...[...modules].sort().map((line) => {
      const [name = '', folder = ''] = line.split('\t');
      return { name, folder };
    }),
  ];
}

/** Some packagers take the licence out of GOROOT. The libraries vendored in it have the same one. */
function goLicenceFolder() {
  const root = go('env', 'GOROOT');
  return licenceFiles(root).length > 0 ? root : path.join(root, 'src/vendor/golang.org/x/text');
}

/** @returns {Library[]} */
function npmLibraries() {
  /** @type {string[]} */
  const inputs = JSON.parse(fs.readFileSync(path.join(import.meta.dirname, 'dist/inputs.json'), 'utf8'));
  const folders = new Set(inputs.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
  return [...folders].sort().map((relative) => {
    const folder = path.resolve(import.meta.dirname, relative);
    const { name, version } = JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'));
    return { name: `${name} ${version}`, folder };
  });
}

/** @param {string} folder */
function licenceFiles(folder) {
  return fs.readdirSync(folder).filter((name) => /^(licen[cs]e|copying|notice|patents|thirdpartynotices)([.-](?!go$|js$).*)?$/i.test(name));
}

/** @param {Library} library */
function notice({ name, folder }) {
  const texts = licenceFiles(folder).map((file) => fs.readFileSync(path.join(folder, file), 'utf8').trim());
  if (texts.length === 0) {
    throw new Error(`${name} has no licence file in ${folder}`);
  }
  return `${'='.repeat(79)}\n${name}\n\n${texts.join('\n\n')}\n\n`;
}

const libraries = { go: goLibraries, npm: npmLibraries }[process.argv[2] ?? ''];
if (!libraries) {
  throw new Error('usage: node notices.mjs go|npm');
}
process.stdout.write(libraries().map(notice).join(''));
