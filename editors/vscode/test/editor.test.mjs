import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { describe } from 'node:test';
import { eventually, fixture, release, temporaryFolder } from './harness/tools.mjs';
import { VSCode, withoutVSCode } from './harness/vscode.mjs';

const assignment = fixture('assignment.bnf');
const squiggles = (code, count) => eventually(async () => assert.equal(await code.squiggles.count(), count));

describe('the released .vsix, with no lrls on PATH', { skip: withoutVSCode }, () => {
  const code = VSCode.forSuite({
    files: { 'assignment.bnf': assignment, 'methods.bnf': assignment, 'statements.y': fixture('statements.y') },
  });

  code.it('underlines a conflict and shows its example', async () => {
    await code.open('assignment.bnf');
    await squiggles(code, 1);
    await code.hover(4, 6, /shift\/reduce.*a • = a/);
    await code.showsStatus(/SLR\(1\) · 10 states · 1 conflict/);
  });

  code.it('shows FIRST and FOLLOW', () => code.hover(2, 6, /FIRST.*FOLLOW/s));

  code.it('goes to a definition', async () => {
    await code.goTo(2, 6);
    await code.press('F12');
    await code.shows(code.page.locator('[id="status.editor.selection"]'), /Ln 3, Col 1\b/);
  });

  code.it('switches to LALR(1), and the squiggle goes', async () => {
    await code.quickFix(4, 6, 'Switch to LALR(1)');
    await code.showsStatus(/LALR\(1\) · 10 states · no conflicts/);
    await squiggles(code, 0);
    assert.match(await code.text(), /lrls: method=lalr1/);
  });

  code.it('underlines a conflict as it is typed', async () => {
    await code.press('Control+End');
    await code.type('S -> S + S');
    await code.showsStatus(/1 conflict/);
    await squiggles(code, 1);
    await code.hover(6, 6, /shift\/reduce.*• \+/);
  });

  code.it('renames a symbol', async () => {
    await code.open('statements.y');
    await code.showsStatus(/LALR\(1\) · \d+ states · 1 conflict/);
    await code.goTo(22, 1);
    await code.press('F2');
    await code.page.locator('.rename-input').fill('term');
    await code.press('Enter');
    await eventually(async () => assert.doesNotMatch(await code.text(), /expression/));
    assert.match(await code.text(), /%type <node> statement term\n.*\| term '\+' term/s);
  });

  code.it('completes a symbol, with its type', async () => {
    await code.goTo(24, 5);
    await code.type('| NUM');
    await code.press('Control+Space');
    await code.shows(code.page.locator('.suggest-widget .monaco-list-row.focused'), /NUMBER.*number/s);
    await code.press('Tab');
    await eventually(async () => assert.match(await code.text(), /\| NUMBER;/));
  });

  code.it('follows a change of settings', async () => {
    await code.open('methods.bnf');
    await code.showsStatus(/SLR\(1\)/);
    code.configure({ 'lrls.method': 'lr1' });
    await code.showsStatus(/\bLR\(1\) · 14 states/);
  });

  code.it('picks a method from the status bar', async () => {
    await code.status.click();
    await code.shows(code.choices, /SLR\(1\)\s*1 conflict · 10 states\s+LALR\(1\)\s*no conflicts/);
    await code.pick(/^SLR\(1\)/);
    await code.showsStatus(/SLR\(1\) · 10 states · 1 conflict/);
  });

  code.it('has the same list in the palette', async () => {
    await code.command('lrls: Pick Method');
    await code.shows(code.page.locator('.quick-input-list .monaco-list-row.focused'), /^SLR\(1\)\s*1 conflict/);
    await code.press('Escape');
  });

  code.it('says how to mend a wrong lrls.path, and runs a right one', async () => {
    code.configure({ 'lrls.path': './missing' });
    await code.shows(code.page.locator('.notifications-toasts'), /"\.\/missing", which is not a program/);
    await squiggles(code, 0);
    code.configure({ 'lrls.path': (await release()).binary });
    await squiggles(code, 1);
  });

  code.it('restarts the server and shows its log', async () => {
    await code.command('lrls: Show Log');
    await code.command('View: Clear Output');
    const log = code.page.locator('.output-view .view-lines');
    await code.shows(log, /^\s*$/);
    await code.command('lrls: Restart Server');
    await code.shows(log, /Starting\s\S+lrls/);
    await code.showsStatus(/1 conflict/);
  });
});

describe('an untrusted workspace', { skip: withoutVSCode }, () => {
  const elsewhere = temporaryFolder({ lrls: '#!/bin/sh\ntouch "$0.ran"\n' });
  const program = path.join(elsewhere, 'lrls');
  fs.chmodSync(program, 0o700);
  const code = VSCode.forSuite({
    trusted: false,
    files: { 'assignment.bnf': assignment, '.vscode/settings.json': { 'lrls.path': program } },
  });

  code.it('is analysed by the bundled program, not by the one that it names', async () => {
    await code.open('assignment.bnf');
    await code.shows(code.page.locator('.statusbar'), /Restricted Mode/);
    await squiggles(code, 1);
    assert.equal(fs.existsSync(`${program}.ran`), false);
  });
});

describe('ABNF and JFLAP', { skip: withoutVSCode }, () => {
  const production = (right) => `<production><left>S</left><right>${right}</right></production>`;
  const code = VSCode.forSuite({
    files: {
      'number.abnf': 'number = 1*DIGIT [ "." 1*DIGIT ] ; a comment\n',
      'sum.jff': `<?xml version="1.0"?><structure><type>grammar</type>\n${production('S+S')}\n${production('a')}\n</structure>\n`,
    },
  });

  code.it('sees a conflict between a string and a core rule as it is typed', async () => {
    await code.open('number.abnf');
    await code.showsStatus(/no conflicts/);
    await code.press('Control+End');
    await code.type('number =/ "0"');
    await code.showsStatus(/1 conflict/);
    await code.press('Control+/');
    await code.showsStatus(/no conflicts/);
  });

  code.it("analyses JFLAP's file", async () => {
    await code.open('sum.jff');
    await code.showsStatus(/1 conflict/);
    await squiggles(code, 1);
  });
});
