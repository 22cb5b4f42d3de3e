// A query, read once: what each step wants to see, and what it asks of the other tracks.
import { ReelseekError } from '../../base/errors.ts';
import type { Database } from '../../library/database.ts';
import type { Store } from '../../library/stores.ts';
import { type ParsedQuery, parseQuery, type Term } from '../../search/parse.ts';
import type { Direction, Target } from '../../search/target.ts';
import { TRACKS } from '../../tracks/registry.ts';
import { exclusionOf } from '../contract/query-text.ts';
import { passedOverNotice } from './notices.ts';
import type { Query, TargetMaker } from './targets.ts';

export interface Step {
  words: string;
  /** Undefined if the step asks nothing of the pictures. */
  target?: Target;
  terms: Term[];
}

export interface Plan {
  /** None if the query is empty or refused. */
  steps: Step[];
  /** Why the model can make nothing of the query. The other tracks still may. */
  refusal?: ReelseekError;
  /** The words of a query that is one step of words alone. */
  plainWords?: string;
  excluded: Direction[];
  excludedTerms: Term[];
  /** Sentences on what could not be taken as it was asked. */
  passedOver: string[];
}

const MOST_STEPS = 5;

export function readQuery(database: Database, { text, not }: Pick<Query, 'text' | 'not'>): ParsedQuery {
  const parsed = parseQuery(text, TRACKS.people.names?.(database));
  if (parsed.steps.length > MOST_STEPS)
    throw new ReelseekError('invalid', `A sequence has at most ${MOST_STEPS} steps.`);
  const { excluded, terms = [] } = parseQuery(not.map(exclusionOf).join(' '));
  return { ...parsed, excluded: [...parsed.excluded, ...excluded], terms: [...(parsed.terms ?? []), ...terms] };
}

export async function planOf(maker: TargetMaker, store: Store, parsed: ParsedQuery, query: Query): Promise<Plan> {
  const { directions, excluded, ignoredWords, passedOver, refusal } = await maker.targetsOf(store, parsed, query);
  const termsOf = (step: number | null): Term[] => (parsed.terms ?? []).filter((term) => term.step === step);
  const steps = Array.from({ length: refusal ? 0 : Math.max(parsed.steps.length, directions.length) }, (_, at) => ({
    words: parsed.steps[at] ?? '',
    target: directions[at] && { ...directions[at], excluded },
    terms: termsOf(at),
  }));
  const isPlain = parsed.steps.length === 1 && !query.like && !parsed.terms?.some(({ step }) => step !== null);
  return {
    steps,
    refusal,
    plainWords: isPlain ? parsed.steps[0] : undefined,
    excluded,
    excludedTerms: termsOf(null),
    passedOver: [...passedOverNotice(store.modelName, ignoredWords), ...passedOver],
  };
}

/** The steps' targets, if the pictures alone can answer. */
export function pictureTargets({ steps }: Plan): Target[] | undefined {
  return steps.every(({ terms }) => terms.length === 0) ? steps.map(({ target }) => target!) : undefined;
}
