import { expect, onTestFinished, test } from 'vitest';
import { addedPlaceholders } from '../../src/language/catalog/added';
import { findPlaceholder } from '../../src/language/catalog/lookup';

test('every test file starts with the placeholders of the features', () => {
  expect(findPlaceholder('Season')?.name).toBe('Season');
});

test('a placeholder is found even if it is added after the first lookup', () => {
  expect(findPlaceholder('Late')).toBeUndefined();
  addedPlaceholders.push({ ...findPlaceholder('Name')!, name: 'Late', aliases: [] });
  onTestFinished(() => void addedPlaceholders.pop());
  expect(findPlaceholder('Late')?.name).toBe('Late');
});
