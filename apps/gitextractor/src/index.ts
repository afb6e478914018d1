import { defineSource } from '@leadline/plugin-sdk';
import { GitStartCheck } from './git/start-check';
import { model } from './model';
import { planScope } from './plan';
import { Sweeper } from './remote/cache';
import { GitSuggester } from './suggestions/git-suggester';
import { tasks } from './tasks';

export const gitextractor = defineSource({ ...model, planScope }, tasks, {
  fetchesCommits: true,
  suggester: GitSuggester,
  providers: [GitStartCheck, Sweeper],
});
