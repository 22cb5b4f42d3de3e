// Where the known models live, and which of them are there.
import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { CATALOGUE, type CatalogueEntry, STARTER, totalBytes } from '../../models/catalogue.ts';
import { dataHome } from '../base/data-home.ts';
import { builtPath, outsideArchive } from '../base/package-paths.ts';

export interface ListedModel {
  id: string;
  name: string;
  summary: string;
  licence: string;
  bytes: number;
  installed: boolean;
  folder: string;
}

export async function listModels(): Promise<ListedModel[]> {
  return Promise.all([listStarter(), ...CATALOGUE.map(listEntry)]);
}

export function folderOf(id: string): string {
  return id === STARTER.id ? outsideArchive(builtPath('starter-model')) : join(dataHome(), 'models', id);
}

/** A file gets its name only once its hash has been checked, so its size is enough here. */
export async function isInstalled(entry: CatalogueEntry): Promise<boolean> {
  for (const file of Object.values(entry.files)) {
    if ((await sizeOf(join(folderOf(entry.id), file.path))) !== file.bytes) return false;
  }
  return true;
}

/** Null if there is no such file. */
export async function sizeOf(path: string): Promise<number | null> {
  const file = await stat(path).catch(() => null);
  return file?.isFile() ? file.size : null;
}

async function listStarter(): Promise<ListedModel> {
  const folder = folderOf(STARTER.id);
  let bytes = 0;
  for (const name of await readdir(folder).catch(() => [])) bytes += (await sizeOf(join(folder, name))) ?? 0;
  return { ...STARTER, bytes, installed: bytes > 0, folder };
}

async function listEntry(entry: CatalogueEntry): Promise<ListedModel> {
  const { id, name, summary, licence } = entry;
  const installed = await isInstalled(entry);
  return { id, name, summary, licence, bytes: totalBytes(entry), installed, folder: folderOf(id) };
}
