import type { RenderRequest, Step } from '../../player/sound/passage';
import { Renderer } from '../../player/sound/render';

const renderer = new Renderer();

export function renderSound(request: RenderRequest): Promise<Step | undefined> {
  return renderer.step(request);
}
