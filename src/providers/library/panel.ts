import * as v from 'valibot';
import * as vscode from 'vscode';
import type { LibraryPanelMessage } from '../../webview/library/query';
import { isCancellation } from '../host/host';
import { WebviewHost } from '../webview/frame';
import { createSinglePanel } from '../webview/single-panel';
import type { Library } from './library';
import type { PanelName } from './register';

export interface PanelOptions<Topic, Incoming> {
  readonly name: PanelName;
  /** The page's folder under `src/webview/`. */
  readonly page: string;
  readonly title: string;
  readonly topics: v.GenericSchema<unknown, Topic>;
  readonly accepts: v.GenericSchema<unknown, Incoming>;
  readonly receive: (message: Incoming) => unknown;
}

const READY = v.object({ kind: v.literal('ready') });

/** A library webview with at most one tab. It shows a topic, such as a query or a folder, which the page remembers. */
export class LibraryPanel<Topic, Incoming, Answer extends object> {
  /** The topic that is sent to the page whenever it loads. */
  topic?: Topic;
  private open?: {
    readonly tab: vscode.WebviewPanel;
    readonly frame: WebviewHost<unknown, Answer | LibraryPanelMessage<Topic>>;
  };
  private work = new AbortController();

  constructor(
    private readonly library: Library,
    private readonly options: PanelOptions<Topic, Incoming>,
  ) {
    library.services.context.subscriptions.push(library.onDidChange(() => this.post({ kind: 'stale' })));
  }

  show(topic: Topic): void {
    const { name, title } = this.options;
    this.topic = topic;
    this.post({ kind: 'topic', topic });
    if (this.open) this.open.tab.reveal();
    else this.adopt(createSinglePanel(`tagline.library.${name}`, title, vscode.ViewColumn.Active));
  }

  /** Takes over a tab that VS Code has restored after a window reload. */
  restore(tab: vscode.WebviewPanel, state: unknown): void {
    const stored = v.safeParse(v.object({ topic: this.options.topics }), state);
    if (this.open || !stored.success) return void tab.dispose();
    this.topic = stored.output.topic;
    this.adopt(tab);
  }

  post(message: Answer | LibraryPanelMessage<Topic>): void {
    this.open?.frame.post(message);
  }

  /** Posts the result of `ask`, or its error. An `exclusive` request cancels earlier ones, as closing the tab does. */
  async answer(ask: (signal: AbortSignal) => Promise<Answer>, exclusive = false): Promise<void> {
    if (exclusive) this.cancel();
    const post = this.open?.frame.poster();
    try {
      const answer = await ask(this.work.signal);
      post?.(answer);
    } catch (error) {
      if (!isCancellation(error)) post?.({ kind: 'failure', message: (error as Error).message });
    }
  }

  private cancel(): void {
    this.work.abort();
    this.work = new AbortController();
  }

  private adopt(tab: vscode.WebviewPanel): void {
    const { page, title, accepts, receive } = this.options;
    const frame = new WebviewHost<unknown, Answer | LibraryPanelMessage<Topic>>(this.library.services, tab.webview, {
      name: page,
      title,
      accepts: v.union([READY, accepts]),
      receive: (message) =>
        v.is(READY, message)
          ? this.open?.frame.post({ kind: 'topic', topic: this.topic! })
          : receive(message as Incoming),
    });
    this.open = { tab, frame };
    tab.onDidDispose(() => {
      frame.dispose();
      this.cancel();
      this.open = undefined;
    });
  }
}
