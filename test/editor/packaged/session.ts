import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Editor } from '../support/editor.js';

/** One editor for the tests of a suite, with nothing open when each begins. A failure leaves a screenshot. */
export function useEditor(options?: Parameters<typeof Editor.start>[0]): () => Editor {
  let editor: Editor | undefined;
  beforeEach(async () => {
    editor ??= await Editor.start(options);
  });
  const stop = async () => {
    await editor?.stop();
    editor = undefined;
  };
  afterEach(async function () {
    if (this.currentTest?.state === 'passed') return editor?.reset().catch(stop);
    const path = join(tmpdir(), `wfn-failed-${this.currentTest?.title.replace(/\W+/g, '-').slice(0, 60)}.png`);
    await editor?.page.screenshot({ path }).then(() => console.log(`      ${path}`), console.error);
    // The next test gets a new one, so that one failure does not cause the next.
    await stop();
  });
  after(stop);
  return () => editor!;
}
