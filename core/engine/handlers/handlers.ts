import type { CheckedParameters, Method, Results } from '../contract/api.ts';

export type Handlers<Names extends Method = Method> = {
  [Name in Names]: (parameters: CheckedParameters<Name>) => Results[Name] | Promise<Results[Name]>;
};

/** Gives some methods' handlers their types. The engine does not compile until every method has one. */
export function handlers<Needs, Some extends Partial<Handlers>>(make: (needs: Needs) => Some): (needs: Needs) => Some {
  return make;
}
