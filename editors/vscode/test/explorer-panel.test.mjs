import assert from 'node:assert/strict';
import { describe } from 'node:test';
import { eventually } from './harness/tools.mjs';
import { VSCode, withoutVSCode } from './harness/vscode.mjs';

describe('the explorer panel in VS Code', { skip: withoutVSCode }, () => {
  const code = VSCode.forSuite({ files: { 'sum.bnf': 'Sum -> Sum + Term | Term\nTerm -> n\n' } });
  const panel = (selector) => code.webview().locator(selector).first();

  code.it('opens beside the grammar', async () => {
    await code.open('sum.bnf');
    await code.showsStatus(/no conflicts/);
    await code.command('lrls: Open Explorer');
    await panel('#tab-conflicts').click();
    await code.shows(panel('main'), /No conflicts under SLR\(1\)/);
  });

  code.it('follows an edit', async () => {
    await code.editor.click();
    await code.press('Control+End');
    await code.type('Term -> Term ^ Term');
    await code.shows(panel('.detail'), /shift\/reduce conflict on \^.*new.*Ambiguous/s);
    assert.equal(await code.webview().locator('.side .tree').count(), 2);
  });

  code.it('reveals a rule and a symbol', async () => {
    const cursorLine = code.editor.locator('.active-line-number');
    await panel('.side footer .token').click();
    await code.shows(cursorLine, /^2$/);
    await panel('.side .rule > button').click();
    await code.shows(cursorLine, /^3$/);
  });

  code.it('applies a fix', async () => {
    await panel('.fix .action').click();
    await code.shows(panel('main'), /No conflicts/);
    await eventually(async () => assert.match(await code.text(), /%(left|right) \^/));
  });
});
