// Signing comes from the environment. With none of these set, packages are unsigned.
import type { ForgePackagerOptions } from '@electron-forge/shared-types';

export function signingFrom(
  env: NodeJS.ProcessEnv,
): Pick<ForgePackagerOptions, 'osxSign' | 'osxNotarize' | 'windowsSign'> {
  const {
    APPLE_SIGNING_IDENTITY: identity,
    APPLE_ID: appleId,
    APPLE_APP_SPECIFIC_PASSWORD: appleIdPassword,
    APPLE_TEAM_ID: teamId,
  } = env;
  const { WIN_CSC_LINK: certificateFile, WIN_CSC_KEY_PASSWORD: certificatePassword } = env;
  return {
    ...(identity && { osxSign: { identity } }),
    ...(identity && appleId && appleIdPassword && teamId && { osxNotarize: { appleId, appleIdPassword, teamId } }),
    ...(certificateFile && { windowsSign: { certificateFile, certificatePassword } }),
  };
}
