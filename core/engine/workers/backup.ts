// Copies and checks the catalogue, which for a large library would hold up the app.
import { cataloguePath } from '../../library/catalogue.ts';
import { Database } from '../../library/database.ts';
import { backUp, keepOnly } from '../../library/safety/backups.ts';
import { serve } from '../processes/serve.ts';

const methods = {
  backUp({ folder, leftOut, replace }: { folder: string; leftOut: string[]; replace: boolean }) {
    const database = new Database(cataloguePath(folder), { readOnly: true });
    try {
      const made = backUp(database, folder, leftOut);
      if (replace) keepOnly(folder, [made]);
      return made;
    } finally {
      database.close();
    }
  },
};

export type BackupWorker = typeof methods;

serve(methods);
