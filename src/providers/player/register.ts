import * as vscode from 'vscode';
import type { Services } from '../services';
import { contributes } from './manifest.json';
import type { startPlayer } from './start';

/** Nothing of the player is loaded or read until it is first used. */
export function registerPlayer(services: Services): void {
  let started: Promise<ReturnType<typeof startPlayer>> | undefined;
  const start = (): NonNullable<typeof started> =>
    (started ??= import('./start').then((module) => module.startPlayer(services)));
  for (const { command } of contributes.commands) {
    const name = command.replace('tagline.', '');
    services.command(command, async (given: unknown, selected: unknown) =>
      (await start()).commands[name]!(given, selected),
    );
  }
  const provider = { resolveWebviewView: async (view: vscode.WebviewView) => (await start()).view.attach(view) };
  services.context.subscriptions.push(
    vscode.window.registerWebviewViewProvider('tagline.player', provider, {
      webviewOptions: { retainContextWhenHidden: true },
    }),
  );
}
