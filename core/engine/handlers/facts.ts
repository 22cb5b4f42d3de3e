// The library by date and place, the facts in a query, and the correction of dates.
import { resolve } from 'node:path';
import { newQueue } from '../../base/queue.ts';
import { dayOf, localAt } from '../../base/shot-date.ts';
import { tilesOf } from '../../library/metadata/browse.ts';
import { haveFacts } from '../../library/metadata/facts.ts';
import { TRACKS } from '../../tracks/registry.ts';
import type { Filters } from '../contract/filters.ts';
import { correctDates } from '../facts/corrections.ts';
import type { Workspace } from '../workspace.ts';
import type { Handlers } from './types.ts';

type Names = 'listMonths' | 'listTiles' | 'listHighlights' | 'listFacets' | 'understand' | 'correctDates';

const localToday = (): string => dayOf(localAt(Date.now(), null));
const resolved = (filters: Filters): Filters => ({ ...filters, folder: filters.folder && resolve(filters.folder) });

export function factHandlers(workspace: Workspace): Handlers<Names> {
  const { library, lookups, signal } = workspace;
  const { database } = library;
  // A shift starts from the dates that the one before has left.
  const inTurn = newQueue();
  return {
    listMonths: ({ filters }) => lookups.run('videosByMonth', resolved(filters)),
    listTiles: ({ videoIds }) =>
      tilesOf(database, videoIds).map(({ local, online, ...tile }) => ({
        ...tile,
        localTime: local,
        offline: !online,
      })),
    listHighlights: ({ today = localToday() }) => lookups.run('highlightsOf', today),
    listFacets: ({ filters }) => lookups.run('facetsOf', resolved(filters)),
    understand: ({ text, today = localToday() }) =>
      lookups.run('understandQuery', text, today, TRACKS.people.names?.(database) ?? []),

    async correctDates({ videoIds, change }) {
      if (!haveFacts(database, videoIds)) await workspace.facts.catchUp();
      const corrected = await inTurn(() => correctDates(library, videoIds, change, signal));
      workspace.host.onChange(true);
      return { corrected };
    },
  };
}
