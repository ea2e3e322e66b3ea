// The code in actions, with the real clangd and gopls.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { describe } from 'node:test';
import { eventually, fixture, onPath, skipUnless, temporaryFolder } from './harness/tools.mjs';
import { VSCode, withoutVSCode } from './harness/vscode.mjs';

const skip = withoutVSCode || skipUnless(onPath('clangd'), 'clangd') || skipUnless(onPath('gopls'), 'gopls');
const files = Object.fromEntries(['c/calc.y', 'c/tree.h', 'go/sum.y', 'go/tree.go', 'go/go.mod'].map((name) => [path.basename(name), fixture(`code/${name}`)]));

function script(text) {
  const file = path.join(temporaryFolder({ program: `#!/bin/sh\n${text}\n` }), 'program');
  fs.chmodSync(file, 0o700);
  return file;
}

const squiggles = (code, count) => eventually(async () => assert.equal(await code.squiggles.count(), count));

/** Types the mark after "$1" anew, and waits for the list that it opens. */
function completes(code, line, column, mark, member) {
  return eventually(async () => {
    await code.goTo(line, column + mark.length);
    await code.press(...[...mark].map(() => 'Backspace'));
    await code.type(mark);
    await code.page.locator('.suggest-widget .monaco-list-row', { hasText: member }).first().waitFor({ timeout: 10_000 });
  });
}

async function underlinesASlip(code, line, column, message) {
  await code.goTo(line, column);
  await code.type('x');
  await squiggles(code, 1);
  await code.hover(line, column, message);
  await code.goTo(line, column);
  await code.press('Delete');
  await squiggles(code, 0);
}

function jumps(code, line, column, file) {
  return eventually(async () => {
    await code.goTo(line, column);
    await code.press('F12');
    await code.page.locator('.tab.active', { hasText: file }).waitFor({ timeout: 10_000 });
  });
}

describe('the code in actions', { skip }, () => {
  // The editor has a bare environment, and gopls needs Go and its cache.
  const gopls = script(`HOME="${os.homedir()}" PATH="${process.env.PATH}" exec gopls "$@"`);
  const code = VSCode.forSuite({ files, settings: { 'lrls.code.enabled': true, 'lrls.code.clangd': onPath('clangd'), 'lrls.code.gopls': gopls } });

  code.it('completes a member in C', async () => {
    await code.open('calc.y');
    await code.showsStatus(/no conflicts/);
    await completes(code, 9, 35, '->', 'next');
    await completes(code, 8, 33, '.', 'imaginary');
  });
  code.it('underlines a misspelt member in C', () => underlinesASlip(code, 9, 38, /No member named 'wxeight'/));
  code.it('goes to a function in a header', () => jumps(code, 8, 23, 'tree.h'));

  code.it('completes a member in Go', async () => {
    await code.open('sum.y');
    await completes(code, 8, 31, '.', 'Next');
  });
  code.it('underlines a misspelt member in Go', () => underlinesASlip(code, 8, 33, /\$1\.Wxeight undefined/));
  code.it('goes to a function in a sibling file', () => jumps(code, 8, 23, 'tree.go'));
});

describe('code in an untrusted workspace', { skip: withoutVSCode }, () => {
  const clangd = script('touch "$0.ran"');
  const code = VSCode.forSuite({
    trusted: false,
    files: { ...files, '.vscode/settings.json': { 'lrls.trusted': true } },
    settings: { 'lrls.code.enabled': true, 'lrls.code.clangd': clangd },
  });

  code.it('starts no program', async () => {
    await code.open('calc.y');
    await code.shows(code.page.locator('.statusbar'), /Restricted Mode/);
    await code.hover(9, 34, /expr/);
    await code.hover(8, 32, /NUMBER/);
    assert.equal(fs.existsSync(`${clangd}.ran`), false);
  });
});
