import { defineSource } from '@leadline/plugin-sdk';
import { model } from './model';
import { planScope } from './plan';
import { Sweeper } from './remote/cache';
import { GitSuggester } from './suggestions/git-suggester';
import { tasks } from './tasks';

export const gitextractor = defineSource({ ...model, planScope }, tasks, {
  fetchesCommits: true,
  suggester: GitSuggester,
  providers: [Sweeper],
});
