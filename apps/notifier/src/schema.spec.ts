import { schemaDrift } from '@leadline/testing';
import { notifierSchema } from './schema';

it('has entities that match its migrations', async () => {
  expect(await schemaDrift(notifierSchema)).toEqual([]);
});
