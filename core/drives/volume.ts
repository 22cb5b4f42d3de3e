import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

/** A drive, card or share as it is mounted now. The computer's own disk is none. */
export interface Volume {
  /** The same wherever it is mounted: its file system's UUID or serial number, or a share's address. */
  identity: string;
  name: string;
  mountPoint: string;
}

/** How one operating system is asked. */
export interface VolumeSource {
  list(): Promise<Volume[]>;
  /** Changes when something is mounted or unmounted. It is cheap enough to poll, and starts no process. */
  signature(): Promise<string>;
}

/** A drive that is asleep takes some seconds to answer. */
const COMMAND_MS = 15_000;

export async function outputOf(program: string, ...args: string[]): Promise<string> {
  return (await promisify(execFile)(program, args, { timeout: COMMAND_MS, windowsHide: true })).stdout;
}
