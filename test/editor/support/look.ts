import { launchBrowser } from './browser';
import type { Editor } from './editor';
import { startHost } from './host';
import { openEditor, type OpenEditor } from './open-editor';
import { until } from './until';

export type LookScript = (tools: { open: OpenEditor; until: typeof until }) => Promise<void>;

/** Runs a script against the editor outside any test, to take screenshots or try something out. */
export async function look(script: LookScript): Promise<void> {
  const { host, stop } = await startHost();
  const browser = await launchBrowser(host);
  let editor: Editor | undefined;
  try {
    await script({ open: async (options) => (editor = await openEditor(host, browser, options)), until });
  } catch (error) {
    if (editor) console.error(`Screenshot: ${await editor.screenshot(`look ${process.pid}`)}`);
    throw error;
  } finally {
    for (const line of editor?.log ?? []) console.error(`The window logged: ${line}`);
    await browser.close();
    await stop();
  }
}
