import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { beforeEach, describe, it } from 'node:test';
import { importSource, temporaryFolder } from './harness/tools.mjs';

const { findBinary } = await importSource('binary.ts');

describe('finding the program', () => {
  let home;
  const install = (name) => {
    const file = path.join(home, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, '', { mode: 0o700 });
    return file;
  };
  const find = (configured, trustedFolder) => findBinary({ configured, trustedFolder, bundledFolder: path.join(home, 'bundled') });

  beforeEach(() => {
    home = temporaryFolder();
    process.chdir(home);
    Object.assign(process.env, { HOME: home, PATH: `.:${home}/path`, GOBIN: '', GOPATH: `${home}/go` });
  });

  it('prefers the bundled one to PATH, and PATH to the folder of go install', () => {
    for (const name of ['go/bin/lrls', 'path/lrls', 'bundled/lrls']) {
      const program = install(name);
      assert.equal(find(''), program);
    }
  });

  it('says how to install it, and never looks in the current folder', () => {
    install('lrls');
    assert.throws(() => find(''), /not found.*go install/);
  });

  it('takes lrls.path as an absolute path, a path from home or a name on PATH', () => {
    install('bundled/lrls');
    const program = install('path/newer');
    for (const configured of [program, '~/path/newer', 'newer']) {
      assert.equal(find(configured), program);
    }
  });

  it('refuses a wrong lrls.path rather than run another program', () => {
    install('bundled/lrls');
    assert.throws(() => find(home), /not a program/);
  });

  it('takes a relative lrls.path only in a trusted workspace', () => {
    const program = install('tools/lrls');
    assert.equal(find('tools/lrls', home), program);
    assert.throws(() => find('tools/lrls'), /trusted/);
  });
});
