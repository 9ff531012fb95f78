import fs from 'node:fs';
import path from 'node:path';
import { root } from '../parts.js';
import { manifestOf } from './packages.ts';

export const LICENCES_FILE = 'THIRD-PARTY-LICENCES.txt';
const RULE = '='.repeat(100);

export interface Licence {
  title: string;
  text: string;
}

function licenceText(folder: string): string | undefined {
  const files = fs.readdirSync(path.join(root, folder), { withFileTypes: true }).filter((entry) => entry.isFile());
  const read = (pattern: RegExp) =>
    files
      .filter(({ name }) => pattern.test(name))
      .map(({ name }) => fs.readFileSync(path.join(root, folder, name), 'utf8'));
  const texts = read(/^(licen[cs]e|copying|notice)/i);
  if (texts.length > 0) return texts.join('\n');
  return /^#* *licen[cs]e *$.*/ims.exec(read(/^readme/i).join('\n'))?.[0];
}

function packageLicence(folder: string): Licence {
  const { name, version, license = 'no licence is declared', author } = manifestOf(folder);
  const credit = author ? `By ${typeof author === 'string' ? author : author.name}. ` : '';
  return { title: `${name} ${version} (${license})`, text: licenceText(folder) ?? `${credit}It has no licence text.` };
}

/** The licence of each package as its authors ship it, after those of the `programs` that are not packages. */
export function licencesDocument(packages: string[], programs: Licence[] = []): string {
  const byTitle = new Map([...programs, ...packages.map(packageLicence)].map(({ title, text }) => [title, text]));
  const sections = [...byTitle].map(([title, text]) => `${RULE}\n${title}\n${RULE}\n\n${text.trim()}\n`);
  return ['Launchsafe includes the following work of others, each under its own licence.\n', ...sections].join('\n');
}
