import { ReelseekError } from '../../base/errors.ts';
import { type Model, resolveModel } from '../../embedding/model-folder.ts';
import type { Store } from '../../library/stores.ts';

export type ModelOf = (store: Store) => Promise<Model>;

/** Finds each store's model once, and refuses one whose files are no longer those that made the store's vectors. */
export function storeModels(): ModelOf {
  const known = new Map<string, Model>();
  return async ({ modelId, modelKey, modelName }) => {
    const model = known.get(modelId + modelKey) ?? (await resolveModel(modelId));
    if (model.key !== modelKey) {
      const advice = `Put the old files back, or run "reelseek models use" with it to embed the footage again.`;
      throw new ReelseekError(
        'model-changed',
        `The model ${modelName} in "${model.folder}" is not the one that built this library. ${advice}`,
      );
    }
    known.set(modelId + modelKey, model);
    return model;
  };
}
