import assert from 'node:assert/strict';
import { describe } from 'node:test';
import { eventually, fixture } from './harness/tools.mjs';
import { VSCode, withoutVSCode } from './harness/vscode.mjs';

describe('a grammar with its lexer', { skip: withoutVSCode }, () => {
  const [grammar, lexer] = [fixture('pair/calc.y'), fixture('pair/calc.l')];
  const code = VSCode.forSuite({
    files: { 'calc.y': grammar, 'calc.l': lexer, 'module.ll': '; ModuleID = "m"\ndefine i32 @main() {\n  ret i32 0\n}\n' },
    settings: { 'lrls.errorDelay': 0, 'lrls.code.enabled': false, 'files.refactoring.autoSave': false },
  });
  const squiggles = (count) => eventually(async () => assert.equal(await code.squiggles.count(), count));
  const isOpen = (name) => code.editor.and(code.page.locator(`[data-uri$="/${name}"]`)).waitFor();
  const mended = lexer.replace(/(.*return NAME;\n)(.*return ELSE;\n)/, '$2$1');

  code.it('names the rule that hides a keyword, and moves the keyword up', async () => {
    await code.open('calc.l');
    await code.shows(code.page.locator('[id="status.editor.mode"]'), /Lex/);
    await squiggles(1);
    await code.hover(9, 3, /never match.*\[a-z\]\+/s);
    await code.quickFix(9, 3, 'Move');
    await squiggles(0);
  });

  code.it('shows what a pattern matches and returns', () => code.hover(10, 8, /Matches.*\d.*Returns.*NUMBER/s));

  code.it('goes from a token to the grammar, whose example is text of the unsaved lexer', async () => {
    await code.goTo(7, 21);
    await code.press('F12');
    await isOpen('calc.y');
    await code.hover(6, 24, /if ?\(.*• ?else/);
  });

  code.it('renames a token in both files', async () => {
    await code.goTo(2, 18);
    await code.press('F2');
    await code.page.locator('.rename-input').fill('INTEGER');
    await code.press('Enter');
    await eventually(async () => assert.match(await code.text(), /INTEGER/));
    await code.saves('calc.y', grammar.replaceAll('NUMBER', 'INTEGER'));
    await code.open('calc.l');
    await code.saves('calc.l', mended.replaceAll('NUMBER', 'INTEGER'));
  });

  code.it("completes the grammar's tokens, and underlines one until the grammar has it", async () => {
    await code.goTo(10, 1);
    await code.type('"@" return INT');
    await code.suggests(/INTEGER/);
    await code.type('O;\n');
    await squiggles(1);
    await code.open('calc.y');
    await code.goTo(3, 1);
    await code.type('%token INTO\n');
    await code.open('calc.l');
    await squiggles(0);
  });

  code.it("lets go of LLVM's .ll", async () => {
    await code.open('module.ll');
    await code.shows(code.page.locator('[id="status.editor.mode"]'), /Plain Text/);
  });
});
