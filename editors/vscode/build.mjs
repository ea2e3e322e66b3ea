// Bundles the extension and writes its TextMate grammars into dist/.
import { writeFile } from 'node:fs/promises';
import { build } from 'esbuild';
import { grammars } from './syntaxes/all.mjs';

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
for (const grammar of grammars) {
  await writeFile(`dist/${grammar.scopeName.replace('source.', '')}.tmLanguage.json`, JSON.stringify(grammar));
}
