import * as z from 'zod';

export const diagnosticsRequestSchema = z.strictObject({
  fileNames: z
    .boolean()
    .default(false)
    .describe('Keep the names of files and folders in it. Search words are never in it.'),
});

const CHARACTERS = { name: 100, stack: 10_000 };

export const pageFailureSchema = z.strictObject({
  name: z.string().max(CHARACTERS.name),
  stack: z.string().max(CHARACTERS.stack).describe('Only its calls are kept, since its message may quote a search.'),
});

export const diagnosticsSchema = z
  .strictObject({
    ok: z.boolean().describe('False if any line is a problem. Failures in the past are not.'),
    sections: z.array(
      z.strictObject({
        title: z.string(),
        lines: z.array(z.strictObject({ label: z.string(), value: z.string(), problem: z.boolean() })),
      }),
    ),
  })
  .describe('What to send with a report of a fault.');
export type Diagnostics = z.infer<typeof diagnosticsSchema>;

export function diagnosticLines({ sections }: Diagnostics): string[] {
  return sections.flatMap(({ title, lines }, at) => [
    ...(at > 0 ? [''] : []),
    title,
    ...lines.map(({ label, value, problem }) => `  ${label}: ${problem ? 'PROBLEM: ' : ''}${value}`),
  ]);
}
