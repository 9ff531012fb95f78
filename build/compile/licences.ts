import { LICENCES_FILE, licencesDocument } from '../release/licences.ts';
import { bundledPackages } from '../release/packages.ts';
import type { Output } from './outputs.ts';

/** For the npm package, whose other dependencies npm installs with their own licences. */
export const bundledLicences = (): Output[] => [
  { name: LICENCES_FILE, content: licencesDocument(bundledPackages(['kernels', 'engine', 'electron', 'renderer'])) },
];
