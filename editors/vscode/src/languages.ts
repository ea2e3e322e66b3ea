import * as vscode from 'vscode';

/** The ids of the languages that hold a grammar, and so have a method, conflicts and an explorer. */
export const grammarLanguages = ['yacc', 'bnf', 'abnf', 'jflap'];

/** The ids of all the languages that the server is asked about. */
export const servedLanguages = [...grammarLanguages, 'lex'];

/** The files that were taken for lexers by their names alone. Each is let go once, so that the user has the last word. */
const mistaken = new Set<string>();

/** Makes plain text of a file such as LLVM's .ll, which the server has found to be no lexer. */
export function releaseIfNoLexer(uri: vscode.Uri, diagnostics: vscode.Diagnostic[]): void {
  const document = vscode.workspace.textDocuments.find((open) => open.uri.toString() === uri.toString());
  const isForeign = diagnostics.some(({ code }) => code === 'unsupported-dialect');
  if (isForeign && document?.languageId === 'lex' && !document.isDirty && !mistaken.has(uri.toString())) {
    mistaken.add(uri.toString());
    void vscode.languages.setTextDocumentLanguage(document, 'plaintext');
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
