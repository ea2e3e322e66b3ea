import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import path from 'node:path';
import { after, before, describe, it } from 'node:test';
import { pathToFileURL } from 'node:url';
import { createMessageConnection } from 'vscode-jsonrpc/node';
import { openBrowser, withoutBrowser, withScreenshotOnFailure } from './harness/browser.mjs';
import { eventually, onPath, repository, run, skipUnless, temporaryFolder } from './harness/tools.mjs';

const powers = 'X -> X ^ X | n | [ List ]\nList -> List , X | X\n';

describe('the explorer in Chromium', { skip: withoutBrowser }, () => {
  const binary = path.join(temporaryFolder(), 'lrls');
  const complaints = [];
  let browser, page;

  before(async () => {
    await run('go', ['build', '-o', binary, './cmd/lrls'], { cwd: repository });
    ({ browser, page } = await openBrowser());
    page.on('pageerror', (error) => complaints.push(error.stack));
    page.on('console', (message) => complaints.push(message.text()));
  });
  after(() => browser?.close());

  // A breach of the content security policy is a complaint on the console.
  const test = (name, body, skip = false) => it(name, { skip }, () => withScreenshotOnFailure(page, name, async () => {
    await body();
    assert.deepEqual(complaints.splice(0), []);
  }));

  async function explore(text, ...flags) {
    const name = text.includes('%%') ? 'g.y' : 'g.bnf';
    const cwd = temporaryFolder({ [name]: text });
    await run(binary, ['explore', name, '-o', 'g.html', '--budget', '30s', ...flags], { cwd });
    await page.goto(pathToFileURL(path.join(cwd, 'g.html')).href);
  }

  const tab = (name) => page.getByRole('tab', { name }).click();
  const press = (name) => page.getByRole('button', { name }).first().click();
  const shows = (selector, pattern) => eventually(async () => assert.match(await page.locator(selector).first().innerText(), pattern));

  async function parse(input) {
    await tab('Parse');
    await page.getByLabel('Input').fill(input);
    await press('Last step');
  }

  test('shows classes and sets', async () => {
    await explore(powers);
    await press('LALR(1): no');
    await shows('main', /LALR\(1\): no; after X \^ X/);
    await shows('.listing', /List\s+no\s+n \[\s+\] ,/);
  });

  test('opens a conflict, shows two trees, and steps the second to acceptance', async () => {
    await tab('Conflicts');
    await shows('.explanation', /^Ambiguous/);
    await shows('.fix', /%(left|right) \^/);
    const marks = await page.locator('.side .tree .halo.marked').evaluateAll((halos) => halos.map((halo) => Number(halo.getAttribute('x'))));
    assert.equal(marks.length, 2);
    assert.ok(marks[0] > marks[1], 'shifting groups to the right, and reducing to the left');

    await page.getByRole('button', { name: 'Step through' }).last().click();
    await shows('.verdict', /conflict/);
    assert.ok(await page.getByRole('radio').last().isChecked());
    for (let i = 0; i < 5; i++) {
      await page.keyboard.press('ArrowRight');
    }
    await shows('.verdict', /Accepted with the right parse 2 2 1 2 1$/);
    await press('Previous step');
    await shows('.verdict', /^reduce/);
  });

  test('lists the steps with their stack and input', async () => {
    await parse('[ n ]');
    await shows('.history', /^1\t0\t\[ n \] \$end\tshift 3\n2\t0 \[ 3\tn \] \$end\tshift 2\n3\t0 \[ 3 n 2\t\] \$end\treduce X → n\n/);
    await parse('[ [ [ [ [ [ [ [ n ] ] ] ] ] ] ] ]');
    await page.getByLabel('Step', { exact: true }).fill('8');
    await shows('.history [aria-current]', /^9\t… (\[ 3 ){5}\[ 3\tn( \]){5} …\tshift/);
  });

  test('finds all trees, and explains a bad input', async () => {
    await parse('n^n^n^n^n');
    await shows('main', /all trees: 14\n/i);
    await parse('[ n n');
    await shows('.verdict', /Rejected at n\. Expected: \^ \] ,/);
    await page.getByLabel('Input').fill('n ^ N');
    await shows('p.complaint', /N is not a token; did you mean n\?/);
  });

  test('follows a transition, goes back, and searches', async () => {
    await page.getByRole('tab', { name: 'Overview' }).focus();
    await page.keyboard.press('3');
    await page.locator('.actions tr', { hasText: '[' }).getByRole('link').click();
    await shows('.detail', /^State 3\s+Shortest input\s+\[\s/);
    await page.goBack();
    await shows('.detail h2', /State \d/);
    await page.keyboard.press('/');
    await page.keyboard.type('List -> List , X');
    await shows('nav [role=status]', /^3 states/);
    await page.keyboard.press('Enter');
    await shows('.detail', /Shortest input\s+\[ n\s/);
  });

  test('opens a state from the graph', async () => {
    await press('State 2');
    await shows('.detail h2', /^State 2/);
  }, skipUnless(onPath('dot'), 'Graphviz'));

  test('leads from the table to a conflict, and from one diagram to another', async () => {
    await tab('Table');
    await page.getByLabel('Open this conflict').click();
    await shows('.detail h2', /shift\/reduce conflict on \^/);
    await tab('Diagrams');
    await page.locator('.railroad').getByRole('button', { name: 'List' }).click();
    await shows('.diagram[aria-current] h2', /List/);
  });

  test('says what precedence hides', async () => {
    await explore("%left '-'\n%%\ne: e '-' e | 'n';");
    await parse('n - n - n');
    await shows('main', /all trees: 1\n.*Precedence removed actions in 1 place/is);
    await tab('Table');
    await shows('.grid .settled', /^r1 s$/);
  });

  test('drives a table with two tokens of lookahead', async () => {
    await explore('S -> P x y | Q x z\nP -> w\nQ -> w\n', '--method', 'lalr2');
    await parse('w x z');
    await shows('.verdict', /right parse 4 2$/);
  });

  test('survives a cycle', async () => {
    await explore('S -> S S | a | ε\n');
    await parse('a a');
    await shows('main', /infinitely many/);
  });

  test('keeps the text of a grammar as text', async () => {
    const [script, image] = ['"</script><!--"', '"<img src=x onerror=alert(1)>"'];
    await explore(`%%\n__proto__: __proto__ ${script} __proto__ | ${image};`);
    for (const name of ['Overview', 'Conflicts', 'Automaton', 'Table', 'Parse', 'Diagrams']) {
      await tab(name);
      await eventually(async () => assert.ok((await page.locator('main').textContent()).includes(image), name));
      assert.equal(await page.locator('img').count(), 0);
    }
    await parse(`${image} ${script} ${image}`);
    await shows('.verdict', /Accepted/);
  });

  test('follows the edits of any editor', async () => {
    const server = spawn(binary, ['serve'], { stdio: ['pipe', 'pipe', 'ignore'] });
    const editor = createMessageConnection(server.stdout, server.stdin);
    const uri = 'file:///work%20in%20progress/g.bnf';
    const edit = (version, text) => editor.sendNotification('textDocument/didChange', { textDocument: { uri, version }, contentChanges: [{ text }] });
    try {
      editor.onRequest('window/showDocument', (params) => page.goto(params.uri).then(() => ({ success: true })));
      editor.listen();
      await editor.sendRequest('initialize', { capabilities: { window: { showDocument: { support: true } } } });
      await editor.sendNotification('textDocument/didOpen', { textDocument: { uri, languageId: 'bnf', version: 1, text: powers } });
      await editor.sendRequest('workspace/executeCommand', { command: 'lrls.openExplorerInBrowser', arguments: [uri] });
      await tab('Conflicts');
      await edit(2, `${powers}X -> X ! X\n`);
      await shows('.entry', /new/);
      await edit(3, '');
      await shows('.banner', /last version.*empty/s);
      await page.goto('about:blank');
    } finally {
      editor.dispose();
      server.kill();
    }
  });
});
