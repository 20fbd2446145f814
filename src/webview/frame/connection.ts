interface EditorApi {
  postMessage(message: unknown): void;
  getState(): unknown;
  setState(state: unknown): void;
}

declare function acquireVsCodeApi(): EditorApi;

export interface Connection<Outgoing, Incoming, State> {
  readonly post: (message: Outgoing) => void;
  readonly listen: (receive: (message: Incoming) => void) => void;
  /** What `remember` was given, even if the page has been hidden or the window reloaded since. */
  readonly remembered: () => Partial<State>;
  readonly remember: (state: Partial<State>) => void;
}

/** The page's end of a webview. Call it once. */
export function connect<Outgoing, Incoming, State extends object = object>(): Connection<Outgoing, Incoming, State> {
  const editor = acquireVsCodeApi();
  const remembered = (): Partial<State> => editor.getState() ?? {};
  return {
    post: (message) => editor.postMessage(message),
    listen: (receive) =>
      window.addEventListener('message', (event: MessageEvent<Incoming>) => {
        if (event.origin === window.origin) receive(event.data);
      }),
    remembered,
    remember: (state) => editor.setState({ ...remembered(), ...state }),
  };
}
