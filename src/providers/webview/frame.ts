import { safeParse, summarize, type GenericSchema } from 'valibot';
import * as vscode from 'vscode';
import type { Host } from '../host';
import { pageHtml } from './page';

export interface FrameOptions<Incoming> {
  /** The folder under `src/webview/` whose `main.ts` runs in the page. */
  readonly name: string;
  readonly title: string;
  /** What the page may send. Anything else is logged and dropped. */
  readonly accepts: GenericSchema<unknown, Incoming>;
  /** Failures are reported. A hidden page is thrown away, so it should ask for its content whenever it starts. */
  readonly receive: (message: Incoming) => unknown;
  /** Folders whose files the page may load, beside its own code. */
  readonly roots?: readonly vscode.Uri[];
}

/** The host's end of a webview: its page, and typed messages in both directions. */
export class Frame<Incoming, Outgoing> implements vscode.Disposable {
  /** The built pages, and the icon font beside them. */
  private readonly code: vscode.Uri;
  private readonly listener: vscode.Disposable;
  private disposed = false;

  constructor(
    host: Host,
    private readonly webview: vscode.Webview,
    { name, title, accepts, receive, roots = [] }: FrameOptions<Incoming>,
  ) {
    this.code = vscode.Uri.joinPath(host.context.extensionUri, 'dist');
    this.allow(roots);
    this.listener = webview.onDidReceiveMessage(async (message: unknown) => {
      const checked = safeParse(accepts, message);
      if (!checked.success) return host.log.error(`${title} sent a malformed message: ${summarize(checked.issues)}`);
      try {
        await receive(checked.output);
      } catch (error) {
        host.report(error);
      }
    });
    webview.html = pageHtml({
      title,
      language: vscode.env.language,
      script: this.addressOf(vscode.Uri.joinPath(this.code, 'webview', `${name}.js`)),
      style: this.addressOf(vscode.Uri.joinPath(this.code, 'webview', `${name}.css`)),
      source: webview.cspSource,
      strings: vscode.l10n.bundle,
    });
  }

  /** JSON values and `Uint8Array`s. A `Buffer` must be wrapped in a plain `Uint8Array` first. */
  post(message: Outgoing): void {
    if (!this.disposed) void this.webview.postMessage(message);
  }

  /** Replaces the folders that the page may load from. A change reloads the page. */
  allow(roots: readonly vscode.Uri[]): void {
    this.webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [this.code, ...roots] };
  }

  addressOf(file: vscode.Uri): string {
    return this.webview.asWebviewUri(file).toString();
  }

  dispose(): void {
    this.disposed = true;
    this.listener.dispose();
  }
}
