import { schemaDrift } from '@leadline/testing';
import { accessSchema } from './schema';

it('has entities that match its migrations', async () => {
  expect(await schemaDrift(accessSchema)).toEqual([]);
});
