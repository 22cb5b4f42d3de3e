import type { CheckedParameters, Method, Results } from '../contract/api.ts';

export type Handlers<Names extends Method = Method> = {
  [Name in Names]: (parameters: CheckedParameters<Name>) => Results[Name] | Promise<Results[Name]>;
};
