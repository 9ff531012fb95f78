// npm run demo   Writes the demo designs and their patterns into resources/demo/ and resources/compression/.
import { mkdirSync } from 'node:fs';
import path from 'node:path';
import { writeWhole } from '../../core/platform/files.ts';
import { packageRoot } from '../../core/platform/paths.ts';
import { makeCompressedFiles } from './compressed.ts';
import { makeDemoFiles } from './files.ts';

function save(demo: string, files: Record<string, string | Uint8Array>): string {
  const folder = path.join('resources', demo);
  mkdirSync(path.join(packageRoot, folder), { recursive: true });
  for (const [name, content] of Object.entries(files)) {
    writeWhole(path.join(packageRoot, folder, name), (write) => write(content));
    console.log(`${path.join(folder, name)}: ${Math.ceil(content.length / 1000)} kB`);
  }
  return path.join(packageRoot, folder);
}

save('compression', makeCompressedFiles(save('demo', makeDemoFiles())));
