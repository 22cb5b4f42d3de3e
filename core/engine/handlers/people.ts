import {
  forgetPerson,
  hidePerson,
  mergePeople,
  namePerson,
  requirePerson,
  splitPerson,
} from '../../tracks/people/corrections.ts';
import { clearestFaceOf, facesOf, listPeople, portraitOf, videosOf } from '../../tracks/people/listing.ts';
import type { Method } from '../contract/api.ts';
import type { Workspace } from '../workspace.ts';
import type { Handlers } from './types.ts';

export function peopleHandlers(
  workspace: Workspace,
): Handlers<Extract<Method, `${string}${'Person' | 'People' | 'Faces'}`>> {
  const { database } = workspace.library;
  const portrait = (faceId: number): { portrait: string } => ({
    portrait: `data:image/jpeg;base64,${Buffer.from(portraitOf(database, faceId)).toString('base64')}`,
  });
  function changed<Result>(result: Result): Result {
    workspace.host.onChange(true);
    return result;
  }

  return {
    listPeople({ portraits, ...request }) {
      const { people, total } = listPeople(database, request);
      const described = people.map((person) => ({
        ...person,
        videos: videosOf(database, person.id),
        ...(portraits && portrait(clearestFaceOf(database, person.id))),
      }));
      return { people: described, total };
    },

    listFaces({ id, portraits, ...page }) {
      requirePerson(database, id);
      return facesOf(database, id, page).map((face) => ({ ...face, ...(portraits && portrait(face.id)) }));
    },

    namePerson: ({ id, name }) => changed(namePerson(database, id, name)),
    mergePeople: ({ ids }) => changed({ id: mergePeople(database, ids) }),
    splitPerson: ({ id, faceIds }) => changed({ id: splitPerson(database, id, faceIds) }),
    hidePerson: ({ id, hidden }) => changed(hidePerson(database, id, hidden)),

    async forgetPerson({ id }) {
      forgetPerson(database, id);
      workspace.host.onChange(true);
      await workspace.safeguard.renew();
    },
  };
}
