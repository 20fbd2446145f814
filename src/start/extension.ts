import type * as Extension from '../extension';
import { loadBundle } from './load-bundle';

export const { activate } = loadBundle<typeof Extension>('editor', 'extension').exports;
