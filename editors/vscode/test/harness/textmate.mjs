// Highlights text with VS Code's own engine and its grammars for the action languages.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { grammars } from '../../syntaxes/all.mjs';

const builtIn = {
  'text.xml': 'xml/syntaxes/xml.tmLanguage.json',
  'source.c': 'cpp/syntaxes/c.tmLanguage.json',
  'source.cpp': 'cpp/syntaxes/cpp.tmLanguage.json',
  'source.go': 'go/syntaxes/go.tmLanguage.json',
  'source.java': 'java/syntaxes/java.tmLanguage.json',
  'source.js': 'javascript/syntaxes/JavaScript.tmLanguage.json',
  'source.ruby': 'ruby/syntaxes/ruby.tmLanguage.json',
};

await oniguruma.loadWASM(fs.readFileSync(createRequire(import.meta.url).resolve('vscode-oniguruma/release/onig.wasm')));

const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  async loadGrammar(scope) {
    if (scope in builtIn) {
      return JSON.parse(fs.readFileSync(path.join(process.env.LRLS_CODE_SERVER, 'lib/vscode/extensions', builtIn[scope])));
    }
    // The engine numbers rule objects in place, so they must not be shared.
    return JSON.parse(JSON.stringify(grammars.find((grammar) => grammar.scopeName === scope) ?? null));
  },
});

/** Resolves to the tokens of a text, each with its line from 1, its trimmed text and its scopes in one string. */
export async function highlight(language, text) {
  const grammar = await registry.loadGrammar(`source.${language}`);
  let state = textmate.INITIAL;
  return text.split('\n').flatMap((line, i) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens.map((token) => ({
      line: i + 1,
      text: line.slice(token.startIndex, token.endIndex).trim(),
      scopes: token.scopes.slice(1).join(' '),
    }));
  });
}
