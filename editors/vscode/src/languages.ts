import * as vscode from 'vscode';

/** The ids of the languages that hold a grammar, and so have a method, conflicts and an explorer. */
export const grammarLanguages = ['yacc', 'bnf', 'abnf', 'jflap'];

/** The ids of all the languages that the server is asked about. */
export const servedLanguages = [...grammarLanguages];

/** Resolves to the grammar at a URI, by default the active one. If it is none, tells the user so. */
export async function grammarAt(uri = vscode.window.activeTextEditor?.document.uri): Promise<vscode.TextDocument | undefined> {
  const document = uri && (await vscode.workspace.openTextDocument(uri));
  if (document && grammarLanguages.includes(document.languageId)) {
    return document;
  }
  void vscode.window.showInformationMessage('Open a grammar file first.');
  return undefined;
}
