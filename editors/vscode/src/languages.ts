// Which documents are served, and as what language. A name such as "parser.y" or "song.ly" does not settle it.
import * as vscode from 'vscode';

/** The ids that the extensions for OCaml give to .mly files. */
const ocamlLanguages = ['ocaml.menhir', 'menhir'];

/** The generators whose files may end in .y, and that have a language of the same id as their dialect. */
const ownLanguages = ['happy', 'jison', 'racc'];

/** The ids of the languages that hold a grammar, and so have a method, conflicts and an explorer. */
export const grammarLanguages = ['yacc', 'bnf', 'abnf', 'jflap', 'literate-happy', 'mly', ...ownLanguages, ...ocamlLanguages];

/** The ids of all the languages that the server is asked about. */
export const servedLanguages = [...grammarLanguages, 'lex'];

/** The open files that were given a language here. Each gets one once, so that the user has the last word. */
const given = new Set<string>();

function giveLanguage(document: vscode.TextDocument, language: string): void {
  if (!given.has(document.uri.toString())) {
    given.add(document.uri.toString());
    void vscode.languages.setTextDocumentLanguage(document, language);
  }
}

/** Forgets a file that was closed. A change of language closes it too, but opens it again at once. */
export function forgetLanguage({ uri }: vscode.TextDocument): void {
  setTimeout(() => {
    if (!openDocument(uri)) {
      given.delete(uri.toString());
    }
  });
}

function openDocument(uri: vscode.Uri): vscode.TextDocument | undefined {
  return vscode.workspace.textDocuments.find((open) => open.uri.toString() === uri.toString());
}

/** Takes a .mly file that no extension has claimed, and a .ly file that is Happy's and not LilyPond's. */
export function adopt(document: vscode.TextDocument): void {
  if (document.uri.path.endsWith('.mly') && document.languageId === 'plaintext') {
    giveLanguage(document, 'mly');
  } else if (document.uri.path.endsWith('.ly') && /^>\s*%(tokentype|name)\b/m.test(document.getText())) {
    giveLanguage(document, 'literate-happy');
  }
}

/** Gives a .y file the language of the generator that the server has found it to be for. */
export function followDialect(uri: vscode.Uri, dialect: string): void {
  const document = openDocument(uri);
  if (document?.languageId === 'yacc' && !document.isDirty && ownLanguages.includes(dialect)) {
    giveLanguage(document, dialect);
  }
}

/** Makes plain text of a file such as LLVM's .ll, which the server has found to be no lexer. */
export function releaseIfNoLexer(uri: vscode.Uri, diagnostics: vscode.Diagnostic[]): void {
  const document = openDocument(uri);
  const isForeign = diagnostics.some(({ code }) => code === 'unsupported-dialect');
  if (isForeign && document?.languageId === 'lex' && !document.isDirty) {
    giveLanguage(document, 'plaintext');
  }
}

/** Resolves to the grammar at a URI, by default the active one. If it is none, tells the user so. */
export async function grammarAt(uri = vscode.window.activeTextEditor?.document.uri): Promise<vscode.TextDocument | undefined> {
  const document = uri && (await vscode.workspace.openTextDocument(uri));
  if (document && grammarLanguages.includes(document.languageId)) {
    return document;
  }
  void vscode.window.showInformationMessage('Open a grammar file first.');
  return undefined;
}
