// The desktop app for this machine's system: Forge packages it, and electron-builder wraps that package.
import path from 'node:path';
import { api } from '@electron-forge/core';
import { build, type PackagerOptions } from 'electron-builder';
import config from '../../electron-builder.config.ts';
import { root } from '../parts.js';

type Arch = 'x64' | 'arm64';

/** Returns the app's folder. */
export async function packageDesktop(outDir: string, arch: Arch): Promise<string> {
  const [{ packagedPath }] = await api.package({ dir: root, outDir, arch });
  return process.platform === 'darwin' ? path.join(packagedPath, 'Launchsafe.app') : packagedPath;
}

export function makeInstallers(prepackaged: string, arch: Arch, options: PackagerOptions = {}): Promise<string[]> {
  return build({ projectDir: root, config, prepackaged, [arch]: true, publish: 'never', ...options });
}
