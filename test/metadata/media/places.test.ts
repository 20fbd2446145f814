import { expect, test } from 'vitest';
import { placeAt } from '../../../src/metadata/places/gazetteer';
import { positionOf } from '../../../src/metadata/places/position';

test.for<[string, number, number, string | undefined]>([
  ['the Eiffel Tower is in the city, not its district', 48.8584, 2.2945, 'Paris|Île-de-France|France|FR'],
  ['Times Square is not across the river', 40.758, -73.9855, 'New York City|New York|United States|US'],
  ['a town beside a city is itself', 40.744, -74.03, 'Hoboken|New Jersey|United States|US'],
  ['south of the equator', -33.8568, 151.2153, 'Sydney|New South Wales|Australia|AU'],
  ['a mountain belongs to its village', 45.9763, 7.6586, 'Zermatt|Valais|Switzerland|CH'],
  ['far from any town there is only the region, across the date line too', -16.8, -179.99, '|Northern|Fiji|FJ'],
  ['the open sea is nowhere', 30, -40, undefined],
  ['nor is the pole', 90, 0, undefined],
])('%s', ([, latitude, longitude, expected]) => {
  const place = placeAt({ latitude, longitude });
  expect(place && [place.city, place.state, place.country, place.countryCode].join('|')).toBe(expected);
});

test('a receiver without a fix gives no position', () => {
  expect([positionOf(0, 0), positionOf(NaN, 3), positionOf(91, 3)]).toEqual([undefined, undefined, undefined]);
  expect(positionOf(0, 3)).toEqual({ latitude: 0, longitude: 3 });
});
