import assert from 'node:assert/strict';
import { describe } from 'node:test';
import { eventually, fixture } from './harness/tools.mjs';
import { VSCode, withoutVSCode } from './harness/vscode.mjs';

const languages = {
  'lrama.y': 'Yacc',
  'racc.y': 'Racc',
  'sum.ry': 'Racc',
  'happy.y': 'Happy',
  'literate.ly': 'Literate Happy',
  'sum.jison': 'Jison',
  'sum.mly': 'Menhir or ocamlyacc',
};

describe("the other generators' files", { skip: withoutVSCode }, () => {
  const names = [...Object.keys(languages), 'song.ly'];
  const code = VSCode.forSuite({ files: Object.fromEntries(names.map((name) => [name, fixture(`generators/${name}`)])) });
  const showsLanguage = (language) => code.shows(code.page.locator('[id="status.editor.mode"]'), new RegExp(`^\\s*${language}\\s*$`));

  for (const [name, language] of Object.entries(languages)) {
    code.it(`shows the conflict of ${name}, as ${language}`, async () => {
      await code.open(name);
      await showsLanguage(language);
      await code.showsStatus(/1 conflict/);
      await eventually(async () => assert.equal(await code.squiggles.count(), 1));
    });
  }

  code.it('cures a conflict by precedence', async () => {
    await code.open('sum.mly');
    await code.quickFix(11, 6, '%left PLUS');
    await code.showsStatus(/no conflicts/);
  });

  code.it("leaves LilyPond's .ly alone", async () => {
    await code.open('song.ly');
    await showsLanguage('Plain Text');
    assert.equal(await code.squiggles.count(), 0);
  });
});
