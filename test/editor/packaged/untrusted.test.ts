import { Preview } from '../support/preview.js';
import { useEditor } from './session.js';

describe('an untrusted workspace', () => {
  const current = useEditor({ trusted: false });

  it('has findings and the preview', async () => {
    const editor = current();
    await editor.page.locator('.statusbar', { hasText: 'Restricted Mode' }).waitFor();
    const preview = await Preview.open(editor, 'missing-document.wfn');
    await editor.underlines('发票');
    await preview.marks('.error', '归档');
  });
});
