import assert from 'node:assert/strict';
import { describe } from 'node:test';
import { eventually, fixture } from './harness/tools.mjs';
import { VSCode, withoutVSCode } from './harness/vscode.mjs';

// A comment, a long FIRST and many competing rules, each of which could push FOLLOW out of the hover.
const operators = `%token FIRST_KEYWORD SECOND_KEYWORD THIRD_KEYWORD FOURTH_KEYWORD FIFTH_KEYWORD SIXTH_KEYWORD SEVENTH_KEYWORD
%%
/* An expression.
   It has a comment
   of three lines. */
e: e '+' e
 | e '-' e
 | e '*' e
 | e '/' e
 | FIRST_KEYWORD | SECOND_KEYWORD | THIRD_KEYWORD | FOURTH_KEYWORD | FIFTH_KEYWORD | SIXTH_KEYWORD | SEVENTH_KEYWORD;
`;

// Three rules compete, on tokens whose names make each line of the message wrap.
const modifiers = `%token A_MODIFIER_WITH_A_LONG_NAME THE_NAME_OF_A_TYPE THE_NAME_OF_A_MEMBER
%%
member: field THE_NAME_OF_A_TYPE ';' | method THE_NAME_OF_A_TYPE '(' | modifier THE_NAME_OF_A_TYPE THE_NAME_OF_A_MEMBER | field;
field: modifier;
method: modifier;
modifier: A_MODIFIER_WITH_A_LONG_NAME;
`;

// The rule for variable always loses, and so has a second warning.
const loser = `%token NAME
%%
value: variable '.' | name '.' name;
variable: name;
name: NAME;
`;

describe('reading a conflict in VS Code', { skip: withoutVSCode }, () => {
  const code = VSCode.forSuite({
    files: { 'assignment.bnf': fixture('assignment.bnf'), 'statements.y': fixture('statements.y'), 'operators.y': operators, 'modifiers.y': modifiers, 'loser.y': loser },
  });
  const panel = (selector) => code.webview().locator(selector).first();
  const showsRule = (pattern) => code.shows(panel('.side:last-child .rule'), pattern);

  for (const [name, line, column, cause] of [
    ['statements.y', 17, 27, /dangling else/],
    ['assignment.bnf', 4, 6, /LALR\(1\) has no such/],
    ['modifiers.y', 4, 9, /lookahead: the parser rejects/],
    ['loser.y', 4, 12, /never uses this rule/],
    ['operators.y', 7, 4, /precedence/],
  ]) {
    code.it(`shows FIRST and FOLLOW without scrolling in ${name}`, async () => {
      await code.open(name);
      await eventually(async () => {
        const hover = await code.hover(line, column, new RegExp(`${cause.source}.*FOLLOW`, 's'));
        const [spare] = await hover.evaluateAll((frames) => frames.map((frame) => {
          const follow = [...frame.querySelectorAll('li')].find((item) => item.textContent.startsWith('FOLLOW'));
          return frame.getBoundingClientRect().bottom - follow.getBoundingClientRect().bottom;
        }));
        assert.ok(spare >= 0, `FOLLOW ends ${-spare} pixels below the hover`);
      });
    });
  }

  code.it('gives a conflict a few rows of the Problems panel', async () => {
    await code.open('statements.y');
    await code.command('Problems: Focus on Problems View');
    await code.page.locator('.markers-panel-container, .panel').getByPlaceholder(/Filter/).first().fill('statements.y');
    await code.shows(code.page.locator('.markers-panel .monaco-list-rows'), /dangling else/);
    assert.ok((await code.page.locator('.markers-panel .marker-message-line').count()) <= 4);
    await code.command('View: Toggle Panel Visibility');
  });

  code.it('colours a nonterminal unlike a call', async () => {
    const colours = (word) => code.editor.locator('.view-line > span > span', { hasText: new RegExp(`^\\s*${word}\\s*$`) })
      .evaluateAll((spans) => spans.map((span) => getComputedStyle(span).color));
    await code.goTo(18);
    await eventually(async () => {
      // Only the server colours the uses of a nonterminal; inlay hints name it too.
      const [call] = await colours('branch');
      const [declared, defined, used] = await colours('statement');
      assert.ok(call && used);
      assert.deepEqual([declared, used], [defined, defined]);
      assert.notEqual(defined, call);
    });
  });

  code.it('goes from the hover to the trees', async () => {
    await code.open('operators.y');
    const hover = await code.hover(8, 4, /Show in the explorer/);
    await hover.getByText('Show in the explorer').click();
    await showsRule(/e '\*' e •/);
  });

  code.it('goes there by a code action', async () => {
    await code.quickFix(7, 4, 'Show in the explorer');
    await showsRule(/e '-' e •/);
  });

  code.it('opens the explorer at the cursor', async () => {
    await code.goTo(9, 1);
    await code.command('lrls: Open Explorer');
    await showsRule(/e '\/' e •/);
    await code.goTo(10, 5);
    await code.command('lrls: Open Explorer');
    await code.shows(panel('.diagram[aria-current] h2'), /^e/);
  });

  code.it('shows the conflicts at a click on their count', async () => {
    for (const count of [code.conflicts, code.editor.locator('.codelens-decoration a', { hasText: '16 conflicts' })]) {
      await panel('#tab-overview').click();
      await panel('#tab-overview[aria-selected=true]').waitFor();
      await code.editor.click();
      await count.click();
      await code.shows(panel('.detail h2'), /shift\/reduce conflict/);
    }
  });

  code.it("shows the icon and the picture on the extension's page", async () => {
    await code.command('View: Close All Editor Groups');
    await code.command('View: Show Extensions');
    await code.page.locator('.extension-list-item', { hasText: 'lrls' }).first().click();
    const width = (image) => image.evaluate((element) => element.naturalWidth);
    await eventually(async () => assert.equal(await width(code.page.locator('.extension-editor img.icon')), 256));
    await eventually(async () => assert.ok((await width(panel('img[alt^="A dangling else"]'))) > 0));
  });
});
