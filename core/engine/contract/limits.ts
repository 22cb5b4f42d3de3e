import * as z from 'zod';

/** The stated bounds on what a caller may send. */
export const LIMITS = {
  queryCharacters: 500,
  nameCharacters: 200,
  pathCharacters: 4096,
  pathsPerCall: 1000,
  pictureBytes: 20 * 2 ** 20,
  /** Room for the largest picture in base64. */
  requestBytes: 28 * 2 ** 20,
  moments: 2000,
} as const;

/** In a change that may be made to a whole library at once. */
export const MOST_VIDEOS = 1_000_000;
/** How many changes can be taken back. */
export const UNDO_STEPS = 100;

const TICKET_CHARACTERS = 64;
/** Base64 writes each three bytes as four characters. */
const PICTURE_CHARACTERS = Math.ceil(LIMITS.pictureBytes / 3) * 4;

export const idSchema = z.int().positive();
export const secondsSchema = z.number().nonnegative();
export const nameSchema = z.string().trim().min(1).max(LIMITS.nameCharacters);
export const pathSchema = z
  .string()
  .min(1)
  .max(LIMITS.pathCharacters)
  .refine((path) => !path.includes('\0'), 'A path cannot contain a null character');
export const pathsSchema = z.array(pathSchema).min(1).max(LIMITS.pathsPerCall);
/** A caller's own name for a call, by which it knows that call's events. */
export const ticketSchema = z.string().max(TICKET_CHARACTERS);
export const pictureSchema = z
  .string()
  .max(PICTURE_CHARACTERS, `A picture holds at most ${LIMITS.pictureBytes / 2 ** 20} MB`);
export const overwriteSchema = z
  .boolean()
  .default(false)
  .describe('Without it, an existing file fails the export with the code `exists`. Footage is never overwritten.');
