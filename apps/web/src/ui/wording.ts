/** The API and the CLI call settings by their field names. The UI calls them by the labels of their controls. */
import { gatewayService, type PluginInfo } from '@leadline/contracts';
import { useQuery } from '@tanstack/react-query';
import { query } from '../api/client';
import { inUiWords, labelsOf } from './labels';

export function usePlugins(): PluginInfo[] {
  return useQuery(query(gatewayService, 'listPlugins', {})).data ?? [];
}

/** Gives a function that puts a text from the server into the UI's words. */
export function useUiWords(): (text: string) => string {
  const labels = labelsOf(usePlugins());
  return (text) => inUiWords(text, labels);
}
