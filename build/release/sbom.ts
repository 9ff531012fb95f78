// The CycloneDX bill of materials: npm's, cut down to what a release holds and completed with what npm cannot know.
import { execSync } from 'node:child_process';
import { root } from '../parts.js';
import { manifestOf } from './packages.ts';

export const SBOM_FILE = 'sbom.cdx.json';

export interface Component {
  'bom-ref': string;
  type: 'application' | 'framework' | 'library' | 'platform';
  name: string;
  version: string;
  purl: string;
  scope?: string;
  properties?: { name: string; value: string }[];
  licenses?: { license: { id: string } | { name: string } }[];
}

interface Bom {
  metadata: { component: Component; lifecycles: { phase: string }[] };
  components: Component[];
  dependencies: { ref: string; dependsOn: string[] }[];
}

export interface Contents {
  bundled: string[];
  loaded: string[];
  /** What runs the release. */
  runtime: Component;
  /** Libraries that are compiled into a package's binary, by that package's folder. */
  embedded: Record<string, Component>;
}

function referenceOf(folder: string): string {
  const { name, version } = manifestOf(folder);
  return `${name}@${version}`;
}

export function billOfMaterials({ bundled, loaded, runtime, embedded }: Contents): string {
  // Through a shell, since npm is a batch file on Windows.
  const command = 'npm sbom --package-lock-only --include=dev --sbom-format=cyclonedx --sbom-type=application';
  const bom: Bom = JSON.parse(execSync(command, { cwd: root, encoding: 'utf8', maxBuffer: 1 << 26 }));
  const shippedAs = new Map([
    ...bundled.map((folder) => [referenceOf(folder), 'bundled'] as const),
    ...loaded.map((folder) => [referenceOf(folder), 'node_modules'] as const),
  ]);
  const packages = [...shippedAs].map(([reference, value]): Component => {
    const component = bom.components.find((each) => each['bom-ref'] === reference);
    if (!component) throw new Error(`${reference} is installed but is not in package-lock.json: run "npm ci"`);
    // npm calls what is bundled optional, since it is a development dependency.
    return { ...component, scope: 'required', properties: [{ name: 'launchsafe:shipped-as', value }] };
  });

  const product = { ...bom.metadata.component, name: manifestOf('.').name };
  const others = new Map([[product['bom-ref'], [runtime['bom-ref'], ...bundled.map(referenceOf)]]]);
  for (const [folder, inner] of Object.entries(embedded)) others.set(referenceOf(folder), [inner['bom-ref']]);
  const dependencies = [product, ...packages].map(({ 'bom-ref': ref }) => {
    const declared = bom.dependencies.filter((each) => each.ref === ref).flatMap(({ dependsOn }) => dependsOn);
    return {
      ref,
      dependsOn: [...new Set([...declared.filter((each) => shippedAs.has(each)), ...(others.get(ref) ?? [])])],
    };
  });
  const metadata = { ...bom.metadata, component: product, lifecycles: [{ phase: 'build' }] };
  const components = [runtime, ...packages, ...Object.values(embedded)];
  return `${JSON.stringify({ ...bom, metadata, components, dependencies }, undefined, 2)}\n`;
}
