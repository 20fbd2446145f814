import * as vscode from 'vscode';

/**
 * Opens a panel of which there is only one. After a reload, VS Code hands over a restored tab only once it is shown, so a
 * tab in the background is closed in favour of the new one.
 */
export function createSinglePanel(...given: Parameters<typeof vscode.window.createWebviewPanel>): vscode.WebviewPanel {
  const { tabGroups } = vscode.window;
  const isOfType = ({ input }: vscode.Tab): boolean =>
    input instanceof vscode.TabInputWebview && input.viewType.endsWith(given[0]);
  const restored = tabGroups.all.flatMap(({ tabs }) => tabs.filter((tab) => !tab.isActive && isOfType(tab)));
  if (restored.length > 0) tabGroups.close(restored, true).then(undefined, () => undefined);
  return vscode.window.createWebviewPanel(...given);
}
