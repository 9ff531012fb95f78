import type { ResponseOf, RunEntry, Setup, StoredRun } from '../../core/service/api/index.ts';
import { call } from '../service/client.ts';
import { decisions } from './decisions.svelte.ts';
import { picker } from './picker.svelte.ts';
import { problem } from './problem.svelte.ts';
import { selection } from './selection.svelte.ts';

type OpenProject = ResponseOf<'project.open'>;

interface Place {
  run?: number;
  view?: string;
}

const PLACE_KEY = 'place';

class AppState {
  /** Absent until the service has answered. */
  info = $state.raw<ResponseOf<'app.info'>>();
  project = $state.raw<Omit<OpenProject, 'setup'>>();
  setup = $state<Setup>();
  /** Absent while a new run is being set up. */
  run = $state.raw<StoredRun>();
  /** The id of one of views/index.ts. */
  view = $state('overview');
  private navigations = 0;

  async start(): Promise<void> {
    const [info, project] = await Promise.all([call('app.info', {}), call('project.current', {})]);
    try {
      if (!project) return;
      const [path, run, view] = JSON.parse(sessionStorage.getItem(PLACE_KEY) ?? '[]');
      const isKnown = path === project.path && project.runs.some(({ id }) => id === run);
      await (isKnown ? this.enter(project, { run, view }) : this.enter(project));
    } finally {
      this.info = info;
    }
  }

  async openDemo(compressed = false): Promise<void> {
    await this.enter(await call('project.openDemo', { compressed }), {});
  }

  async openProject(known?: string): Promise<void> {
    const path = known ?? (await picker.pick({ mode: 'open', title: 'Open a project', projects: true }));
    if (path) await this.enter(await call('project.open', { path }));
  }

  async newProject(): Promise<void> {
    const path = await picker.pick({ mode: 'save', title: 'New project', name: 'untitled.launchsafe', projects: true });
    if (path) await this.enter(await call('project.open', { path, create: true }));
  }

  async closeProject(): Promise<void> {
    await call('project.close', {});
    this.showSetup();
    this.project = undefined;
    problem.clear();
  }

  async refreshRuns(): Promise<void> {
    if (!this.project) return;
    const runs = await call('runs.list', {});
    this.project &&= { ...this.project, runs };
  }

  updateRun(id: number, change: Partial<RunEntry>): void {
    if (!this.project) return;
    this.project = {
      ...this.project,
      runs: this.project.runs.map((run) => (run.id === id ? { ...run, ...change } : run)),
    };
  }

  /** So that a reload comes back to the same run and view. */
  rememberPlace(): void {
    sessionStorage.setItem(PLACE_KEY, JSON.stringify([this.project?.path, this.run?.id, this.view]));
  }

  async showRun(id: number): Promise<void> {
    const navigation = ++this.navigations;
    const [run, review] = await Promise.all([call('runs.get', { run: id }), call('decisions.review', { run: id })]);
    if (navigation !== this.navigations) return;
    selection.clear();
    decisions.show(id, review);
    this.run = run;
  }

  showSetup(): void {
    this.navigations++;
    this.run = undefined;
    decisions.show(undefined);
  }

  private async enter(
    { setup, ...project }: OpenProject,
    { run, view = 'overview' }: Place = { run: project.runs.at(0)?.id },
  ): Promise<void> {
    problem.clear();
    this.showSetup();
    this.view = view;
    this.setup = setup;
    try {
      if (run !== undefined) await this.showRun(run);
    } finally {
      this.project = project;
    }
  }
}

export const app = new AppState();
