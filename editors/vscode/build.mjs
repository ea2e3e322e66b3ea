// Bundles the extension and writes its TextMate grammars into dist/.
import { writeFile } from 'node:fs/promises';
import { build } from 'esbuild';
import { abnf } from './syntaxes/abnf.mjs';
import { bnf } from './syntaxes/bnf.mjs';
import { jflap } from './syntaxes/jflap.mjs';
import { lex } from './syntaxes/lex.mjs';
import { yacc } from './syntaxes/yacc.mjs';

const { metafile } = await build({
  entryPoints: ['src/extension.ts'],
  outfile: 'dist/extension.js',
  bundle: true,
  minify: true,
  platform: 'node',
  target: 'node20',
  external: ['vscode'],
  metafile: true,
});
// notices.mjs finds the bundled libraries by this list.
await writeFile('dist/inputs.json', JSON.stringify(Object.keys(metafile.inputs)));
await writeFile('dist/abnf.tmLanguage.json', JSON.stringify(abnf));
await writeFile('dist/jflap.tmLanguage.json', JSON.stringify(jflap));
await writeFile('dist/bnf.tmLanguage.json', JSON.stringify(bnf));
await writeFile('dist/lex.tmLanguage.json', JSON.stringify(lex));
await writeFile('dist/yacc.tmLanguage.json', JSON.stringify(yacc));
