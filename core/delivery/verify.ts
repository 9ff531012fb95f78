// Checks a delivered bundle, trusting nothing in it.
import fs from 'node:fs';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { FileCode } from '../diagnostics/codes.ts';
import { fail, InputError } from '../diagnostics/diagnostic.ts';
import { INPUT_ROLES, netlistsOf } from '../flow/input-files.ts';
import type { InputFiles } from '../flow/request.ts';
import type { Figures } from '../flow/summary.ts';
import { auditDelivery } from '../flow/review/audit.ts';
import { FAULT_LIST } from '../flow/review/fault-list.ts';
import type { EndpointRef } from '../flow/review/types.ts';
import { DEFAULT_SETTINGS, validateSettings } from '../flow/settings.ts';
import { exportNameIn } from '../patterns/export-names.ts';
import { fileSource } from '../formats/text/source.ts';
import { formatOf } from '../patterns/format.ts';
import { accessing, digestFile } from '../platform/files.ts';
import {
  insertedDesign,
  labelVerdict,
  listRuns,
  type Manifest,
  type Project,
  readReview,
  settingsSha256,
  unpackRun,
} from '../project/index.ts';
import { MANIFEST, manifestSha256, readManifest } from './manifest.ts';
import type { Workplace } from './stored-run.ts';

export interface Verification {
  /** Absent if it could not be read. */
  manifest?: Manifest;
  manifestSha256?: string;
  /** None for a bundle that is intact. */
  problems: string[];
  /** False when only hashes were checked. */
  rejudged: boolean;
}

/** Generated patterns had no input patterns. */
export type GivenFiles = Omit<InputFiles, 'patterns'> & { patterns?: string };

/** Where the inputs come from. A project also vouches for the manifest. */
export type Against = { files: GivenFiles } | { project: Project };

function checkFiles(folder: string, present: string[], manifest: Manifest): string[] {
  const listed = manifest.exports.map(({ name }) => name);
  const fileProblem = ({ name, sha256, bytes }: Manifest['exports'][number]) => {
    const file = path.join(folder, name);
    if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) return `${name} is missing`;
    return !isDeepStrictEqual(digestFile(file), { sha256, bytes }) && `${name} is not the file that was signed`;
  };
  const verdicts = (['safe', 'nothing-long'] as const).map((each) => labelVerdict(each, manifest.waivers.length).label);
  return [
    ...manifest.exports.map(fileProblem),
    ...present.map((name) => name !== MANIFEST && !listed.includes(name) && `${name} is not in the manifest`),
    !listed.includes(exportNameIn(manifest.exports)) && `the manifest does not list ${exportNameIn(manifest.exports)}`,
    settingsSha256(manifest) !== manifest.settingsSha256 && 'the settings do not match their hash',
    !verdicts.includes(manifest.verdict) && "the manifest's verdict does not follow from its waivers",
  ].filter((problem) => problem !== false);
}

function checkIncludes({ patterns }: GivenFiles, { inputs }: Manifest): string[] {
  const signed = inputs.filter(({ role }) => role === 'include').map(({ sha256 }) => sha256);
  const included = patterns === undefined ? [] : formatOf(fileSource(patterns)).includes(fileSource(patterns));
  return included
    .filter((file) => !signed.includes(digestFile(file).sha256))
    .map((file) => `${file} is not the included file that was signed`);
}

function checkInputs(files: GivenFiles, { inputs }: Manifest): string[] {
  return INPUT_ROLES.flatMap((role) => {
    const signed = inputs.filter((input) => input.role === role);
    const given = role === 'netlist' ? netlistsOf(files) : [files[role] ?? []].flat();
    if (given.length !== signed.length) {
      const names = signed.map(({ name }) => name).join(', ');
      const message = names
        ? `the bundle was signed with --${role} ${names}`
        : `the bundle was signed with no --${role}`;
      fail(FileCode.usage, message, 'Give the inputs that its manifest lists, and no others.');
    }
    return given
      .filter((file) => !signed.map(({ sha256 }) => sha256).includes(digestFile(file).sha256))
      .map((file) => `${file} is not the --${role} file that was signed`);
  });
}

const finderIn =
  (folder: string, { exports }: Manifest) =>
  (wanted: string) =>
    exports.some(({ name }) => name === wanted) ? path.join(folder, wanted) : undefined;

async function rejudge(folder: string, manifest: Manifest, given: GivenFiles, place: Workplace): Promise<string[]> {
  const settings = { ...DEFAULT_SETTINGS, ...manifest.settings };
  validateSettings(settings);
  const overrides = { forced: manifest.forced, waived: manifest.waivers };
  const exported = path.join(folder, exportNameIn(manifest.exports));
  const files = { ...given, patterns: given.patterns ?? exported };
  const run = {
    files,
    settings,
    exported,
    generation: manifest.generation,
    faultList: finderIn(folder, manifest)(FAULT_LIST),
  };
  const audit = await auditDelivery({ ...run, overrides, jobs: place.jobs }, place);
  if ('broken' in audit) return [`${path.basename(exported)} fails the check: ${audit.broken}`];
  const keys = (refs: EndpointRef[]) => refs.map(({ pattern, endpoint }) => `${pattern} ${endpoint}`);
  const claims: [string, unknown, unknown][] = [
    ...(Object.keys(audit.figures) as (keyof Figures)[]).map((name): [string, unknown, unknown] => [
      name,
      manifest.figures[name],
      audit.figures[name],
    ]),
    ['lostFaults', manifest.lostFaults, audit.lostFaults.length],
    ['unlisted waivers', 0, new Set(keys(audit.waivers)).difference(new Set(keys(manifest.waivers))).size],
  ];
  return claims
    .filter(([, claimed, found]) => JSON.stringify(claimed) !== JSON.stringify(found))
    .map(
      ([name, claimed, found]) =>
        `the manifest gives ${name} as ${JSON.stringify(claimed)}, but it is ${JSON.stringify(found)}`,
    );
}

/** A fault in the bundle's own content is a finding, not bad usage. */
function asProblem(error: unknown): string {
  if (!(error instanceof InputError)) throw error;
  const { file, line, message } = error.diagnostic;
  return file === undefined ? message : `${path.basename(file)}${line === undefined ? '' : `:${line}`}: ${message}`;
}

function signedRun(project: Project, sha256: string): number | undefined {
  return listRuns(project).find(({ id, signed }) => {
    const signature = signed ? readReview(project, id).signature : undefined;
    return signature && manifestSha256(signature.manifest) === sha256;
  })?.id;
}

export async function verifyBundle(
  folder: string,
  against: Against | undefined,
  place: Workplace,
): Promise<Verification> {
  const present = accessing(folder, 'read', () => fs.readdirSync(folder));
  let manifest: Manifest;
  try {
    manifest = readManifest(path.join(folder, MANIFEST));
  } catch (error) {
    return { problems: [asProblem(error)], rejudged: false };
  }
  const { sha256 } = digestFile(path.join(folder, MANIFEST));
  const problems = checkFiles(folder, present, manifest);
  const result = { manifest, manifestSha256: sha256, problems, rejudged: false };
  let files: GivenFiles | undefined = manifest.generation && insertedDesign(finderIn(folder, manifest));
  // The design that the run wrote is not enough if constraints went with it.
  if (!against && manifest.inputs.some(({ role }) => role === 'sdc')) return result;
  if (against && 'project' in against) {
    const run = signedRun(against.project, sha256);
    if (run === undefined)
      return { ...result, problems: [...problems, 'the project signed no run with this manifest'] };
    ({ files } = unpackRun(against.project, run, place.scratch));
  } else if (against) {
    const strangers = [...checkInputs(against.files, manifest), ...checkIncludes(against.files, manifest)];
    if (strangers.length > 0) return { ...result, problems: [...problems, ...strangers] };
    files = { sdc: against.files.sdc, ...(files ?? against.files) };
  }
  if (!files) return result;
  const findings = await rejudge(folder, manifest, files, place).catch((error) => [asProblem(error)]);
  return { ...result, problems: [...problems, ...findings], rejudged: true };
}
