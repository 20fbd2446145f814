/** PDF.js is large, so it is a script of its own, which the preview loads when it first meets a PDF. */
import { getDocument } from 'unpdf/pdfjs';

const LONGER_SIDE = 2000;

export async function drawFirstPage(data: ArrayBuffer): Promise<Blob> {
  const task = getDocument({ data, isEvalSupported: false, useWasm: false, verbosity: 0 });
  try {
    const page = await (await task.promise).getPage(1);
    const { width, height } = page.getViewport({ scale: 1 });
    const viewport = page.getViewport({ scale: LONGER_SIDE / Math.max(width, height) });
    const canvas = document.createElement('canvas');
    canvas.width = Math.ceil(viewport.width);
    canvas.height = Math.ceil(viewport.height);
    await page.render({ canvas, viewport }).promise;
    // A browser shrinks a picture smoothly, and a canvas coarsely.
    return await new Promise((resolve, reject) =>
      canvas.toBlob((blob) => (blob ? resolve(blob) : reject(new Error('The page is empty.')))),
    );
  } finally {
    await task.destroy();
  }
}
