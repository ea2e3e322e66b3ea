import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { describe } from 'node:test';
import { eventually, fixture, repository } from './harness/tools.mjs';
import { VSCode, withoutVSCode } from './harness/vscode.mjs';

// Each file in testdata/typed is typed into an empty file of its name. To test a notation, add one.
const samples = fs.readdirSync(path.join(repository, 'editors/testdata/typed'));
const indentOf = (line) => /^\s*/.exec(line)[0];

describe('typing key by key', { skip: withoutVSCode }, () => {
  const empty = Object.fromEntries([...samples, 'names.y', 'block.y'].map((name) => [name, '']));
  const code = VSCode.forSuite({
    files: { ...empty, 'half.y': "%token NUMBER\n%%\nsum: NUMBER | sum '+' sum\n" },
    settings: { 'lrls.errorDelay': 3_600_000 },
  });

  async function open(name) {
    await code.open(name);
    // Until the highlighting has loaded, the editor cannot tell a string from code.
    await code.type('/* */');
    await code.editor.locator('.view-line span[class^=mtk]:not(.mtk1)').first().waitFor();
    await code.press('Control+a', 'Delete');
  }

  code.it('starts a new line on Enter, whatever is suggested', async () => {
    await open('names.y');
    await code.showsStatus(/not analysed/);
    await code.type('%token ID\n%%\nstmts: stmt');
    await code.suggests(/stmts/);
    await code.type('\n| stmts stmt');
    await code.suggests(/stmts/);
    await code.type('\n;');
    await code.saves('names.y', '%token ID\n%%\nstmts: stmt\n| stmts stmt\n;');
  });

  for (const name of samples) {
    code.it(`leaves ${name} as it was typed`, async () => {
      const text = fixture(`typed/${name}`).trimEnd();
      await open(name);
      let indent = '';
      for (const [i, line] of text.split('\n').entries()) {
        if (i > 0) {
          await code.type('\n');
        }
        // The typist counts on the editor to keep the indentation within a rule, and to drop it for the next.
        await code.type(line.startsWith(indent) ? line.slice(indent.length) : line);
        indent = indentOf(line);
        if (/\w$/.test(line)) {
          await code.press('Control+Space');
          await code.suggests(/^(?!Loading)\S/);
        }
      }
      await code.saves(name, text);
    });
  }

  code.it('lays out an action of several lines as C does', async () => {
    await open('block.y');
    await code.type('%%\nlist: item\n    {\nf();\ng();');
    await code.saves('block.y', '%%\nlist: item\n    {\n        f();\n        g();\n    }');
  });

  code.it('keeps the errors of a half-typed rule back, but no conflict', async () => {
    const errors = code.editor.locator('.squiggly-error');
    await code.open('half.y');
    await code.showsStatus(/1 conflict/);
    await code.press('Control+End');
    await code.page.evaluate(() => new MutationObserver(() => {
      window.flashed ||= document.querySelector('.squiggly-error') !== null;
    }).observe(document.body, { subtree: true, childList: true }));
    await code.type('| sum sum');
    await code.showsStatus(/4 conflicts/);
    await eventually(async () => assert.equal(await code.squiggles.count(), 2));
    await code.type(' NUM');
    await code.suggests(/NUMBER/);
    await code.showsStatus(/4 conflicts/);
    assert.equal(await code.page.evaluate(() => window.flashed), false);

    await code.press('Control+s');
    await errors.waitFor({ state: 'attached' });
    await code.showsStatus(/not analysed/);
  });
});
