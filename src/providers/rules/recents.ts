import type * as vscode from 'vscode';

const MOST = 20;

interface Stored {
  readonly version: 1;
  readonly texts: readonly string[];
}

/** Texts that were used lately, the latest first. */
export class Recents {
  constructor(
    private readonly memento: vscode.Memento,
    private readonly key: string,
  ) {}

  get all(): readonly string[] {
    const stored = this.memento.get<Stored>(this.key);
    return stored?.version === 1 ? stored.texts : [];
  }

  add(text: string): Thenable<void> {
    return this.store([...new Set([text, ...this.all])].slice(0, MOST));
  }

  remove(text: string): Thenable<void> {
    return this.store(this.all.filter((recent) => recent !== text));
  }

  private store(texts: readonly string[]): Thenable<void> {
    return this.memento.update(this.key, { version: 1, texts } satisfies Stored);
  }
}
