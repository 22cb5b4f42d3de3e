import {
  forgetInSlices,
  hidePerson,
  mergePeople,
  namePerson,
  requirePerson,
  splitPerson,
} from '../../tracks/people/corrections.ts';
import type { Method } from '../contract/api.ts';
import type { Workspace } from '../workspace.ts';
import type { Handlers } from './types.ts';

export function peopleHandlers(
  workspace: Workspace,
): Handlers<Extract<Method, `${string}${'Person' | 'People' | 'Faces'}`>> {
  const { library, lookups, signal } = workspace;
  const { database } = library;
  function changed<Result>(result: Result): Result {
    workspace.host.onChange(true);
    return result;
  }

  return {
    listPeople: (request) => lookups.run('describePeople', request),

    listFaces(request) {
      requirePerson(database, request.id);
      return lookups.run('describeFaces', request);
    },

    namePerson: ({ id, name }) => changed(namePerson(database, id, name)),
    mergePeople: async ({ ids }) => changed({ id: await mergePeople(database, ids, signal) }),
    splitPerson: ({ id, faceIds }) => changed({ id: splitPerson(database, id, faceIds) }),
    hidePerson: ({ id, hidden }) => changed(hidePerson(database, id, hidden)),

    async forgetPerson({ id }) {
      await forgetInSlices(library, id, signal);
      workspace.host.onChange(true);
      await workspace.safeguard.renew();
    },
  };
}
