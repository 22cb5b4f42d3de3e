import {
  forgetInSlices,
  hidePerson,
  mergePeople,
  namePerson,
  requirePerson,
  splitPerson,
} from '../../tracks/people/corrections.ts';
import type { Parts } from '../wiring/parts.ts';
import { handlers } from './handlers.ts';

type Needs = Pick<Parts, 'library' | 'lookups' | 'signal' | 'announce'>;

export const peopleHandlers = handlers(({ library, lookups, signal, announce }: Needs) => {
  const { database } = library;
  function changed<Result>(result: Result): Result {
    announce.edit();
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
      await announce.erasure();
    },
  };
});
