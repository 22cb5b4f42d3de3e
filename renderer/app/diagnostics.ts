import { diagnosticLines } from '../../core/engine/contract/diagnostics.ts';
import { api } from './bridge.ts';
import { copyText } from './clipboard.ts';
import { notify } from './store.ts';

export async function copyDiagnostics(fileNames = false): Promise<void> {
  const text = api.diagnostics({ fileNames }).then((report) => diagnosticLines(report).join('\n'));
  await copyText(text);
  notify('The diagnostics have been copied. Paste them into your report.');
}

/** A stack starts with the error's message, which may quote a search, so only its calls are sent. */
export function reportFailure(error: unknown): void {
  const { name, message, stack = '' } = error instanceof Error ? error : new Error();
  api.reportFailure({ name, stack: stack.replace(message, '').slice(0, 5000) }).catch(() => {});
}
