// The browser that tests and screenshots use: the one in REELSEEK_CHROMIUM, or the Linux build that a package carries.
import { type Browser, chromium } from 'playwright-core';

const QUIET = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
];

export async function launchChromium(): Promise<Browser> {
  if (process.env.REELSEEK_CHROMIUM)
    return chromium.launch({ executablePath: process.env.REELSEEK_CHROMIUM, args: QUIET });
  // Told that it is on Lambda, the package also unpacks the system libraries that its Chromium needs.
  process.env.AWS_EXECUTION_ENV ??= 'AWS_Lambda_nodejs20.x';
  const carried = (await import('@sparticuz/chromium')).default;
  return chromium.launch({ executablePath: await carried.executablePath(), args: QUIET });
}
