// Takes the pictures in docs/images again, in real VS Code, and draws the icon: "npm run pictures".
import fs from 'node:fs';
import path from 'node:path';
import { openBrowser } from './harness/browser.mjs';
import { fixture, repository } from './harness/tools.mjs';
import { VSCode } from './harness/vscode.mjs';

const statements = `/* A small language of statements. */
%token IF THEN ELSE WHILE DO
%token NAME NUMBER

%%

program
  : %empty
  | program stmt ';'
  ;

stmt
  : NAME '=' expr
  | IF expr THEN stmt
  | IF expr THEN stmt ELSE stmt
  | WHILE expr DO stmt
  ;

expr
  : expr '+' expr
  | '(' expr ')'
  | NAME
  | NUMBER
  ;
`;

async function drawIcon() {
  const images = path.join(repository, 'editors/vscode/images');
  const { browser, page } = await openBrowser({ viewport: { width: 256, height: 256 } });
  await page.setContent(`<body style="margin: 0">${fs.readFileSync(path.join(images, 'icon.svg'), 'utf8')}`);
  await page.screenshot({ path: path.join(images, 'icon.png'), omitBackground: true });
  await browser.close();
}

async function takePictures(code) {
  const take = (name, options) => code.page.screenshot({ path: path.join(repository, 'docs/images', name), ...options });
  await code.command('View: Toggle Primary Side Bar Visibility');
  await code.command('Problems: Focus on Problems View');

  for (const [picture, name, line, column, cause] of [
    ['conflict.png', 'if.y', 5, 21, /dangling else.*FOLLOW/s],
    ['sets.png', 'assignment.bnf', 4, 6, /LALR\(1\) has no such.*FOLLOW/s],
  ]) {
    await code.command('View: Close All Editors');
    await code.open(name);
    await code.editor.locator('.codelens-decoration a', { hasText: 'conflict' }).waitFor();
    await code.shows(await code.hover(line, column, cause), /Quick Fix/);
    await take(picture);
  }

  await code.command('View: Toggle Panel Visibility');
  await code.page.setViewportSize({ width: 1000, height: 640 });
  await code.command('lrls: Pick Method');
  await code.shows(code.choices, /LR\(1\).*14 states.*LR\(2\).*states/s);
  await take('methods.png', { clip: { x: 0, y: 0, width: 1000, height: 320 } });

  await code.command('View: Close All Editors');
  await code.open('calc.y');
  await code.hover(11, 8, /rejects/);
  await code.press('Escape', 'Control+.');
  await code.shows(code.page.locator('.action-widget'), /left-recursive/);
  await take('fixes.png', { clip: { x: 0, y: 0, width: 1000, height: 520 } });

  await code.page.setViewportSize({ width: 1500, height: 820 });
  await code.command('View: Close All Editors');
  await code.open('statements.y');
  await code.quickFix(14, 5, 'Show in the explorer');
  await code.shows(code.webview().locator('.detail'), /dangling else.*Apply/s);
  const sash = await code.page.locator('.editor .monaco-sash.vertical:not(.disabled)').first().boundingBox();
  await code.page.mouse.move(sash.x + sash.width / 2, sash.y + 300);
  await code.page.mouse.down();
  await code.page.mouse.move(400, sash.y + 300, { steps: 4 });
  await code.page.mouse.up();
  await code.page.mouse.move(200, 700);
  await code.goTo(14, 5);
  await take('explorer.png');
}

await drawIcon();
const code = new VSCode();
try {
  await code.start({
    files: {
      'if.y': fs.readFileSync(path.join(repository, 'testdata/if.y'), 'utf8'),
      'assignment.bnf': fixture('assignment.bnf'),
      'statements.y': statements,
      'calc.y': fixture('../../testdata/tutorial/calc.y'),
      'calc.l': fixture('../../testdata/tutorial/calc.l'),
    },
    settings: {
      'breadcrumbs.enabled': false,
      'editor.lightbulb.enabled': 'off',
      'window.commandCenter': false,
      'workbench.activityBar.location': 'hidden',
      'workbench.colorTheme': 'Default Dark Modern',
      'workbench.layoutControl.enabled': false,
    },
    page: { viewport: { width: 1000, height: 680 } },
  });
  await takePictures(code);
} finally {
  await code.stop();
}
