// Tells which device embeds frames, and why.
import { codeOf } from '../../base/errors.ts';
import type { Device, Trial } from '../../embedding/gpu.ts';
import { type Model, resolveModel } from '../../embedding/model-folder.ts';
import type { DeviceReport } from '../contract/models.ts';
import { mayHaveGpu, workersFor } from '../ingest/resources.ts';
import { withTaskWorker } from './task-worker.ts';
import type { Parts } from '../wiring/parts.ts';

type Needs = Pick<Parts, 'library' | 'settings' | 'modelOf' | 'deviceInUse' | 'spawn' | 'signal'>;

const PROVIDERS: Record<string, string> = { webgpu: 'WebGPU', dml: 'DirectML', cuda: 'CUDA', coreml: 'Core ML' };
const OUTCOMES: Record<Exclude<Trial['outcome'], 'absent'>, string> = {
  faster: 'was faster than the processor',
  slower: 'was slower',
  different: 'gave other results than the processor',
  failed: 'stopped working',
};

const onProcessor = (reason: string): DeviceReport => ({ provider: 'cpu', name: 'the processor', reason });

export function describeDevice({ provider, trials = [] }: Device): DeviceReport {
  const sentences = trials.flatMap(({ provider: tried, outcome }) =>
    outcome === 'absent' ? [] : `Through ${PROVIDERS[tried]}, the graphics card ${OUTCOMES[outcome]}.`,
  );
  const reason = sentences.join(' ') || 'No graphics card that can run the model was found.';
  return provider === 'cpu' ? onProcessor(reason) : { provider, name: 'the graphics card', reason };
}

async function tryDevices({ settings, spawn, signal }: Needs, model: Model): Promise<DeviceReport> {
  const { threads } = workersFor(settings().cpuShare);
  try {
    return describeDevice(
      await withTaskWorker(spawn, signal, (worker) => worker.call('chooseDevice', { model, threads })),
    );
  } catch (error) {
    if (codeOf(error) !== 'worker-died') throw error;
    return onProcessor('The graphics driver crashed when it was tried.');
  }
}

/** Until indexing has chosen a device, the same choice is made once for the report alone. */
export function deviceHandler(parts: Needs): () => Promise<DeviceReport> {
  const tried = new Map<string, Promise<DeviceReport>>();
  return async () => {
    if (!parts.settings().useGpu) return onProcessor('The graphics card is turned off in the settings.');
    if (!mayHaveGpu()) return describeDevice({ provider: 'cpu' });
    const chosen = parts.deviceInUse();
    if (chosen?.trials) return describeDevice(chosen);
    const store = parts.library.pending ?? parts.library.active;
    const model = await (store ? parts.modelOf(store) : resolveModel('starter'));
    const report = tried.get(model.key) ?? tryDevices(parts, model);
    tried.set(model.key, report);
    report.catch(() => tried.delete(model.key));
    return report;
  };
}
