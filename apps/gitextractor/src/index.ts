import { defineSource } from '@leadline/plugin-sdk';
import { model } from './model';
import { planScope } from './plan';
import { Sweeper } from './remote/cache';
import { tasks } from './tasks';

export const gitextractor = defineSource({ ...model, planScope }, tasks, {
  fetchesCommits: true,
  providers: [Sweeper],
});
