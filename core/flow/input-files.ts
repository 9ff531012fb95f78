import type { InputFiles } from './request.ts';

type Netlists = Partial<Pick<InputFiles, 'netlist' | 'modules'>>;

/** Every netlist file is recorded under the role `netlist`, in the order given. */
export const netlistsOf = ({ netlist, modules = [] }: Netlists): string[] =>
  netlist === undefined ? modules : [netlist, ...modules];

export function netlistFiles([netlist, ...modules]: string[]): Pick<InputFiles, 'netlist' | 'modules'> {
  return { netlist, ...(modules.length > 0 && { modules }) };
}

export const INPUT_ROLES = ['netlist', 'liberty', 'sdf', 'def', 'sdc', 'lef', 'codec', 'patterns'] as const;

/** A run's inputs, from the paths that are recorded under each role. */
export function filesByRole(pathsOf: (role: (typeof INPUT_ROLES)[number]) => string[]): InputFiles {
  const [[patterns], [sdf], [def], [sdc], lef] = (['patterns', 'sdf', 'def', 'sdc', 'lef'] as const).map(pathsOf);
  const [codec] = pathsOf('codec');
  const optional = { sdf, def, sdc, ...(lef.length > 0 && { lef }), ...(codec && { codec }) };
  return { ...netlistFiles(pathsOf('netlist')), liberty: pathsOf('liberty'), patterns, ...optional };
}
