import type { Parts } from '../wiring/parts.ts';
import { handlers } from './handlers.ts';

type Needs = Pick<Parts, 'lookups' | 'facts' | 'duplicates'>;

export const duplicateHandlers = handlers(({ lookups, facts, duplicates }: Needs) => ({
  listDuplicates: (query) => lookups.run('listDuplicates', query),
  async findDuplicates() {
    // They help to tell which copy is the original.
    await facts.catchUp();
    await duplicates.catchUp();
  },
}));
