import type { FactName, FactSheet } from '../../tagging/sheet';
import { element, fill } from '../frame/dom';
import { t } from '../frame/strings';
import { DetailSection } from './detail-section';

const LABELS: Readonly<Record<FactName, string>> = {
  format: t('Format'),
  length: t('Length'),
  bitrate: t('Bit Rate'),
  sampleRate: t('Sample Rate'),
  depth: t('Bit Depth'),
  channels: t('Channels'),
  pixels: t('Pixels'),
  tags: t('Tags'),
  size: t('Size'),
};

export class FactSection extends DetailSection {
  constructor() {
    super('facts', t('Properties'), { open: true });
  }

  showFacts(facts: FactSheet): void {
    const rows = Object.entries(LABELS).flatMap(([name, label]) => {
      const text = facts[name as FactName];
      return text ? [element('dt', {}, label), element('dd', {}, text)] : [];
    });
    fill(this.content, [element('dl', {}, ...rows)]);
    this.setState('shown');
  }
}
