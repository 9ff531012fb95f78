// The import layers as an ESLint rule: a core folder imports only from those listed before it.
import path from 'node:path';

const CORE_LAYERS = [
  'diagnostics',
  'platform',
  'formats',
  'design',
  'patterns',
  'compression',
  'sim',
  'safety',
  'atpg',
  'repair',
  'flow',
  'project',
  'report',
  'delivery',
  'service',
  'library',
  'cli',
];
const SERVICE_API = 'core/service/api';
const root = path.resolve(import.meta.dirname, '..');
const fromRoot = (file) => path.relative(root, file).split(path.sep).join('/');

/** Why `importer` (a path from the repository root) may not import `specifier`, or undefined if it may. */
export function layerViolation(importer, specifier) {
  const [top, folder] = importer.split('/');
  if (!specifier.startsWith('.')) {
    if (top !== 'electron' && specifier === 'electron') return 'only electron/ may import Electron';
    if (top === 'renderer' && specifier.startsWith('node:')) return 'the renderer has no Node';
    return undefined;
  }
  const target = path.posix.join(path.posix.dirname(importer), specifier);
  const [targetTop, targetFolder] = target.split('/');
  if (top === 'core') {
    const rank = CORE_LAYERS.indexOf(targetFolder);
    if (targetTop !== 'core' || rank < 0 || rank > CORE_LAYERS.indexOf(folder)) {
      return `core/${folder} may import only from the core folders listed before it in build/layers.js`;
    }
  } else if (targetTop !== top) {
    if (top === 'renderer' && !target.startsWith(SERVICE_API)) return `the renderer talks only to ${SERVICE_API}`;
    if (top === 'electron' && targetTop !== 'core') return 'electron/ may import only from core/';
  }
  return undefined;
}

export const layersRule = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const check = ({ source }) => {
      if (typeof source?.value !== 'string') return;
      const message = layerViolation(fromRoot(context.filename), source.value);
      if (message) context.report({ node: source, message });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
    };
  },
};
