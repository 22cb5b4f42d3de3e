// Tells which device embeds frames, and why.
import { codeOf } from '../../base/errors.ts';
import type { Device, Trial } from '../../embedding/gpu.ts';
import { type Model, resolveModel } from '../../embedding/model-folder.ts';
import type { DeviceReport } from '../contract/models.ts';
import { mayHaveGpu, workersFor } from '../ingest/resources.ts';
import { describePrecision, inFloat32 } from './precision.ts';
import { withTaskWorker } from '../ingest/task-worker.ts';
import type { Parts } from '../wiring/parts.ts';

type Needs = Pick<Parts, 'library' | 'settings' | 'modelOf' | 'deviceInUse' | 'spawn' | 'signal' | 'towers'>;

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

async function tryDevices({ settings, spawn, signal, towers }: Needs, model: Model): Promise<DeviceReport> {
  const { threads } = workersFor(settings().cpuShare);
  const tower = await towers.stateOf(model);
  const cpuSpeedup = tower.outcome === 'accepted' ? tower.speedup : 1;
  try {
    return describeDevice(
      await withTaskWorker(spawn, signal, (worker) => worker.call('chooseDevice', { model, threads, cpuSpeedup })),
    );
  } catch (error) {
    if (codeOf(error) !== 'worker-died') throw error;
    return onProcessor('The graphics driver crashed when it was tried.');
  }
}

/** Until indexing has chosen a device, the same choice is made once for the report alone. */
export function deviceHandler(parts: Needs): () => Promise<DeviceReport> {
  const tried = new Map<string, Promise<DeviceReport>>();
  const currentModel = (): Promise<Model> => {
    const store = parts.library.pending ?? parts.library.active;
    return store ? parts.modelOf(store) : resolveModel('starter');
  };
  const findDevice = async (): Promise<DeviceReport> => {
    if (!parts.settings().useGpu) return onProcessor('The graphics card is turned off in the settings.');
    if (!mayHaveGpu()) return describeDevice({ provider: 'cpu' });
    const chosen = parts.deviceInUse();
    if (chosen?.trials) return describeDevice(chosen);
    const model = await currentModel();
    const report = tried.get(model.key) ?? tryDevices(parts, model);
    tried.set(model.key, report);
    report.catch(() => tried.delete(model.key));
    return report;
  };
  return async () => {
    const device = await findDevice();
    if (device.provider !== 'cpu')
      return { ...device, precision: inFloat32('Eight bits are for the processor alone.') };
    const model = await currentModel().catch(() => null);
    return model ? { ...device, precision: describePrecision(await parts.towers.stateOf(model)) } : device;
  };
}
