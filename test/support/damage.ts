import fc from 'fast-check';

/** Ways for a file to go bad. Each is a function from its bytes to other bytes. */
export const damages = fc
  .record({
    kind: fc.constantFrom('flip', 'cut', 'zero', 'scramble'),
    // Half of the time the damage is in the header.
    where: fc.oneof(fc.double({ min: 0, max: 0.999, noNaN: true }), fc.nat(120)),
    noise: fc.uint8Array({ minLength: 4, maxLength: 64 }),
  })
  .map(({ kind, where, noise }) => (original) => {
    const bytes = Buffer.from(original);
    const at = Math.min(bytes.length - 1, Number.isInteger(where) ? where : Math.floor(where * bytes.length));
    if (kind === 'cut') return bytes.subarray(0, at);
    if (kind === 'zero') bytes.fill(0, at, Math.min(bytes.length, at + 64 * noise.length));
    if (kind === 'scramble') Buffer.from(noise).copy(bytes, at);
    if (bytes.equals(original)) bytes[at] ^= 1 << (noise[0] % 8);
    return bytes;
  });
