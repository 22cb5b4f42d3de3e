import { z } from 'zod';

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

export const idSchema = z.int().positive();
export const secondsSchema = z.number().nonnegative();
export const nameSchema = z.string().trim().min(1).max(LIMITS.nameCharacters);
export const pathSchema = z
  .string()
  .min(1)
  .max(LIMITS.pathCharacters)
  .refine((path) => !path.includes('\0'), 'A path cannot contain a null character');
export const pathsSchema = z.array(pathSchema).min(1).max(LIMITS.pathsPerCall);
