import * as vscode from 'vscode';
import { grammarAt } from './languages';
import type { Server } from './server';
import { count, type Counts } from './status';

/** An entry in the answer to lrls/methods. */
interface Method {
  method: string;
  current: boolean;
}

type Item = Method & vscode.QuickPickItem;

/** Lets the user choose a grammar's method from a list with each one's conflicts, and writes it into the file. */
export async function chooseMethod(server: Server, uri?: vscode.Uri): Promise<void> {
  const document = await grammarAt(uri);
  if (!document) {
    return;
  }
  const methods = await server.ask<Method[]>('lrls/methods', document.uri);
  const picker = vscode.window.createQuickPick<Item>();
  picker.placeholder = 'The method that builds the table; your choice is written into the file';
  picker.keepScrollPosition = true;
  picker.items = methods.map((method) => ({ ...method, label: method.method, iconPath: new vscode.ThemeIcon(method.current ? 'check' : 'blank') }));
  picker.activeItems = picker.items.filter((item) => item.current);

  const counting = new vscode.CancellationTokenSource();
  void addCounts(picker, counting.token, (method) => server.ask<Counts>('lrls/counts', document.uri, { method }, counting.token));
  const choice = await choiceOf(picker);
  counting.cancel();
  picker.dispose();
  if (choice && !choice.current) {
    await vscode.commands.executeCommand('lrls.pickMethod', document.uri.toString(), choice.method);
  }
}

function choiceOf(picker: vscode.QuickPick<Item>): Promise<Item | undefined> {
  return new Promise((resolve) => {
    picker.onDidAccept(() => {
      resolve(picker.selectedItems[0]);
    });
    picker.onDidHide(() => {
      resolve(undefined);
    });
    picker.show();
  });
}

/** Fills in the counts one by one, since a strong method can take seconds on a large grammar. */
async function addCounts(picker: vscode.QuickPick<Item>, closed: vscode.CancellationToken, countsOf: (method: string) => Promise<Counts>): Promise<void> {
  picker.busy = true;
  for (const item of picker.items) {
    item.description = await countsOf(item.method).then(describe, (error: unknown) => (error instanceof Error ? error.message : String(error)));
    if (closed.isCancellationRequested) {
      return;
    }
    // Only a new list is drawn again, and it forgets where the user was.
    const active = picker.activeItems;
    picker.items = [...picker.items];
    picker.activeItems = active;
  }
  picker.busy = false;
}

function describe({ states, shiftReduce, reduceReduce }: Counts): string {
  return `${count(shiftReduce + reduceReduce, 'conflict')} · ${count(states, 'state')}`;
}
