import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { describe, it } from 'node:test';
import { onPath, release, repository, run, skipUnless } from './harness/tools.mjs';

const manifest = JSON.parse(fs.readFileSync(path.join(repository, 'editors/vscode/package.json')));

it('keeps Enter from taking a suggestion in every language of the extension', () => {
  for (const { id } of manifest.contributes.languages) {
    assert.equal(manifest.contributes.configurationDefaults[`[${id}]`]?.['editor.acceptSuggestionOnEnter'], 'off', id);
  }
});

it('sets no default for a language with a dot in its id, after which VS Code drops the other defaults', () => {
  assert.deepEqual(Object.keys(manifest.contributes.configurationDefaults).filter((key) => /^\[.*\./.test(key)), []);
});

describe('the notices of a release', { skip: skipUnless(onPath('unzip'), 'unzip') }, () => {
  const packed = async () => (await run('unzip', ['-p', (await release()).vsix, 'extension/NOTICES.txt'])).stdout;

  it('name every module that the program says it holds', async () => {
    const { binary } = await release();
    const modules = [...(await run('go', ['version', '-m', binary])).stdout.matchAll(/^\tdep\t(\S+)\t(\S+)/gm)];
    assert.notEqual(modules.length, 0);
    for (const notices of [await packed(), fs.readFileSync(path.join(path.dirname(binary), 'NOTICES.txt'), 'utf8')]) {
      assert.match(notices, /The Go standard library.*\n\nCopyright/);
      for (const [, name, version] of modules) {
        assert.ok(notices.includes(`\n${name} ${version}\n`), name);
      }
    }
  });

  it('name the npm packages in the bundle, and no tool', async () => {
    const notices = await packed();
    assert.match(notices, /^vscode-languageclient [\d.]+\n\nCopyright/m);
    assert.match(notices, /^vscode-jsonrpc /m);
    assert.doesNotMatch(notices, /^esbuild /m);
  });
});
